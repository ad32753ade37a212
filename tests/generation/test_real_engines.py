"""The generated cases of a default run, with no stored case, against real engines."""

from contextlib import closing, contextmanager

import pytest
from msgspec import structs
from support.zoo_third_party import require

from bookproof.conformance.options import Options
from bookproof.conformance.oracle import prepare
from bookproof.conformance.runner import plan
from bookproof.conformance.session import Session
from bookproof.spec.clauses import core
from bookproof.spec.prices import parse_price


@contextmanager
def generated_run(engine, **options):
    require(engine)
    options = Options(engine=f"builtin:{engine}", **options)
    with closing(Session(options.connect)) as session:
        workload = structs.replace(plan(session, options, ["core"])[0], stored=[])
        judgements = list(workload.run(session))
        assert len(judgements) == options.examples
        assert not any(each.trouble or each.unsupported for each in judgements)
        yield session, workload.profile, [each.mismatch for each in judgements if each.mismatch]


def orders_in(mismatch):
    return {each["id"]: each for each in mismatch.requests if each["op"] == "order"}


def reported(mismatch):
    return {event["id"] for event in mismatch.actual[-1]}


def missed_stops(mismatch):
    """Those that a trade should have triggered, and of which the engine said nothing."""
    decided, orders = mismatch.steps[-1].decided, orders_in(mismatch)
    triggered = [order for clause, order in decided if clause == core.STOP_TRADE_TRIGGERS]
    return [orders[order] for order in triggered if order not in reported(mismatch)]


@pytest.mark.parametrize("engine", ["obook", "pyorderbook"])
def test_a_right_engine_never_fails(engine):
    with generated_run(engine, examples=30) as (_, _, mismatches):
        assert mismatches == []


def test_liquibook_misses_a_stop_only_because_a_further_one_waits():
    def without_further_stops(mismatch, missed):
        sign = 1 if missed["side"] == "buy" else -1
        further = {
            name
            for name, order in orders_in(mismatch).items()
            if order["side"] == missed["side"]
            and "stop" in order
            and sign * parse_price(order["stop"]) > sign * parse_price(missed["stop"])
        }
        requests = [each for each in mismatch.requests if each.get("id") not in further]
        return structs.replace(mismatch.case, requests=requests)

    def triggers_and_passes(case):
        script = prepare(case, profile)
        triggers = any(clause == core.STOP_TRADE_TRIGGERS for clause, _ in script.steps[-1].decided)
        return triggers and session.attempt(script, profile)[1].mismatch is None

    with generated_run("liquibook") as (session, profile, mismatches):
        assert any(
            triggers_and_passes(without_further_stops(mismatch, missed))
            for mismatch in mismatches
            for missed in missed_stops(mismatch)
        )


def test_nodejs_order_book_shows_its_three_stop_faults():
    def rests_an_ioc(mismatch):
        last = mismatch.requests[-1]
        rested = {event["id"] for event in mismatch.actual[-1] if event["event"] == "rest"}
        return last.get("tif") == "ioc" and last["id"] in rested

    def keeps_a_cancelled_stop(mismatch):
        decided = (credit for step in mismatch.steps for credit in step.decided)
        cancelled = {order for clause, order in decided if clause == core.STOP_CANCELLED}
        return any(difference.subject in cancelled for difference in mismatch.differences)

    def ignores_a_sellers_trade(mismatch):
        by_a_seller = mismatch.requests[-1].get("side") == "sell"
        return by_a_seller and any(stop["side"] == "buy" for stop in missed_stops(mismatch))

    with generated_run("nodejs-order-book") as (_, _, mismatches):
        for fault in (rests_an_ioc, keeps_a_cancelled_stop, ignores_a_sellers_trade):
            assert any(map(fault, mismatches)), fault.__name__
