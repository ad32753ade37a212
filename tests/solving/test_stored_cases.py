"""The shipped solved cases: fresh, permanent, and as varied as they claim to be."""

import json
from collections import Counter
from functools import cache
from hashlib import sha256

import pytest

from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.solving import store
from bookproof.conformance.solving.stories import OUTLINES
from bookproof.conformance.solving.story import case_id, story_of
from bookproof.conformance.suite import stored_cases
from bookproof.spec.catalogue import judged_under
from bookproof.spec.rulebooks import CURRENT
from bookproof.spec.wire import parse_request

FILES = sorted({outline.file for outline in OUTLINES})
# New cases go at the end of a file, so these hold for good. A release adds its own.
SHIPPED = {
    "c2-complex.json": (285, "896f8191a08f"),
    "c2-drill-through.json": (451, "549752dac505"),
    "c2-halts.json": (28, "545e8cd63088"),
    "c2-matching.json": (8, "7e1594bd6613"),
    "c2-opening.json": (327, "08e64698b6c6"),
    "cboe-dac.json": (217, "633acdc56daa"),
    "cboe-debit-credit.json": (283, "927a6b4d9df6"),
    "cboe-matching.json": (7, "928c8fb2b1a5"),
    "core-matching.json": (488, "13e6ef4842a0"),
    "core-stops.json": (248, "0efd33041baa"),
    "edgx-drill-through.json": (473, "1ed0856a84b7"),
    "edgx-joining.json": (229, "53eefcf0a664"),
    "edgx-market-orders.json": (193, "9dfdc2ac0e9e"),
    "edgx-matching.json": (8, "52f6730ee617"),
}


@cache
def solved():
    return [case for case in stored_cases() if case.origin == "solved"]


def requests_of(rulebook):
    return [request for case in solved() if case.rulebook == rulebook for request in case.requests]


@pytest.mark.parametrize("file", FILES)
def test_no_path_or_boundary_lacks_a_case(file):
    outlines = [outline for outline in OUTLINES if outline.file == file]
    cases = store.stored(outlines[0])
    gaps = [gap for outline in outlines for gap in store.gaps(outline, cases)]
    assert not gaps, "run `bookproof solve` and commit what it adds"


@pytest.mark.parametrize("file", SHIPPED)
def test_no_shipped_id_is_dropped(file):
    count, digest = SHIPPED[file]
    ids = [case["id"] for case in json.loads((store.FOLDER / file).read_text())["cases"]]
    assert sha256(" ".join(ids[:count]).encode()).hexdigest()[:12] == digest


def test_an_id_names_one_list_of_requests():
    assert [c.id for c in solved() if c.id != case_id(story_of(c), c.requests)] == []
    assert len({case.id for case in solved()}) == len(solved())


def test_stories_have_distinct_names():
    assert max(Counter(outline.title for outline in OUTLINES).values()) == 1


def test_each_telling_has_a_case_that_goes_to_its_end():
    """A story that always leaves the text early would otherwise test less, unnoticed."""
    told = {}
    for case in solved():
        requests = [parse_request(request) for request in case.requests]
        told.setdefault((case.rulebook, story_of(case), len(requests)), []).append(requests)
    unfinished = [
        story.telling
        for outline in OUTLINES
        for story in outline.stories()
        if all(
            story.model_of(requests) is None
            for requests in told.get((outline.rulebook, story.name, len(story.actions) + 1), ())
        )
    ]
    assert unfinished == []
    assert all(any(outline.stories()) for outline in OUTLINES)


def test_the_solved_cases_alone_exercise_every_clause():
    decided = set()
    for case in solved():
        decided |= prepare(case, Profile()).clauses
    assert {clause for book in CURRENT for clause in judged_under(book.id)} - decided == set()


def test_the_cases_are_few_and_plain():
    assert 2500 <= len(solved()) <= 3500
    assert sum(len(case.requests) for case in solved()) <= 22_000
    for case in solved():
        for request in case.requests:
            fields = {*request, *request.get("config", ())}
            assert fields.isdisjoint(("expect", "regulatory", "complex_buffer_percent")), case.id


@pytest.mark.parametrize("rulebook", [book.id for book in CURRENT])
def test_every_side_meets_every_time_in_force_and_capacity(rulebook):
    orders = [request for request in requests_of(rulebook) if request["op"] == "order"]
    for side in ("buy", "sell"):
        ours = [order for order in orders if order["side"] == side]
        assert {order.get("tif", "day") for order in ours} >= {"day", "gtc", "gtd", "ioc", "fok"}
        assert {order.get("capacity", "C") for order in ours} == set("CMFBNU")


def test_periods_and_ratios_vary():
    requests = requests_of("c2-2020")
    assert {request.get("config", {}).get("periods") for request in requests} >= {1, 5}
    ratios = {leg.get("ratio", 1) for request in requests for leg in request.get("legs", ())}
    assert ratios == {1, 2, 3}
