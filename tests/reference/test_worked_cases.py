"""The reference against the cases that were derived from the rule text without it."""

import pytest

from bookproof.conformance.ledger import Ledger
from bookproof.conformance.oracle import Oracle, without_expect
from bookproof.conformance.profile import Profile
from bookproof.conformance.suite import stored_cases
from bookproof.spec.catalogue import CATALOGUE, judged_under
from bookproof.spec.rulebooks import RULEBOOKS

WORKED = [case for case in stored_cases() if case.origin in ("worked", "witness")]


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_the_reference_does_as_the_worked_cases_say_and_they_cover_every_clause(rulebook):
    decided, differences = set(), []
    for case in (case for case in WORKED if case.rulebook == rulebook):
        oracle, ledger = Oracle(case.requests[0], Profile(choices=case.readings)), Ledger()
        for request in case.requests[1:]:
            step = oracle.step(without_expect(request), request["expect"])
            ledger.note_request(request)
            differences += [
                (case.id, d) for d in ledger.differences(request["expect"], step.events)
            ]
            ledger.settle(step.events)
            decided.update(clause for clause, _ in step.decided)
    assert not differences
    own = {clause for clause in judged_under(rulebook) if clause.startswith(f"{rulebook}/")}
    assert own & decided
    assert {c for c in own - decided if CATALOGUE[c].kind == "clause"} == set()


def test_case_ids_are_unique():
    ids = [case.id for case in stored_cases()]
    assert len(set(ids)) == len(ids)
