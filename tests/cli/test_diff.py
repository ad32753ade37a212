import json

import pytest
from support.command import bookproof

from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.comparing import compare_rulebooks
from bookproof.conformance.profile import Profile
from bookproof.spec.catalogue import judged_under
from bookproof.spec.clauses import c2_drill, edgx


def last_events(requests, rulebook):
    engine = ReferenceEngine()
    engine.handle({**requests[0], "rulebook": rulebook})
    return [engine.handle(request) for request in requests[1:]][-1]


@pytest.mark.parametrize("current", ["c2-2020", "edgx-2023", "cboe-2020"])
def test_every_clause_of_a_former_text_is_shown_in_a_few_requests(current):
    former = f"{current}.before"
    found = compare_rulebooks(former, current, Profile())
    shown = {clause for each in found for clause in each.clauses}
    assert shown >= {clause for clause in judged_under(former) if clause.startswith(former)}
    for each in found:
        assert len(each.requests) <= 8
        assert last_events(each.requests, former) != last_events(each.requests, current)


def test_c2_against_edgx():
    found = json.loads(bookproof("diff", "c2-2020", "edgx-2023", "--json").stdout)["differences"]
    shown = {clause for each in found for clause in each["clauses"]}
    assert shown >= {c2_drill.FINAL_CANCEL, edgx.BULK_EXEMPT}


def test_a_rulebook_does_not_differ_from_itself_and_a_misspelt_one_is_refused():
    assert (
        bookproof("diff", "core", "core").stdout == "0 differences found between core and core.\n"
    )
    assert bookproof("diff", "core", "c2-202").returncode == 2
