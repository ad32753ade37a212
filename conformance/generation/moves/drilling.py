"""Moves for the drill-through of simple orders, on C2 and EDGX."""

from bookproof.conformance.generation.moves.matching import hit
from bookproof.conformance.generation.moves.stops import first_stop_price, place_stop, trigger
from bookproof.conformance.generation.moves.waiting import pause, wait
from bookproof.conformance.generation.trader import Trader, any_trader
from bookproof.conformance.generation.walk import Walk
from bookproof.reference_impl.book import Ticket
from bookproof.reference_impl.ticks import band_at

# Enough to make the reference fast-forward, and few enough for an engine that does not.
_MOST_PERIODS = 80


def drill(walk: Walk) -> None:
    """An order meets the drill-through price, and its periods run."""
    dice, trader = walk.dice, any_trader(walk)
    reference = thin_book(trader)
    for _ in dice.times(1, 2):
        price = trader.or_market(buffers_beyond(trader, reference, dice.between(1, 6)), 25)
        bulk = price is not None and walk.may("bulk", 12)
        terms = {"bulk": True, "capacity": "M", "tif": None} if bulk else trader.immediacy(25)
        trader.order(_more_than_offered(trader), price, **terms)
    for _ in dice.times(1, 5):
        if walk.market.timers:
            wait(walk, dice.pick(1, 1, 1, 2, 3))
    if dice.chance(50):
        wait(walk)


def disturb_a_drill(walk: Walk) -> None:
    """A drilling order is hit, cancelled, filled at a re-price or given company at its price."""
    dice, trader = walk.dice, drilling_trader(walk)
    for _ in dice.times(2, 4):
        ticket = leader(trader)
        if ticket is None or ticket.level is None:
            start_drill(trader)
            continue
        order, price, left = ticket.id, ticket.level.price, ticket.left
        match dice.between(1, 5):
            case 1:
                walk.cancel(order)
            case 2:
                trader.other.order(max(left + dice.edge(), 1), price)
            case 3:
                trader.other.order(dice.between(1, left), buffers_beyond(trader, price, 1))
                wait(walk)
            case 4:
                trader.order(dice.between(1, 3), price)
                hit(trader.other)
            case _:
                pause(walk)
                trader.order(dice.between(1, 3), buffers_beyond(trader, price, 1))
                wait(walk)
                hit(trader.other)


def crowd_a_drill(walk: Walk) -> None:
    """More orders arrive on a drilling side, and then compete for too little."""
    dice, trader = walk.dice, drilling_trader(walk)
    if dice.chance(65):
        pause(walk)
    for _ in dice.times(1, 3):
        price = trader.passive()
        if walk.market.is_c2:
            trader.other.order(1, trader.further(price, 1))
        limit = buffers_beyond(trader, price, dice.pick(0, 1, 2, 4, 6, 8))
        trader.order(dice.between(2, 4), trader.or_market(limit, 20), **trader.immediacy(15))
    for _ in dice.times(1, 3):
        if dice.chance(50):
            trader.other.order(dice.between(1, 4), buffers_beyond(trader, trader.passive(), 1))
        wait(walk)
        if dice.chance(50):
            hit(trader.other)


def better_the_nbbo(walk: Walk) -> None:
    """The NBBO on the drilling side moves to the drill-through price, past it or past a limit."""
    dice, trader = walk.dice, drilling_trader(walk)
    for _ in dice.times(1, 2):
        pause(walk)
        ticket = leader(trader)
        if ticket is None or ticket.level is None:
            return
        price = trader.further(ticket.level.price, dice.pick(0, 1, 1, 3))
        if ticket.limit is not None and dice.chance(35):
            price = trader.further(ticket.limit, dice.edge())
        trader.other.withdraw(price)
        if walk.may("bulk", 35):
            trader.order(1, price, bulk=True, capacity="M", tif=None)
        elif "away" in walk.features:
            trader.quote_away(price)
        wait(walk)


def drill_without_a_limit(walk: Walk) -> None:
    """A market order drills for many periods, perhaps to the end of the price range."""
    dice = walk.dice
    trader = Trader(walk, any_trader(walk).series, dice.pick(1, 1, -1))
    reference = thin_book(trader)
    if trader.ladder.national is None:
        trader.order(1, trader.passive())
    order = trader.order(_more_than_offered(trader) + 5, None)
    end = walk.config.max_price if trader.sign > 0 else 0
    to_the_end = abs(end - reference) // max(band_at(walk.config.buffer, reference), 1)
    if trader.sign > 0 and to_the_end < _MOST_PERIODS:
        wait(walk, max(to_the_end - 2, 1))
        for _ in range(3):
            wait(walk)
    else:
        wait(walk, max(min(dice.pick(5, 6, 9, 12, _MOST_PERIODS), to_the_end - 3), 1))
        wait(walk)
        walk.cancel(order)


def stop_into_a_drill(walk: Walk) -> None:
    """Stops with far limits are triggered together, perhaps on a side that is already drilling."""
    dice = walk.dice
    trader = drilling_trader(walk) if dice.chance(30) else any_trader(walk)
    stop = first_stop_price(trader)
    trader.other.order(dice.between(1, 2), trader.further(stop, 2))
    trader.other.order(dice.between(1, 2), buffers_beyond(trader, trader.further(stop, 2), 1))
    for _ in dice.times(2, 3):
        place_stop(trader, trader.further(stop, dice.pick(0, 0, 1)), dice.between(8, 40))
    trigger(trader, trader.further(stop, 1))
    for _ in dice.times(0, 2):
        wait(walk)


def drilling_trader(walk: Walk) -> Trader:
    """A side that is drilling. If there is none, one is started."""
    for ticket in walk.market.live.values():
        if ticket.process is not None and ticket.order.series is not None:
            return Trader(walk, ticket.order.series, ticket.side.sign)
    trader = any_trader(walk)
    start_drill(trader)
    return trader


def start_drill(trader: Trader, market_percent: int = 20, **terms: object) -> None:
    walk = trader.walk
    limit = buffers_beyond(trader, thin_book(trader), walk.dice.between(3, 8))
    price = trader.or_market(limit, market_percent if walk.market.is_edgx else 0)
    trader.order(_more_than_offered(trader) + 2, price, **terms)


def leader(trader: Trader) -> Ticket | None:
    return next((t for t in trader.ladder.in_priority() if t.process is not None), None)


def thin_book(trader: Trader) -> int:
    """Offer the trader a little at and around the coming drill-through prices. Returns the
    contra-side NBBO."""
    dice, maker = trader.walk.dice, trader.other
    trader.clear_the_way()
    if maker.ladder.best is None:
        maker.order(dice.between(1, 2), maker.passive())
    reference = maker.ladder.best or maker.passive()
    for _ in dice.times(0, 2):
        maker.order(dice.between(1, 2), buffers_beyond(trader, reference, dice.between(1, 4)))
    return reference


def buffers_beyond(trader: Trader, price: int, buffers: int) -> int:
    """Some buffers further on, give or take a tick."""
    buffer = band_at(trader.walk.config.buffer, price)
    further = trader.snap(price + trader.sign * buffers * buffer)
    return trader.further(further, trader.walk.dice.edge())


def _more_than_offered(trader: Trader) -> int:
    offered = sum(level.size for level in trader.ladder.contra.levels)
    return offered + trader.walk.dice.between(1, 4)
