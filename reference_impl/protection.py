"""Which drill-through, if any, protects a simple order that enters the book."""

from msgspec import Struct

from .book import Quote, Ticket
from .drill import Drill, Terms, first_period, restrains
from .market import Market
from .notes import protection as notes
from .process import Process
from .ticks import band_at


class Arrival(Struct, frozen=True):
    """How an order comes to enter the book, where that is not simply by being sent."""

    # Left over from an opening, with the collar's two limits if there was a collar.
    leftover: bool = False
    collar: Quote | None = None
    # For a stop or an on-close order: the NBBO when it was triggered.
    trigger: Quote | None = None
    # For a stop: whether others were triggered with it, and whether its side was drilling then.
    together: bool = False
    during_process: bool = False


SENT = Arrival()


def protect(market: Market, ticket: Ticket, arrival: Arrival) -> Process | None:
    if not (market.is_c2 or market.is_edgx):
        return None
    fresh = _fresh_process(market, ticket, arrival)
    if ticket.order.bulk and (market.is_edgx or market.reading("c2-bulk") == "exempt"):
        notes.bulk_exempted(market, ticket, fresh)
        return None
    current = ticket.ladder.process
    joins = current is not None and _joins(market, ticket, arrival, current, fresh)
    notes.protected(market, ticket, arrival, fresh, joins)
    return current if joins else fresh


def _fresh_process(market: Market, ticket: Ticket, arrival: Arrival) -> Process | None:
    """6.14(a)(4)(A), and 21.17(a)(4)(A) and (D)."""
    shared = arrival.trigger if market.is_edgx and arrival.together else None
    reference = (arrival.collar or shared or ticket.ladder.book.nbbo).contra(ticket.side)
    if reference is None:
        return None
    config = market.config
    periods = None if market.is_edgx else 1 if market.before_amendment else config.periods
    terms = Terms(ticket.side, config.ticks, config.buffer, periods)
    if shared is not None and market.reading("stop-reference") == "nbbo":
        drill = Drill(reference, band_at(config.buffer, reference), 1)
    else:
        drill = first_period(market, terms, reference)
    process = Process(ticket.ladder, terms, drill)
    notes.priced(market, process, arrival, reference)
    return process


def _joins(
    market: Market, ticket: Ticket, arrival: Arrival, current: Process, fresh: Process | None
) -> bool:
    """21.17(a)(4)(C)(iv): whether the order would be subject to the process under way."""
    if not restrains(ticket.side, current.drill, ticket.limit):
        return False
    if ticket.is_immediate and market.reading("ioc-joins") == "fresh":
        return False
    if arrival.during_process and market.reading("stop-joins") == "own-price":
        return False
    was_sent_as_market = ticket.order.price is None
    if was_sent_as_market or (fresh and restrains(ticket.side, fresh.drill, ticket.limit)):
        return True
    return market.reading("who-joins") == "beyond-current"
