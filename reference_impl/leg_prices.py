"""The leg prices of a trade between two complex orders, on which the text is silent."""

from .book import Ticket
from .market import Market
from .strategy import signed_ratio
from .ticks import smallest_tick


def leg_prices_between_orders(market: Market, ticket: Ticket, net: int) -> list[tuple[int, ...]]:
    """Those that the judged engine reported for this net price, or else the reference's own."""
    market.trace.free_leg_prices = True
    ratios = [signed_ratio(leg) for leg in ticket.order.legs]
    net *= ticket.flip
    reported = [
        prices
        for prices in market.reported_legs.get(ticket.id, ())
        if len(prices) == len(ratios) and _net(ratios, prices) == net
    ]
    return reported or [_from_the_bids_up(market, ticket, ratios, net)]


def _from_the_bids_up(
    market: Market, ticket: Ticket, ratios: list[int], net: int
) -> tuple[int, ...]:
    """Every leg starts at its bid, and the one best placed to rise makes up the difference."""
    tick = smallest_tick(market.config.ticks)
    prices = [market.book(leg.series).bids.national or tick for leg in ticket.order.legs]
    missing = net - _net(ratios, tuple(prices))
    index = min(range(len(ratios)), key=lambda i: (ratios[i] * missing < 0, abs(ratios[i])))
    prices[index] += missing // ratios[index]
    return tuple(prices)


def _net(ratios: list[int], prices: tuple[int, ...]) -> int:
    return sum(ratio * price for ratio, price in zip(ratios, prices, strict=True))
