"""Which clause to blame for each mismatch.

Several clauses decide any one step. The one to blame is the one that the failures have in common
and the passes do not: its Ochiai score, as in spectrum-based fault localization.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from math import sqrt

from bookproof.conformance.judging import Mismatch
from bookproof.spec.clauses import core

# How strongly a clause is tied to a mismatch.
_DECIDED_WHAT_DIFFERS = 1.0
_DECIDED_THE_STEP = 0.7
_WEIGHED = 0.6
_LAST_TOUCHED_THE_ORDER = 0.5
# A clause that passes far more often than this is a bystander if a blamed one came before it.
_BYSTANDER_FAILURE_RATE = 0.25


def suspects(mismatch: Mismatch) -> dict[str, float]:
    if any(each.aspect == "empty-fill" for each in mismatch.differences):
        return {core.QUANTITY: _DECIDED_WHAT_DIFFERS}
    *earlier, last = mismatch.steps
    subjects = {each.subject for each in mismatch.differences}
    ties = [
        (clause, _WEIGHED) for clause, order in last.weighed if order is None or order in subjects
    ]
    for clause, order in last.decided:
        differs = order is None or order in subjects
        ties.append((clause, _DECIDED_WHAT_DIFFERS if differs else _DECIDED_THE_STEP))
    for subject in sorted(subjects):
        touches = ([c for c, order in step.decided if order == subject] for step in earlier[::-1])
        ties += [(clause, _LAST_TOUCHED_THE_ORDER) for clause in next(filter(None, touches), [])]
    return dict(sorted(ties, key=lambda tie: tie[1])) or {core.QUANTITY: _WEIGHED}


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
    unexplained = [(each, suspects(each)) for each in mismatches]
    while unexplained:
        clause, rate = _likeliest([ties for _, ties in unexplained], passes)
        for mismatch, ties in unexplained:
            if clause in ties:
                earlier = [c for c in (*blamed, *known) if c != clause and c in history(mismatch)]
                is_bystander = earlier and rate < _BYSTANDER_FAILURE_RATE
                blamed.setdefault(earlier[0] if is_bystander else clause, []).append(mismatch)
        unexplained = [(each, ties) for each, ties in unexplained if clause not in ties]
    return blamed


def _likeliest(
    failures: Sequence[Mapping[str, float]], passes: Mapping[str, int]
) -> tuple[str, float]:
    weight: dict[str, float] = defaultdict(float)
    count: Counter[str] = Counter()
    for ties in failures:
        for clause, strength in ties.items():
            weight[clause] += strength
            count[clause] += 1
    clause = max(sorted(weight), key=lambda c: weight[c] / sqrt(count[c] + passes[c]))
    return clause, count[clause] / (count[clause] + passes[clause])
