"""Notes on halts, sessions and away markets."""

from itertools import pairwise

from bookproof.spec.clauses import c2_opening, edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import STOCK, EndSession
from bookproof.spec.silences import Silence

from ..book import Book, Ticket
from ..market import Market
from ..side import BUY
from ..ticks import on_tick


def away_changed(market: Market, book: Book) -> None:
    trace = market.trace
    if book.series.id == STOCK:
        return
    for ladder in (book.bids, book.offers):
        away, contra = ladder.away, ladder.contra
        if away is None:
            continue
        if away < 0 or not on_tick(market.config.ticks, away):
            trace.outside(Silence.ODD_QUOTE)
        if ladder.has_parked:
            trace.outside(Silence.PRICE_BOUND)
        crosses_away = contra.away is not None and ladder.side.beyond(away, contra.away)
        meets_book = contra.best is not None and ladder.side.reaches(away, contra.best)
        if book.is_open and (crosses_away or meets_book):
            trace.outside(Silence.CROSSED_AWAY)
    if book.was_halted and book not in market.waiting:
        trace.decided(c2_opening.REOPENS)


def sale_reported(market: Market, book: Book) -> None:
    if not book.is_open:
        market.trace.outside(Silence.STOP_TERMS)


def rotation_starting(market: Market) -> None:
    if all(book.is_open for book in market.books.values()):
        market.trace.outside(Silence.NOTHING_TO_DO)


def halting(market: Market) -> None:
    trace = market.trace
    if not market.is_c2:
        trace.outside(Silence.OTHER_RULEBOOK)
    if not any(book.is_open for book in market.books.values()):
        trace.outside(Silence.NOTHING_TO_DO)
    for ticket in market.live.values():
        held_but_flagged = ticket.level is None and ticket.order.cancel_on_halt
        drilling = ticket.process is not None and not ticket.order.cancel_on_halt
        if drilling or held_but_flagged or ticket.order.legs:
            trace.outside(Silence.HALT_IN_PROGRESS)
    _queuing(market, [t for t in market.live.values() if not t.order.cancel_on_halt])
    for book in market.books.values():
        book.was_halted = True


def _queuing(market: Market, tickets: list[Ticket]) -> None:
    """Queued orders rank by arrival. If their timestamps rank them otherwise, either is fair."""
    staying = {ticket.id for ticket in tickets if ticket.process is None}
    for level in {id(t.level): t.level for t in tickets if t.level is not None}.values():
        arrivals = (t.arrival for t in level.tickets.values() if t.id in staying)
        if any(first > second for first, second in pairwise(arrivals)):
            market.trace.outside(Silence.QUEUE_ORDER)
    market.spared.clear()
    for book in market.books.values():
        book.was_ineligible = book.bids.has_parked = False
        book.bids.ended_by = book.offers.ended_by = None


def entering_on_close(market: Market, ticket: Ticket) -> None:
    market.trace.decided(edgx.SESSION_END, ticket.id)


def session_ending(market: Market, request: EndSession) -> None:
    trace, tickets = market.trace, list(market.live.values())
    if market.is_c2 or market.session == request.next == "gth":
        trace.outside(Silence.OTHER_RULEBOOK)
    if any(t.order.tif == "close" and not t.ladder.book.is_open for t in tickets):
        trace.outside(Silence.HALT_IN_PROGRESS)
    if market.is_cboe and tickets:
        trace.outside(Silence.OTHER_RULEBOOK)
    _queuing(market, tickets)


def expiry_clause(ticket: Ticket) -> ClauseId:
    return edgx.SESSION_END if ticket.process is None else edgx.RTH_END_CANCELS_DAY


def queue_clause(market: Market, ticket: Ticket) -> ClauseId:
    converted = ticket.order.price is None and ticket.limit is not None and ticket.side is not BUY
    if converted and market.session == "rth":
        market.trace.decided(edgx.CONVERTED_PERSISTS, ticket.id)
    if ticket.process is None:
        return edgx.SESSION_END
    return edgx.GTH_END if market.session == "gth" else edgx.RTH_END_QUEUES
