"""From the mismatches blamed on a clause to a few short, distinct counterexamples."""

from collections.abc import Sequence

from bookproof.adapters.connection import EngineError
from bookproof.conformance.blame import suspects
from bookproof.conformance.case import Case
from bookproof.conformance.judging import Mismatch
from bookproof.conformance.oracle import prepare, without_expect
from bookproof.conformance.profile import Profile
from bookproof.conformance.session import Session
from bookproof.conformance.shrinking import shrink
from bookproof.conformance.symptoms import symptom_of
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.wire import Wire

_SHRUNK_A_CLAUSE = 6
_KEPT_A_CLAUSE = 3


def counterexamples(
    clause: str, mismatches: Sequence[Mismatch], session: Session | None, profile: Profile
) -> list[Mismatch]:
    """Shortest first. With no session they are chosen but not shrunk."""
    chosen = _distinct(clause, mismatches)[:_SHRUNK_A_CLAUSE]
    if session is not None:
        chosen = [_shrunk(clause, each, session, profile) for each in chosen]
    return _distinct(clause, chosen)[:_KEPT_A_CLAUSE]


def _distinct(clause: str, mismatches: Sequence[Mismatch]) -> list[Mismatch]:
    """One of each kind. Every symptom comes once before any comes twice, since each may be a
    fault of its own; those that the clause decided outright are ahead of the others."""
    kinds: dict[object, Mismatch] = {}
    for each in sorted(mismatches, key=lambda m: (-suspects(m).get(clause, 0), len(m.steps))):
        last = each.steps[-1].request
        kinds.setdefault((symptom_of(each)[0], last["op"], last.get("tif"), "price" in last), each)
    firsts = {symptom_of(each)[0]: each for each in reversed(kinds.values())}
    return sorted(kinds.values(), key=lambda each: firsts[symptom_of(each)[0]] is not each)


def _shrunk(clause: str, mismatch: Mismatch, session: Session, profile: Profile) -> Mismatch:
    case, strength = mismatch.case, suspects(mismatch).get(clause, 0)
    symptom = symptom_of(mismatch)[0]
    requests = [without_expect(request) for request in case.requests[: len(mismatch.steps)]]
    if profile.reach.tolerance_ms and any(request["op"] == "advance" for request in requests):
        return mismatch

    def attempt(candidate: list[Wire]) -> tuple[list[Wire], Mismatch] | None:
        try:
            script = prepare(Case(f"{case.id}, shrunk", case.origin, candidate), profile)
        except (BadInput, Unsupported):
            return None
        if len(script.steps) < 2:
            return None
        found = session.attempt(script, profile)[1].mismatch
        if found is None or symptom_of(found)[0] != symptom:
            return None
        if suspects(found).get(clause, 0) < strength:
            return None
        found.case = case
        return candidate[: len(found.steps)], found

    try:
        return shrink(requests, attempt) or mismatch
    except EngineError:
        return mismatch
