"""C2 Rule 6.11(e): the opening rotation of one series. EDGX opens in the same way."""

from collections.abc import Sequence
from itertools import groupby

from bookproof.spec.clauses import c2_opening

from .allocation import allocate
from .book import Book, Level, Quote, Ticket
from .composite import check_width, composite_market, opening_collar
from .market import Market
from .notes import opening as notes
from .opening_price import OpeningTrade, opening_trade
from .protection import Arrival
from .side import Side
from .simple_orders import enter
from .trace import Outcome


def try_to_open(market: Market, book: Book, force: bool) -> None:
    queued = queued_for_session(market, book)
    composite = composite_market(book, queued)
    eligibility = check_width(market, composite, queued)
    notes.width_checked(market, book, composite, queued, eligibility, force)
    if not (eligibility.may_open or force):
        return

    collar = opening_collar(market, composite)
    trade = opening_trade(market, collar, queued) if eligibility.may_open and collar else None
    market.waiting.remove(book)
    book.is_open = True
    price = None if trade is None else trade.price
    by = notes.opening_clause(market, book, queued, eligibility, collar, trade)
    market.trace.outcomes.append(Outcome("open", book.series.id, by, price))
    if trade is not None:
        for side in Side:
            _fill_side(market, side, queued, trade)
        market.record_trade(book, trade.price)

    limits = None if collar is None else Quote(collar.low, collar.high)
    for ticket in queued:
        if ticket.left > 0:
            del book.queue[ticket.id]
            enter(market, ticket, Arrival(leftover=True, collar=limits))
            notes.leftover_entered(market, ticket)


def queued_for_session(market: Market, book: Book) -> list[Ticket]:
    """The queued orders that may trade in this session, in arrival order."""
    queued = (ticket for ticket in book.queue.values() if market.in_session(ticket))
    return sorted(queued, key=lambda ticket: ticket.arrival)


def _fill_side(market: Market, side: Side, queued: Sequence[Ticket], trade: OpeningTrade) -> None:
    """Market orders first, then better prices, then by the allocation algorithm."""

    def rank(ticket: Ticket) -> tuple[int, ...]:
        return () if ticket.limit is None else (-side.sign * ticket.limit,)

    unfilled = trade.volume
    for _, group in groupby(sorted((t for t in queued if t.side is side), key=rank), key=rank):
        level = Level(trade.price, {ticket.id: ticket for ticket in group})
        for ticket, qty in allocate(market, level, unfilled):
            market.fill(ticket, trade.price, qty, by=c2_opening.OPENING_FILLS)
            unfilled -= qty
