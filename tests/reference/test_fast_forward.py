"""One long `advance` must do what many short ones do, without the work."""

from collections import Counter
from random import Random

import pytest
from support.work import lines_run

from bookproof.reference_impl.copies import REAL, Edit, load_copy, unload
from bookproof.spec.prices import CENT, DOLLAR, format_price
from bookproof.spec.readings import DEFAULT_CHOICES, READINGS
from bookproof.spec.requests import Advance
from bookproof.spec.wire import parse_request

TRADING_DAY_MS = 23_400_000
SCENES = range(60)


def bands(*rows):
    return [{"from": start, "value": value} for start, value in rows]


def market_after(requests, choices=DEFAULT_CHOICES, rules=REAL):
    reset, *rest = map(parse_request, requests)
    market = rules.engine.start(reset, choices)
    for request in rest:
        rules.engine.apply(market, request)
    return market


def reset(**config):
    series = [{"id": "A"}, {"id": "B"}]
    return {"op": "reset", "rulebook": "edgx-2023", "series": series, "config": config}


def order(name, sign, qty, price=None, series="A", **terms):
    side = "buy" if sign > 0 else "sell"
    terms |= {} if price is None else {"price": format_price(price)}
    return {"op": "order", "id": name, "series": series, "side": side, "qty": qty, **terms}


def drilling(sign, start, limit=None, series="A"):
    """Requests that leave an order drilling from `start`."""
    return [
        order(f"{series}-own", sign, 1, start - sign * 10 * CENT, series),
        order(f"{series}-contra", -sign, 1, start, series),
        order(f"{series}-drill", sign, 20, limit, series),
    ]


def scene(seed):
    """A drilling order with things far ahead of it, the readings, and how long it is left."""
    dice = Random(seed)
    sign = dice.choice((1, -1))
    start = (1 if sign > 0 else 12) * DOLLAR

    def ahead():
        return start + sign * dice.randint(3, 100) * 10 * CENT

    requests = [
        reset(
            ticks=dice.choice((bands(("0", "0.01")), bands(("0", "0.01"), ("6.00", "0.05")))),
            buffer=dice.choice(
                (bands(("0", "0.05")), bands(("0", "0.03")), bands(("0", "0.05"), ("4", "0.07")))
            ),
            period_ms=dice.choice((1, 7, 1000)),
            max_price=dice.choice(("9", "10000")),
        ),
        *drilling(sign, start, dice.choice((None, ahead()))),
    ]
    obstacles = [
        order("joiner", sign, 2, ahead()),
        order("liquidity", -sign, dice.choice((3, 50)), ahead()),
        order("stop", sign, 1, ahead(), stop=format_price(ahead())),
        {"op": "away", "series": "A", "offer" if sign > 0 else "bid": format_price(ahead())},
    ]
    requests += dice.sample(obstacles, dice.randint(1, 4))
    period_ms = requests[0]["config"]["period_ms"]
    if dice.random() < 0.25:
        requests += [{"op": "advance", "ms": period_ms // 2}, *drilling(1, DOLLAR, series="B")]
    choices = {name: dice.choice(list(READINGS[name].choices)) for name in READINGS}
    return requests, choices, dice.randint(70 * period_ms, 220 * period_ms)


def outcome_of(seed, periods_at_once=None, rules=REAL):
    """What may be judged of a scene and the state that it leaves; then how often it re-priced."""
    requests, choices, ms = scene(seed)
    market = market_after(requests, choices, rules)
    step = ms if periods_at_once is None else periods_at_once * market.config.period_ms
    events, readings, silences, clauses, repriced = Counter(), set(), set(), set(), 0
    for elapsed in range(0, ms, step):
        trace = rules.engine.apply(market, Advance(min(step, ms - elapsed)))
        readings.update(trace.readings)
        silences.update(trace.silences)
        clauses.update(clause for clause, _ in trace.decisions)
        for each in trace.outcomes:
            repriced += each.kind == "rest"
            if each.kind != "rest":
                events[each.kind, each.id, each.price] += each.qty or 1
    queues = [
        [(t.id, t.left, t.level.price) for t in ladder.in_priority()]
        for book in market.books.values()
        for ladder in (book.bids, book.offers)
    ]
    timers = [(timer.due, timer.drill.price, timer.drill.period) for timer in market.timers]
    return (events, readings, silences, clauses, queues, timers, list(market.stops)), repriced


def test_one_long_advance_does_what_many_short_ones_do():
    skipping = 0
    for seed in SCENES:
        (at_once, few), (by_parts, all_of_them) = outcome_of(seed), outcome_of(seed, 20)
        assert at_once == by_parts, seed
        skipping += few < all_of_them
    assert skipping > len(SCENES) // 2


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("*(band.start for band in (*config.ticks, *config.buffer)),", ""),
        ("process.ladder.contra.national,", ""),
        ("count -= _MARGIN", "count += _MARGIN"),
        ("timer.due += count *", "timer.due += (count - 1) *"),
        ("drill.period + count", "drill.period"),
    ],
)
def test_the_scenes_notice_a_short_cut_that_is_wrong(old, new):
    rules = load_copy([Edit("fast_forward.py", old, new)])
    try:
        assert any(outcome_of(seed, rules=rules)[0] != outcome_of(seed)[0] for seed in SCENES)
    finally:
        unload(rules)


@pytest.mark.parametrize(
    ("requests", "ends_at"),
    [
        ([reset(period_ms=100), *drilling(1, DOLLAR)], 10_000 * DOLLAR),
        ([reset(period_ms=1, max_price="100000000"), *drilling(1, DOLLAR)], None),
        ([reset(), *drilling(-1, 900 * DOLLAR)], CENT),
        ([reset(period_ms=1), *drilling(1, DOLLAR, 9000 * DOLLAR)], 9000 * DOLLAR),
        ([reset(), *drilling(1, DOLLAR), *drilling(1, 2 * DOLLAR, series="B")], 234_110 * CENT),
    ],
    ids=["market buy", "never ending", "market sell", "far limit", "two series"],
)
def test_a_whole_trading_day_takes_no_more_work_than_a_few_hundred_periods(requests, ends_at):
    stepped, market = market_after(requests), market_after(requests)
    one_period = lines_run(REAL.engine.apply, stepped, Advance(stepped.config.period_ms))
    whole_day = lines_run(REAL.engine.apply, market, Advance(TRADING_DAY_MS))
    assert whole_day < 200 * one_period
    if ends_at is None:
        assert market.timers[0].drill.period == TRADING_DAY_MS + 1
    else:
        assert market.live["A-drill"].level.price == ends_at
