"""Receiving and cancelling orders: the checks that come first, and where each kind goes."""

from bookproof.spec.clauses import cboe_dac, core
from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import STOCK, Order, Series

from . import complex_orders, dac_checks, debit_credit, simple_orders
from .auctions import AUCTION_ROUTES
from .book import Book, Ticket
from .market import Market
from .notes import dac as dac_notes
from .notes import debit_credit as debit_credit_notes
from .notes import orders as notes
from .side import SIDES, Side
from .strategy import canonical
from .ticks import on_tick

WIDEST_ELECTRONIC_RATIO = 3


def receive(market: Market, order: Order) -> None:
    ticket = market.live[order.id] = _ticket(market, order)
    refusal = _refusal(market, ticket)
    if refusal is not None:
        market.reject(ticket, by=refusal)
        return
    notes.accepted(market, ticket)
    if order.route in AUCTION_ROUTES:
        market.hold(ticket, by=cboe_dac.AUCTION_EXECUTION)
    elif order.legs:
        complex_orders.receive(market, ticket)
    else:
        simple_orders.receive(market, ticket)


def cancel(market: Market, order_id: str) -> None:
    ticket = market.live.get(order_id)
    notes.cancelling(market, order_id, ticket)
    if ticket is not None:
        market.cancel(ticket, by=notes.cancel_clause(market, ticket))


def _ticket(market: Market, order: Order) -> Ticket:
    market.arrivals += 1
    side, limit, flip = SIDES[order.side], order.price, 1
    if order.series is not None:
        book = market.books[order.series]
    else:
        strategy, flip = canonical(order.legs)
        if strategy not in market.strategies:
            legs = tuple((market.book(series), ratio) for series, ratio in strategy)
            name = " ".join(f"{ratio:+}{series}" for series, ratio in strategy)
            market.strategies[strategy] = Book(Series(name), is_open=True, legs=legs)
        book = market.strategies[strategy]
        side = Side(flip * side.sign)
        limit = None if limit is None else flip * limit
    ticket = Ticket(
        order, order.id, side, book.ladder(side), order.qty, limit, market.arrivals, flip
    )
    ticket.underlying = market.underlying
    return ticket


def _refusal(market: Market, ticket: Ticket) -> ClauseId | None:
    """The clause under which the order is rejected on receipt, if there is one."""
    order = ticket.order
    if order.price is not None and not _is_valid_price(market, order, order.price):
        return core.OFF_TICK_REJECTED
    if order.dac is not None:
        conditions = dac_checks.conditions(market, ticket, order.dac)
        dac_notes.checked(market, ticket, conditions)
        for clause, met in conditions.items():
            if not met:
                return clause
    if market.is_cboe and order.legs:
        ratios = [leg.ratio for leg in order.legs if leg.series != STOCK]
        if max(ratios) > WIDEST_ELECTRONIC_RATIO * min(ratios) and order.route != "floor":
            return cboe_dac.WIDE_RATIO_FLOOR_ONLY
        if debit_credit.rejects_limit_order(market, ticket):
            return debit_credit_notes.rejection_clause(ticket)
    return None


def _is_valid_price(market: Market, order: Order, price: int) -> bool:
    if order.legs:
        return price % market.config.complex_tick == 0
    return price > 0 and on_tick(market.config.ticks, price)
