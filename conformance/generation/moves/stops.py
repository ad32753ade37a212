"""Moves for stop orders."""

from bookproof.conformance.generation.trader import Trader, any_trader, text_of
from bookproof.conformance.generation.walk import Walk


def trigger_stops(walk: Walk) -> None:
    """Stops near and far, perhaps a cancel, and then a trade or a quote at the edge of one."""
    dice, trader = walk.dice, any_trader(walk)
    start = first_stop_price(trader)
    prices = [trader.further(start, dice.pick(0, 0, 1, 2, 6)) for _ in dice.times(1, 3)]
    trader.other.order(dice.between(5, 15), trader.further(start, dice.between(3, 8)))
    stops = [place_stop(trader, price, dice.between(-1, 8)) for price in prices]
    if dice.chance(30):
        walk.cancel(dice.pick(*stops))
    for _ in dice.times(1, 2):
        trigger(trader, trader.further(dice.pick(*prices), dice.pick(-1, 0, 0, 0, 1)))


def chain_stops(walk: Walk) -> None:
    """Each stop's trade reaches the next stop, whatever the order in which they arrived."""
    dice, trader = walk.dice, any_trader(walk)
    start = first_stop_price(trader)
    prices = [trader.further(start, link) for link in dice.times(2, 3)]
    for price in prices:
        trader.other.order(dice.between(1, 2), trader.further(price, 1))
    trader.other.order(9, trader.further(start, 6))
    for price in dice.sample(prices, len(prices)):
        place_stop(trader, price, dice.between(1, 3))
    trigger(trader, start)


def first_stop_price(trader: Trader) -> int:
    """Beyond this side's best price, so that the stop waits. Engines differ most over a stop that
    comes before any trade or after one beyond it; that is kept rare, or it would hide the rest."""
    dice = trader.walk.dice
    trader.clear_the_way()
    # One left from an earlier move might find nothing opposite, and so block every trade.
    trader.walk.cancel(*(t.id for t in trader.walk.market.stops.values() if t.limit is None))
    price = trader.passive(-1)
    last = trader.book.last_trade
    if (last is None or trader.reaches(last, price)) and dice.chance(85):
        _print(trader, trader.further(price, -1))
    price = trader.further(trader.ladder.national or price, dice.between(1, 2))
    trader.other.withdraw(trader.further(price, -1))
    return price


def place_stop(
    trader: Trader, stop: int, ticks_to_limit: int, market_percent: int = 30
) -> str | None:
    price = trader.or_market(trader.further(stop, ticks_to_limit), market_percent)
    return trader.order(trader.walk.dice.between(1, 4), price, stop=text_of(stop))


def trigger(trader: Trader, price: int) -> None:
    """Bring the market to `price` in one of the ways that may trigger the trader's stops."""
    walk = trader.walk
    if walk.may("away", 20):
        walk.send("last_sale", series=trader.series, price=text_of(price))
    elif walk.dice.chance(20):
        trader.make_best(price, 1, away=walk.may("away", 50))
    else:
        _print(trader, price)


def _print(trader: Trader, price: int) -> None:
    """A trade at `price`, which either side may start, and which may leave a remainder."""
    dice = trader.walk.dice
    taker = dice.pick(trader, trader, trader.other)
    taker.other.make_best(price, 1)
    levels = taker.ladder.contra.levels
    if levels:
        qty = levels[-1].size
        if taker.walk.may("ioc", 35):
            taker.order(qty + dice.between(0, 2), price, tif="ioc")
        else:
            taker.order(qty, price)
