"""An order trades as far as it may; what is left is displayed or cancelled.

Simple and complex orders come through here alike, on entry and at every re-price.
"""

from bookproof.spec.entry import ClauseId

from . import complex_matching, matching
from .book import Ticket
from .drill import restrains
from .market import Market
from .notes import placement as notes
from .process import Process
from .side import BUY
from .ticks import round_down, smallest_tick


def place(
    market: Market, ticket: Ticket, process: Process | None, by: ClauseId | None = None
) -> None:
    """`process` is the drill-through that protects the order; `by` is what re-priced it."""
    worst, drilling = ticket.limit, None
    if process is not None and restrains(ticket.side, process.drill, ticket.limit):
        worst, drilling = process.drill.price, process
        end = _end_of_range(market, ticket)
        if end is not None and ticket.side.beyond(worst, end):
            worst, drilling = end, None

    book_trade = complex_matching.trade if ticket.ladder.book.legs else matching.trade
    book_trade(market, ticket, worst)
    notes.traded(market, ticket, process, worst, by)
    if ticket.left == 0:
        return

    if worst is None or not _may_rest(market, ticket) or _locks_away(ticket, worst):
        market.cancel(ticket, by=notes.cancel_clause(market, ticket, process, worst))
        return
    market.display(ticket, worst, by=notes.rest_clause(market, ticket, process, drilling, by))
    notes.displayed(market, ticket, process, drilling, by)
    if drilling is None:
        market.leave_process(ticket)
    elif ticket.process is None:
        _join(market, ticket, drilling)


def _end_of_range(market: Market, ticket: Ticket) -> int | None:
    """Where a simple market order stops, however long it drills."""
    if ticket.limit is not None or ticket.ladder.book.legs:
        return None
    config = market.config
    if ticket.side is BUY:
        return round_down(config.ticks, config.max_price) if market.is_edgx else None
    return smallest_tick(config.ticks)


def _may_rest(market: Market, ticket: Ticket) -> bool:
    """6.14(a)(4)(B) and (C), 6.14(b)(6)(B), 21.17(a)(4)(B) and (C)."""
    if ticket.is_immediate or ticket.order.dac is not None:
        return False
    if ticket.limit is not None:
        return True
    if ticket.ladder.book.legs:
        return market.reading("c2-complex-market") == "rests"
    if market.is_c2:
        return market.before_amendment
    return ticket.order.tif not in ("gtc", "gtd") or market.reading("gtc-market") == "rests"


def _locks_away(ticket: Ticket, price: int) -> bool:
    away = ticket.ladder.contra.away
    return away is not None and ticket.side.reaches(price, away)


def _join(market: Market, ticket: Ticket, process: Process) -> None:
    if not process.tickets:
        process.due = market.now + market.config.period_ms
        market.timers.append(process)
        if market.is_edgx and not market.before_amendment and ticket.ladder.process is None:
            ticket.ladder.process = process
    process.tickets.append(ticket)
    ticket.process = process
