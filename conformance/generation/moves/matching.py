"""Moves for plain matching: priority, allocation, sweeps and cancels."""

from math import gcd

from bookproof.conformance.generation.moves.waiting import wait
from bookproof.conformance.generation.trader import Trader, any_trader, text_of
from bookproof.conformance.generation.walk import Walk
from bookproof.spec.catalogue import judged_under
from bookproof.spec.clauses import core
from bookproof.spec.prices import CENT


def trade_at_random(walk: Walk) -> None:
    """Requests with no plan behind them, for the meetings that no other move foresees."""
    dice = walk.dice
    for _ in dice.times(5, 9):
        trader = any_trader(walk)
        if walk.orders and dice.chance(20):
            walk.cancel(dice.pick(*walk.orders[-8:]))
        elif walk.may("away", 15):
            trader.quote_away(trader.passive(dice.between(-2, 5)) if dice.chance(75) else None)
        elif walk.may("away", 5):
            walk.send("last_sale", series=trader.series, price=text_of(trader.passive(dice.edge())))
        elif walk.market.timers and dice.chance(25):
            wait(walk)
        else:
            _any_order(trader)


def _any_order(trader: Trader) -> None:
    walk, dice = trader.walk, trader.walk.dice
    price = trader.further(trader.passive(), dice.between(-3, 6))
    if trader.reaches(price, trader.ladder.contra.away):
        trader.clear_the_way()
    if core.OFF_TICK_REJECTED in judged_under(walk.rulebook.id) and dice.chance(8):
        trader.order(1, price + dice.pick(CENT // 2, CENT, 2 * CENT))
    elif walk.may("bulk", 10):
        trader.order(dice.between(1, 9), price, bulk=True, capacity="M", tif=None)
    else:
        trader.order(dice.between(1, 9), trader.or_market(price, 10), **trader.immediacy(20))


def queue_and_hit(walk: Walk) -> None:
    """Several orders at one price, perhaps a cancel among them, and then trades with a part."""
    dice, maker = walk.dice, any_trader(walk)
    price = maker.passive(dice.pick(-1, 0))
    lot = dice.pick(2, 3, 4) if walk.config.allocation == "pro-rata" else 1
    queue = [maker.order(lot * dice.between(1, 4), price) for _ in dice.times(2, 4)]
    if dice.chance(40):
        walk.cancel(dice.pick(*queue))
    for _ in dice.times(1, 3):
        hit(maker.other)
        if dice.chance(25):
            maker.order(lot * dice.between(1, 3), price)


def hit(taker: Trader) -> None:
    """Trade with part of the best level opposite. Pro-rata shares come out whole if they can."""
    contra, walk = taker.ladder.contra, taker.walk
    if not contra.levels:
        return
    level = contra.levels[-1]
    qty = walk.dice.between(1, max(level.size * 2 // 3, 1))
    if walk.config.allocation == "pro-rata":
        tickets = level.tickets.values()
        by_time = walk.config.customer_priority
        shared = [t.left for t in tickets if not (by_time and t.order.capacity == "C")]
        lots = gcd(*shared) or 1
        qty = level.size - sum(shared) // lots * walk.dice.between(min(1, lots - 1), lots - 1)
    price = level.price
    if taker.reaches(price, contra.away):
        taker.clear_the_way()
    taker.order(qty, taker.further(price, walk.dice.pick(0, 0, 1)), **taker.immediacy(15))


def sweep(walk: Walk) -> None:
    """Orders whose limit and size are at the edge of what the book holds."""
    dice, taker = walk.dice, any_trader(walk)
    maker = taker.other
    taker.clear_the_way()
    for _ in dice.times(2, 4):
        maker.order(dice.between(1, 5), maker.passive(dice.between(-1, 4)))
    for _ in dice.times(1, 3):
        levels = taker.ladder.contra.levels[-dice.between(1, 3) :]
        if not levels:
            return
        qty = max(sum(level.size for level in levels) + dice.edge(), 1)
        limit = taker.further(levels[0].price, dice.edge())
        taker.order(qty, taker.or_market(limit, 25), **taker.immediacy(55))
