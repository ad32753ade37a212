"""Any orders that may queue, and the terms of C2 Rule 6.11 as formulas over them."""

from collections.abc import Sequence
from typing import Any

from bookproof.proofs.conditions import all_of, any_of, implies, negation
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.book import Ticket
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.spec.config import Band, Config
from bookproof.spec.invariants import within_limit
from bookproof.spec.prices import CENT
from bookproof.spec.requests import Away, Order, Reset, Series, Side

TICK = 5 * CENT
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


def queuing_market(rules: Rules, given: Given, *requests: Order | Away, **config: Any) -> Market:
    """A class on C2 that has received the requests in its Queuing Period."""
    config = {
        "ticks": (Band(0, TICK),),
        "buffer": (Band(0, TICK * given.integer("buffer in ticks", least=0)),),
        "max_width": (Band(0, given.integer("max_width", least=0)),),
        "collar_width": (Band(0, given.integer("collar_width", least=0)),),
    } | config
    reset = Reset("c2-2020", (Series("A"),), Config(**config), state="queuing")
    market: Market = rules.engine.start(reset, given.readings())
    for request in requests:
        rules.engine.apply(market, request)
    return market


def queue_of(market: Market) -> list[Ticket]:
    return list(market.books["A"].queue.values())


def is_queuing(market: Market) -> bool:
    """Every series is shut, no order is displayed, and no period or COA is running."""
    books = (*market.books.values(), *market.strategies.values())
    is_displayed = any(book.bids.levels or book.offers.levels for book in books)
    is_open = any(book.is_open for book in market.books.values())
    return not (is_open or is_displayed or market.timers)


def composite_market(orders: Sequence[Order], away: Away) -> tuple[int, int | None]:
    """6.11(a). No bid is a bid of zero."""

    def prices(side: Side, elsewhere: int | None) -> list[int]:
        quotes = [o.price for o in orders if o.side == side and o.bulk and o.appointed]
        return [price for price in (*quotes, elsewhere) if price is not None]

    return max(prices("buy", away.bid), default=0), min(prices("sell", away.offer), default=None)


def is_eligible(market: Market, orders: Sequence[Order], away: Away) -> bool:
    """6.11(e)(1)(A) and (B)."""
    bid, offer = composite_market(orders, away)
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
