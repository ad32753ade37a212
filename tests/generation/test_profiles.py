"""Generated cases keep to what an engine claims."""

import pytest

from bookproof.adapters.connection import Reach
from bookproof.conformance.generation import generate
from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile, features_needed
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import parse_price
from bookproof.spec.readings import READINGS


def judged_requests(rulebook, profile):
    cases = generate(rulebook, profile, seed=1, examples=4)
    assert len(cases) == 4
    for case in cases:
        assert prepare(case, profile).cut is None
        assert len(case.requests) > 15
    return [request for case in cases for request in case.requests]


@pytest.mark.parametrize(
    ("rulebook", "features"),
    [
        ("core", set()),
        ("core", {"market", "ioc", "fok", "stop"}),
        ("c2-2020", {"clock", "complex"}),
        ("edgx-2023", {"market", "away", "clock"}),
        ("cboe-2020", {"dac"}),
    ],
)
def test_the_features_claimed_are_used_and_no_others(rulebook, features):
    requests = judged_requests(rulebook, Profile(frozenset(features)))
    assert set().union(*map(features_needed, requests)) == features


def test_prices_follow_pinned_parameters():
    quarter = [{"from": "0", "value": "0.25"}]
    profile = Profile(frozenset({"clock"}), pinned={"ticks": quarter, "buffer": quarter})
    requests = judged_requests("c2-2020", profile)
    assert not any({"ticks", "buffer"} & set(request.get("config", ())) for request in requests)
    prices = [parse_price(request["price"]) for request in requests if "price" in request]
    assert sum(price % parse_price("0.25") == 0 for price in prices) > 0.9 * len(prices)


def test_a_plain_connection_gets_no_parameters_and_no_waits_on_the_wall_clock():
    reach = Reach(frozenset({"reset", "order", "cancel", "advance"}), False, tolerance_ms=50)
    requests = judged_requests("c2-2020", Profile(reach=reach))
    assert {request["op"] for request in requests} == {"reset", "order", "cancel"}
    assert not any("config" in request or "state" in request for request in requests)


@pytest.mark.parametrize(
    "profile",
    [
        Profile(choices={name: list(each.choices)[-1] for name, each in READINGS.items()}),
        Profile(undetermined=frozenset(READINGS)),
    ],
    ids=["last choices", "none known"],
)
def test_cases_are_judged_throughout_under_other_readings(profile):
    assert any(request["op"] == "advance" for request in judged_requests("edgx-2023", profile))


def test_there_are_no_cases_if_a_pinned_parameter_needs_what_the_engine_lacks():
    profile = Profile(frozenset(), pinned={"allocation": "pro-rata"})
    assert generate("core", profile, seed=0, examples=2) == []


def test_an_unknown_rulebook_is_bad_input():
    with pytest.raises(BadInput, match="no rulebook 'c3'"):
        generate("c3", Profile(), seed=0, examples=1)
