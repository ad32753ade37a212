"""Any orders that may queue, and the terms of C2 Rule 6.11 as formulas over them."""

from collections.abc import Sequence
from typing import Any, Literal

from bookproof.proofs.conditions import all_of, any_of, implies, negation
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.book import Ticket
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.spec.config import Band, Bands, Config
from bookproof.spec.invariants import within_limit
from bookproof.spec.requests import Action, Away, Order, Reset, Series, Side

# The opening code holds no amount of money, so the unit of price is free. A small tick leaves
# room for prices that are off it, and keeps the divisions easy for every solver.
TICK = 5
ONE_TICK = f"a tick of {TICK} units"
_TICKS = (Band(0, TICK),)
SIDES: tuple[Side, ...] = ("buy", "sell")
SIGN = {"buy": 1, "sell": -1}


def any_price(given: Given, name: str) -> int:
    return TICK * given.integer(f"{name} in ticks", least=1)


def any_price_or_none(given: Given, name: str) -> int | None:
    return any_price(given, name) if given.flag(f"has {name}") else None


def any_order(given: Given, name: str, side: Side | None = None, **terms: Any) -> Order:
    """A market or limit order in series A."""
    side = side or given.choice(f"{name} side", SIDES)
    qty = given.integer(f"{name} qty", least=1)
    return Order(name, side, qty, "A", any_price_or_none(given, f"{name} limit"), **terms)


def any_away_market(given: Given, name: str) -> Away:
    return Away("A", *(any_price_or_none(given, f"{name} {side}") for side in ("bid", "offer")))


def c2_market(
    rules: Rules,
    given: Given,
    *requests: Action,
    state: Literal["open", "queuing"] = "queuing",
    ticks: Bands = _TICKS,
    series: str = "A",
) -> Market:
    """A class with any widths and buffer that has received the requests. A series is a letter."""
    config = Config(
        ticks=ticks,
        complex_tick=TICK,
        complex_buffer=TICK,
        buffer=(Band(0, any_price(given, "buffer")),),
        max_width=(Band(0, given.integer("max_width", least=0)),),
        collar_width=(Band(0, given.integer("collar_width", least=0)),),
    )
    reset = Reset("c2-2020", tuple(map(Series, series)), config, state)
    market: Market = rules.engine.start(reset, given.readings())
    for request in requests:
        rules.engine.apply(market, request)
    return market


def queue_of(market: Market) -> list[Ticket]:
    return list(market.books["A"].queue.values())


def composite_prices(orders: Sequence[Order], away: Away) -> tuple[int, int | None]:
    """6.11(a). No bid is a bid of zero."""

    def prices(side: Side, elsewhere: int | None) -> list[int]:
        quotes = [o.price for o in orders if o.side == side and o.bulk and o.appointed]
        return [price for price in (*quotes, elsewhere) if price is not None]

    return max(prices("buy", away.bid), default=0), min(prices("sell", away.offer), default=None)


def is_eligible(market: Market, orders: Sequence[Order], away: Away) -> bool:
    """6.11(e)(1)(A) and (B)."""
    bid, offer = composite_prices(orders, away)
    if offer is None:
        return market.choices["no-composite-offer"] == "may-open" and _is_quiet(orders, bid, offer)
    is_narrow = offer - bid <= market.config.max_width[0].value
    return (bid <= offer) & (is_narrow | _is_quiet(orders, bid, offer))


def _is_quiet(orders: Sequence[Order], bid: int, offer: int | None) -> bool:
    def is_passive(order: Order) -> bool:
        if order.price is None:
            return False
        if order.side == "buy":
            return order.price <= bid
        return offer is not None and order.price >= offer

    marketable = any_of(
        buy.price is None or sell.price is None or buy.price >= sell.price
        for buy in orders
        for sell in orders
        if (buy.side, sell.side) == SIDES
    )
    return all_of(is_passive(o) for o in orders if o.capacity != "M") & negation(marketable)


def interest_at(given: Given, name: str, orders: Sequence[Order], price: int) -> tuple[int, int]:
    """The contracts that would buy, and those that would sell, at the price.

    Each order's part is an unknown that is pinned to its size or to zero, so that the solver
    weighs the cases and the paths do not multiply.
    """
    totals = dict.fromkeys(SIDES, 0)
    for order in orders:
        part = given.integer(f"{order.id} at {name}")
        accepts = within_limit(SIGN[order.side], price, order.price)
        given.assume(implies(accepts, part == order.qty) & (accepts | (part == 0)))
        totals[order.side] += part
    return totals["buy"], totals["sell"]
