"""Whether an engine's failures are just what the rule said before its amendment."""

from collections.abc import Mapping, Sequence

from bookproof.conformance.judging import Mismatch
from bookproof.conformance.ledger import Ledger
from bookproof.conformance.oracle import Oracle
from bookproof.conformance.profile import Profile
from bookproof.spec.rulebooks import RULEBOOKS

_SAMPLE = 50


def older_texts(blamed: Mapping[str, Sequence[Mismatch]], profile: Profile) -> dict[str, list[str]]:
    """For each former rulebook, the failed clauses whose mismatches it explains."""
    explained: dict[str, list[str]] = {}
    for clause, mismatches in blamed.items():
        former = f"{clause.partition('/')[0]}.before"
        if former in RULEBOOKS:
            verdicts = {_follows(former, each, profile) for each in mismatches[:_SAMPLE]}
            if verdicts - {None} == {True}:
                explained.setdefault(former, []).append(clause)
    return explained


def _follows(former: str, mismatch: Mismatch, profile: Profile) -> bool | None:
    """None if the engine did otherwise, but only where the former text does not speak."""
    reset, *requests = mismatch.requests
    if reset["rulebook"] != RULEBOOKS[former].amended:
        return None
    oracle, ledger, speaks = Oracle({**reset, "rulebook": former}, profile), Ledger(), True
    for number, (request, actual) in enumerate(zip(requests, mismatch.actual[1:], strict=True), 1):
        step = oracle.step(request, actual)
        speaks &= step.beyond is None
        ledger.note_request(request)
        if ledger.differences(step.events, actual):
            return False if speaks and number == len(requests) else None
        ledger.settle(step.events)
    return True
