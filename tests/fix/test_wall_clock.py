"""With no side channel. Both ends read a clock that moves only when the test says."""

from types import SimpleNamespace

import pytest

from bookproof.adapters.fix import venues, wall_clock
from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify
from bookproof.strength.gallery import fault_named, faulty_engine

DRILL = {"buffer": [{"from": "0", "value": "0.10"}], "periods": 2, "period_ms": 1000}
RESET = {"op": "reset", "rulebook": "c2-2020", "series": [{"id": "A"}, {"id": "B"}]}
SELL = {"op": "order", "id": "s", "series": "A", "side": "sell", "qty": 4, "price": "1.00"}
BUY = SELL | {"id": "b", "side": "buy", "qty": 9, "price": "1.50"}
ELSEWHERE = SELL | {"id": "e", "series": "B"}
REPRICE = "c2-2020/6.14(a)(4)(C)(ii)#one-buffer-a-period"


def wait(ms):
    return {"op": "advance", "ms": ms}


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)

    def sleep(seconds):
        clock.now += seconds

    monkeypatch.setattr(wall_clock, "sleep", sleep)
    for module in (wall_clock, venues):
        monkeypatch.setattr(module, "monotonic", lambda: clock.now)
    return clock


def slowed(clock, delays):
    """The reference, but each request takes the seconds that `delays` gives for it."""

    class Slow(ReferenceEngine):
        def handle(self, request):
            clock.now += delays(request)
            return super().handle(request)

    return Slow


def moves(replies):
    return [
        "late" if reply.unsupported else [e.price or e.event for e in reply.events if e.id == "b"]
        for reply in replies
    ]


def test_a_timer_fires_in_real_time(gateway, connected):
    url = gateway(ReferenceEngine, False, rulebook="c2-2020", config=DRILL | {"period_ms": 20})
    # The kit is not told the period, and the steps are taken together: any speed will do.
    replies = connected(url).exchange([RESET, SELL, BUY, wait(40)])
    assert [move for step in moves(replies) for move in step] == ["1.00", "1.10", "1.20", "cancel"]


def test_listing_a_series_keeps_the_timers_of_the_others(clock, gateway, connected):
    url = gateway(ReferenceEngine, False, rulebook="c2-2020", config=DRILL, tolerance_ms="10")
    case = [RESET | {"config": DRILL}, SELL, BUY, wait(500), ELSEWHERE, wait(400), wait(100)]
    assert moves(connected(url).exchange(case))[2:] == [["1.00", "1.10"], [], [], [], ["1.20"]]


@pytest.mark.parametrize(
    ("steps", "delay", "expected"),
    [
        ([ELSEWHERE], 0.9, [[]]),
        ([ELSEWHERE, wait(10)], 1.1, ["late", "late"]),
        ([ELSEWHERE, wait(500)], 0.09, [[], []]),
        ([ELSEWHERE, wait(500), wait(500)], 0.45, [[], "late", "late"]),
        ([wait(500), ELSEWHERE], 0.11, [[], "late"]),
    ],
)
def test_a_step_that_ends_too_late_is_not_judged(clock, gateway, connected, steps, delay, expected):
    engine = slowed(clock, lambda request: delay if request.get("qty") == 1 else 0)
    connection = connected(gateway(engine, False, rulebook="c2-2020", config=DRILL))
    steps = [step | {"qty": 1} if step is ELSEWHERE else step for step in steps]
    case = [RESET | {"config": DRILL}, SELL, BUY]
    assert moves(connection.exchange(case + steps))[3:] == expected
    assert moves(connection.exchange(case)) == [[], [], ["1.00", "1.10"]]


def test_a_rulebook_with_no_timer_is_never_late(clock, gateway, connected):
    url = gateway(slowed(clock, lambda _: 60), False)
    case = [RESET | {"rulebook": "core", "config": {"allocation": "price-time"}}, SELL, BUY]
    assert moves(connected(url).exchange(case)) == [[], [], ["1.00", "1.50"]]


def run(gateway, make_engine):
    url = gateway(make_engine, False, rulebook="c2-2020")
    result = certify(Options(engine=url, examples=0, only=["c2-2020/worked/*"], timeout=300))
    assert not result.errors
    return result, {clause.id: clause.status for clause in result.clauses}


def test_drill_through_is_judged_and_the_opening_is_not_run(clock, gateway):
    result, statuses = run(gateway, ReferenceEngine)
    assert (result.verdict, statuses[REPRICE]) == ("partial", "pass")
    assert {statuses[clause] for clause in statuses if "/6.11(e)" in clause} == {"not-run"}


def test_a_slow_gateway_is_not_failed(clock, gateway):
    result, _ = run(gateway, slowed(clock, lambda request: 0.3 * (request["op"] == "order")))
    assert (result.verdict, result.failures) == ("partial", [])
    assert any("ran too slowly" in note for note in result.notes)


def test_a_fault_in_the_periods_is_found(clock, gateway):
    fault = fault_named("one-period-too-many")
    _, statuses = run(gateway, lambda: faulty_engine(fault.name, {}))
    assert statuses[fault.clause] == "fail"
