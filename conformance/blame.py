"""Which clause to blame for each mismatch.

Several clauses decide any one step. The symptom clears some of them. Of the others, the one to
blame is the one that the failures have in common and the passes do not, as in spectrum-based
fault localization.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from msgspec import Struct

from bookproof.conformance.judging import Mismatch
from bookproof.conformance.symptoms import BREACHES, UNMISTAKABLE, Symptom, can_cause, symptom_of
from bookproof.spec.clauses import core

# How strongly a clause is tied to a mismatch.
_DECIDED_WHAT_DIFFERS = 1.0
_PUT_THE_ORDER_OUT_OF_SIGHT = 0.9
_WEIGHED = 0.7
_LAST_TOUCHED_THE_ORDER = 0.6
_DECIDED_THE_STEP = 0.5
# What is left of a tie to plain matching or an assumption, which have a part in most steps, and
# of one to a clause that cannot cause the symptom.
_BACKGROUND = 0.85
_CLEARED = 0.1
# Ochiai's score has 1 here. Less favours one clause that explains every failure over several
# narrower ones, each of which always fails.
_FAILURE_RATE_EXPONENT = 0.3
# A clause that fails less often than this is a bystander if a blamed one had a part in the case.
_BYSTANDER_FAILURE_RATE = 0.25
_BROKEN_FAILURE_RATE = 0.5


class _Tie(Struct, frozen=True):
    strength: float
    clause: str
    # The key in `passes` of the passes in which the clause had the same part.
    part: str


def parts_played(decided: set[str], weighed: set[str]) -> list[str]:
    """What one passing case adds to `passes`. To be weighed in a pass says little for a clause
    that fails wherever it decides, so the two are counted apart."""
    return [*decided, *map(_as_weighed, weighed)]


def _as_weighed(clause: str) -> str:
    return f"{clause} (weighed)"


def suspects(mismatch: Mismatch) -> dict[str, float]:
    """How strongly each clause is tied to the mismatch, the weakest first."""
    return {clause: tie.strength for clause, tie in _ties(mismatch).items()}


def _ties(mismatch: Mismatch) -> dict[str, _Tie]:
    symptom, subjects = symptom_of(mismatch)
    ties = [
        _Tie(strength * _prior(clause, symptom), clause, part)
        for strength, clause, part in _parts_in(mismatch, symptom, subjects)
    ]
    if not ties or (symptom in BREACHES and all(tie.strength <= _CLEARED for tie in ties)):
        breached = BREACHES.get(symptom, (core.QUANTITY,))[0]
        ties.append(_Tie(_DECIDED_WHAT_DIFFERS * _BACKGROUND, breached, breached))
    strongest = {tie.clause: tie for tie in sorted(ties, key=lambda tie: tie.strength)}
    return dict(sorted(strongest.items(), key=lambda item: item[1].strength))


def _prior(clause: str, symptom: Symptom) -> float:
    if not can_cause(clause, symptom):
        return _CLEARED
    return _BACKGROUND if clause.startswith("core/") or "/assumed#" in clause else 1


def _parts_in(
    mismatch: Mismatch, symptom: Symptom, subjects: set[str]
) -> Iterator[tuple[float, str, str]]:
    *earlier, last = mismatch.steps
    for clause, order in last.weighed:
        if order is None or order in subjects:
            yield _WEIGHED, clause, _as_weighed(clause)
    for clause, order in last.decided:
        differs = order is None or order in subjects
        yield _DECIDED_WHAT_DIFFERS if differs else _DECIDED_THE_STEP, clause, clause
    if symptom is Symptom.OPENING_PRICE:
        # What was done to a queued order may first show in the price at which its series opens.
        subjects = {each.subject for each in mismatch.differences}
    for subject in sorted(subjects):
        for step in reversed(earlier):
            if clauses := [clause for clause, order in step.decided if order == subject]:
                kinds = {event["event"] for event in step.events if event.get("id") == subject}
                hidden = kinds in ({"hold"}, {"cancel"})
                strength = _PUT_THE_ORDER_OUT_OF_SIGHT if hidden else _LAST_TOUCHED_THE_ORDER
                yield from ((strength, clause, clause) for clause in clauses)
                break


def history(mismatch: Mismatch) -> set[str]:
    """Every clause that had a part in the case."""
    return {clause for step in mismatch.steps for clause, _ in (*step.decided, *step.weighed)}


def assign_blame(
    mismatches: Sequence[Mismatch], passes: Counter[str], known: Collection[str] = ()
) -> dict[str, list[Mismatch]]:
    """The mismatches under the fewest clauses that explain them, the likeliest clause first.

    `passes` counts the cases in which each clause had a part in a step that passed. `known` are
    clauses that are already known to fail.
    """
    blamed: dict[str, list[Mismatch]] = {}
    rates = dict.fromkeys(known, 0.0)
    tied = [_plausible(_ties(each)) for each in mismatches]
    overall = _failure_rates(tied, passes)
    unexplained = [(m, _not_eclipsed(t, overall)) for m, t in zip(mismatches, tied, strict=True)]
    while unexplained:
        clause, rate = _likeliest([ties for _, ties in unexplained], passes)
        for mismatch, ties in unexplained:
            if clause in ties:
                blamed.setdefault(_culprit(mismatch, clause, rate, rates), []).append(mismatch)
        if clause in blamed:
            rates[clause] = rate
        unexplained = [(each, ties) for each, ties in unexplained if clause not in ties]
    return blamed


def _culprit(mismatch: Mismatch, clause: str, rate: float, failing: Mapping[str, float]) -> str:
    """`clause`, unless it looks like a bystander to one that is already known to fail."""
    symptom = symptom_of(mismatch)[0]
    if symptom in UNMISTAKABLE:
        failing = {c: failing[c] for c in failing if can_cause(c, symptom) or c == clause}
    last = mismatch.steps[-1]
    decided = {each for each, _ in last.decided}
    likelier = [c for c in failing if c in decided and failing[c] > rate]
    if rate < _BYSTANDER_FAILURE_RATE:
        had_a_part = {c for c in history(mismatch) if can_cause(c, symptom)}
        had_a_part |= decided | {each for each, _ in last.weighed}
        likelier += [c for c in failing if c in had_a_part]
    return clause if clause in failing or not likelier else likelier[0]


def _plausible(ties: dict[str, _Tie]) -> dict[str, _Tie]:
    """A clause that the symptom clears is blamed only for want of any other."""
    return {clause: tie for clause, tie in ties.items() if tie.strength > _CLEARED} or ties


def _not_eclipsed(ties: dict[str, _Tie], rate: Mapping[str, float]) -> dict[str, _Tie]:
    """If a clause decided what differs, and usually fails, it is broken whatever else is. One
    that had only a small part, and seldom fails in that part, may not take the mismatch from it."""
    central = {clause for clause, tie in ties.items() if tie.strength >= _BACKGROUND}
    if all(rate[ties[clause].part] < _BROKEN_FAILURE_RATE for clause in central):
        return ties
    return {
        clause: tie
        for clause, tie in ties.items()
        if clause in central or rate[tie.part] >= _BYSTANDER_FAILURE_RATE
    }


def _failure_rates(
    failures: Sequence[Mapping[str, _Tie]], passes: Counter[str]
) -> dict[str, float]:
    failed = Counter(tie.part for ties in failures for tie in ties.values())
    return {part: count / (count + passes[part]) for part, count in failed.items()}


def _likeliest(failures: Sequence[Mapping[str, _Tie]], passes: Counter[str]) -> tuple[str, float]:
    """The clause that best explains the failures, and how often it fails."""
    rate = _failure_rates(failures, passes)
    score: dict[str, float] = defaultdict(float)
    worst_rate: dict[str, float] = defaultdict(float)
    decided: dict[str, set[int]] = defaultdict(set)
    for number, ties in enumerate(failures):
        for clause, tie in ties.items():
            score[clause] += tie.strength * rate[tie.part] ** _FAILURE_RATE_EXPONENT
            worst_rate[clause] = max(worst_rate[clause], rate[tie.part])
            if tie.strength == _DECIDED_WHAT_DIFFERS:
                decided[clause].add(number)
    best, *others = sorted(score, key=lambda clause: (-score[clause], clause))
    # One cause is likelier than two: a clause that decided all these failures, and more, and is
    # no bystander, goes first.
    explained = {number for number, ties in enumerate(failures) if best in ties}
    wider = (c for c in others if decided[c] > explained and rate[c] >= _BYSTANDER_FAILURE_RATE)
    clause = next(wider, best)
    return clause, worst_rate[clause]
