"""Trading stops: halts (C2 Rule 6.11(g)) and the ends of sessions (EDGX Rule
21.17(a)(4)(C)(vii))."""

from bookproof.spec.clauses import before, c2_opening
from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import EndSession, Halt

from .book import Ticket
from .market import Market
from .notes import sessions as notes
from .process import Auction
from .protection import Arrival
from .settling import settle
from .simple_orders import enter


def halt(market: Market, request: Halt) -> None:
    notes.halting(market)
    cancels_all = market.is_c2 and market.before_amendment and not request.regulatory
    for ticket in list(market.live.values()):
        if cancels_all:
            market.cancel(ticket, by=before.C2_HALT_CANCELS)
        elif ticket.order.cancel_on_halt:
            market.cancel(ticket, by=c2_opening.CANCEL_ON_HALT)
        else:
            _stop_trading(market, ticket, by=c2_opening.HALT_KEEPS_ORDERS)
    _shut(market)


def end_session(market: Market, request: EndSession) -> None:
    if market.session == "rth":
        _enter_on_close_orders(market)
    notes.session_ending(market, request)
    for ticket in list(market.live.values()):
        if market.session == "rth" and ticket.order.tif in ("day", "close"):
            market.cancel(ticket, by=notes.expiry_clause(ticket))
        else:
            _stop_trading(market, ticket, by=notes.queue_clause(market, ticket))
    _shut(market)
    market.session = request.next


def _enter_on_close_orders(market: Market) -> None:
    closing = [
        (ticket, Arrival(trigger=book.nbbo))
        for book in market.books.values()
        for ticket in book.queue.values()
        if ticket.order.tif == "close" and book.is_open
    ]
    for ticket, arrival in closing:
        del ticket.ladder.book.queue[ticket.id]
        notes.entering_on_close(market, ticket)
        enter(market, ticket, arrival)
        settle(market)


def _stop_trading(market: Market, ticket: Ticket, by: ClauseId) -> None:
    """An order that is displayed or in a COA queues, as the market or limit order that it is."""
    in_coa = any(isinstance(timer, Auction) and timer.ticket is ticket for timer in market.timers)
    if ticket.level is not None or in_coa:
        market.enqueue(ticket, by=by)


def _shut(market: Market) -> None:
    market.waiting.clear()
    for book in market.books.values():
        book.is_open = False
