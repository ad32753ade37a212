"""The opening price, beyond the sizes that the theorems reach."""

import random
from collections import Counter

import pytest
from support.work import lines_run

from bookproof.reference_impl import engine
from bookproof.reference_impl.composite import Collar
from bookproof.reference_impl.opening_price import OpeningTrade, opening_trade
from bookproof.spec.config import Band, Config
from bookproof.spec.readings import DEFAULT_CHOICES
from bookproof.spec.requests import Order, Reset, Series

# Each table with all its ticks below 100.
TICKS = {
    (Band(0, 1),): range(1, 100),
    (Band(0, 1), Band(20, 5)): [*range(1, 20), *range(20, 100, 5)],
    (Band(0, 2), Band(12, 3), Band(30, 10)): [*range(2, 12, 2), *range(12, 30, 3), 30, 40, 50, 60],
}


def queuing(ticks, orders, tie="lower"):
    reset = Reset("c2-2020", (Series("A"),), Config(ticks=ticks), state="queuing")
    market = engine.start(reset, {**DEFAULT_CHOICES, "opening-tie": tie})
    for index, (side, qty, price) in enumerate(orders):
        engine.apply(market, Order(f"o{index}", side, qty, "A", price))
    assert len(market.books["A"].queue) == len(orders)
    return market, list(market.books["A"].queue.values())


def scan(prices, twice_mid, orders, tie):
    """6.11(e)(2), tick by tick: the trade, and the step that settled it."""
    volume, imbalance = {}, {}
    for price in prices:
        buys = sum(q for side, q, limit in orders if side == "buy" and (limit or price) >= price)
        sells = sum(q for side, q, limit in orders if side == "sell" and (limit or price) <= price)
        volume[price], imbalance[price] = min(buys, sells), buys - sells
    most = max(volume.values(), default=0)
    if most == 0:
        return None, "no trade"
    fullest = [price for price in prices if volume[price] == most]
    least = min(abs(imbalance[price]) for price in fullest)
    tied = [price for price in fullest if abs(imbalance[price]) == least]
    if len(tied) == 1:
        return OpeningTrade(tied[0], most), "volume" if len(fullest) == 1 else "imbalance"
    if all(imbalance[price] > 0 for price in tied):
        return OpeningTrade(max(tied), most), "buys left"
    if all(imbalance[price] < 0 for price in tied):
        return OpeningTrade(min(tied), most), "sells left"
    preferred_first = sorted(tied, reverse=tie == "higher")
    nearest = min(preferred_first, key=lambda price: abs(2 * price - twice_mid))
    return OpeningTrade(nearest, most), "midpoint" if least == 0 else "both left"


@pytest.mark.parametrize("tie", ["lower", "higher"])
@pytest.mark.parametrize("ticks", TICKS, ids=["one band", "two bands", "three bands"])
def test_the_opening_trade_is_what_a_scan_of_every_tick_gives(ticks, tie):
    rng, steps = random.Random(6_11), Counter()
    limits = [None, *(price for price in TICKS[ticks] if price <= 40)]
    for _ in range(1500):
        # Limits on neighbouring ticks make the rarer ties.
        start = rng.randrange(len(limits) - 2)
        used = rng.choice([limits, limits[start : start + 2]])
        orders = [
            (rng.choice(["buy", "sell"]), rng.choice([1, 1, 1, 2, 3]), rng.choice(used))
            for _ in range(rng.randint(0, 12))
        ]
        low = rng.randint(-5, 30)
        high = low + rng.randint(0, 30)
        inside = [price for price in TICKS[ticks] if low <= price <= high]
        expected, step = scan(inside, low + high, orders, tie)
        market, queued = queuing(ticks, orders, tie)
        found = opening_trade(market, Collar(low, high, low + high), queued)
        assert found == expected, (low, high, orders)
        steps[step] += 1
    assert len(steps) == 7 and min(steps.values()) >= 5, steps


def work_to_open(pairs, half_width):
    middle = 10**9
    orders = [
        (side, 1, middle + sign * (index + 1))
        for index in range(pairs)
        for side, sign in (("buy", 1), ("sell", -1))
    ]
    market, queued = queuing((Band(0, 1),), orders)
    collar = Collar(middle - half_width, middle + half_width, 2 * middle)
    assert opening_trade(market, collar, queued) == OpeningTrade(middle, pairs)
    return lines_run(opening_trade, market, collar, queued)


def test_the_work_does_not_grow_with_the_width_of_the_collar():
    assert len({work_to_open(10, half_width) for half_width in (20, 10**3, 10**6)}) == 1


def test_the_work_grows_in_proportion_to_the_orders():
    few, many = work_to_open(10, 10**6), work_to_open(1000, 10**6)
    assert 50 * few < many <= 100 * few
