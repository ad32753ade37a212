"""The kit finds the faults of real engines by itself, and tells them apart."""

from functools import cache

from support.gallery import failed
from support.zoo_third_party import require

from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.clauses import c2_drill, core


@cache
def result_for(name, rulebook):
    require(name)
    return certify(Options(engine=f"builtin:{name}", rulebooks=[rulebook], examples=0, timeout=60))


def stories(name, clause):
    """The counterexamples blamed on a clause, each as its orders after `reset`."""
    failures = result_for(name, "core").failures
    return [failure.requests[1:] for failure in failures if failure.clauses[0] == clause]


def stops_in(story):
    return [request for request in story if "stop" in request]


def test_obook_passes_the_core_clauses_that_it_claims():
    result = result_for("obook", "core")
    assert (result.verdict, result.errors) == ("partial", [])
    for clause in result.clauses:
        is_claimed = CATALOGUE[clause.id].feature in (None, *result.features)
        assert clause.status == ("pass" if is_claimed else "not-claimed"), clause.id


def test_obook_fails_drill_through_in_at_most_five_requests():
    result = result_for("obook", "c2-2020")
    assert result.failures[0].clauses[0] == c2_drill.PRICE
    assert len(result.failures[0].requests) <= 5
    assert failed(result) == {c2_drill.PRICE, core.OFF_TICK_REJECTED}


def test_liquibook_misses_a_stop_that_a_further_one_hides():
    def has_two_stops_on_a_side(story):
        stops = stops_in(story)
        return len(stops) == 2 and len({stop["side"] for stop in stops}) == 1

    assert any(map(has_two_stops_on_a_side, stories("liquibook", core.STOP_TRADE_TRIGGERS)))
    assert all(
        clause.startswith("core/stops#") for clause in failed(result_for("liquibook", "core"))
    )


def test_nodejs_order_book_rests_an_ioc_that_triggers_a_stop():
    story, *_ = stories("nodejs-order-book", core.IOC_NEVER_RESTS)
    assert (len(stops_in(story)), story[-1]["tif"]) == (1, "ioc")


def test_nodejs_order_book_keeps_a_cancelled_stop():
    story, *_ = stories("nodejs-order-book", core.STOP_CANCELLED)
    (stop,) = stops_in(story)
    assert {"op": "cancel", "id": stop["id"]} in story


def test_nodejs_order_book_lets_a_stop_ignore_a_trade_that_the_other_side_starts():
    story, *_ = stories("nodejs-order-book", core.STOP_TRADE_TRIGGERS)
    (stop,) = stops_in(story)
    assert story[-1]["side"] != stop["side"]
