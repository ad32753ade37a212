"""The way of a simple order from its receipt to the book."""

from bookproof.spec.clauses import c2_opening, core

from .book import Quote, Ticket
from .market import Market
from .market_checks import OneSided, check_one_sided, fails_width_check
from .notes import market_checks as check_notes
from .notes import orders as notes
from .placement import place
from .protection import SENT, Arrival, protect
from .ticks import smallest_tick


def receive(market: Market, ticket: Ticket) -> None:
    order, book = ticket.order, ticket.ladder.book
    is_trading = book.is_open and market.in_session(ticket)
    if market.is_edgx and order.price is None:
        exempt = order.bulk or order.stop is not None or order.tif == "close"
        check_notes.width_checked(market, ticket, is_trading)
        if not exempt and fails_width_check(market, book.nbbo, is_trading):
            market.reject(ticket, by=check_notes.width_clause(market, book.nbbo))
            return
    if ticket.is_immediate and not is_trading:
        market.reject(ticket, by=c2_opening.NO_IMMEDIATE_WHILE_QUEUING)
    elif order.stop is not None:
        notes.stop_received(market, ticket)
        market.stops[ticket.id] = ticket
        market.hold(ticket, by=core.STOP_WAITS)
    elif is_trading:
        enter(market, ticket, SENT)
    else:
        market.enqueue(ticket, by=notes.queue_clause(market, ticket))


def enter(market: Market, ticket: Ticket, arrival: Arrival) -> None:
    """The order enters the book of an open series."""
    checked = market.is_edgx and ticket.limit is None and not ticket.order.bulk
    nbbo = _nbbo_for_no_bid_check(market, ticket, arrival) if checked else None
    if nbbo is not None:
        drilling = ticket.ladder.process is not None
        verdict = check_one_sided(market, ticket.side, nbbo, drilling)
        check_notes.one_sided_checked(market, ticket, verdict)
        if verdict is OneSided.REJECTED:
            market.reject(ticket, by=check_notes.one_sided_clause(ticket, nbbo))
            return
        if verdict is OneSided.CONVERTS:
            ticket.limit = smallest_tick(market.config.ticks)
            if drilling and market.reading("converted-joins") == "rests":
                place(market, ticket, None)
                return
    notes.entering(market, ticket, arrival)
    place(market, ticket, protect(market, ticket, arrival))


def _nbbo_for_no_bid_check(market: Market, ticket: Ticket, arrival: Arrival) -> Quote | None:
    """21.17(a)(5) speaks of orders received after the opening, and may reach triggered ones."""
    nbbo, trigger = ticket.ladder.book.nbbo, arrival.trigger
    if arrival.leftover:
        return None
    if trigger is None:
        return nbbo
    if trigger.contra(ticket.side) is not None and nbbo.contra(ticket.side) is not None:
        return None
    return {"at-trigger": trigger, "at-entry": nbbo}.get(market.reading("no-bid-stops"))
