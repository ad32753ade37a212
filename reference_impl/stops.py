"""Which stop orders have been triggered."""

from .book import Ticket
from .market import Market
from .notes import orders as notes
from .protection import Arrival


def take_triggered(market: Market) -> list[tuple[Ticket, Arrival]]:
    """Look at the stops, and take out those that the NBBO or a new trade has reached."""
    triggered = [ticket for ticket in market.stops.values() if _is_triggered(market, ticket)]
    notes.stops_looked_at(market, triggered)
    market.prints.clear()
    for ticket in triggered:
        del market.stops[ticket.id]
    return [(ticket, _arrival(market, ticket, triggered)) for ticket in triggered]


def _is_triggered(market: Market, ticket: Ticket) -> bool:
    ladder, stop = ticket.ladder, ticket.order.stop
    assert stop is not None
    if not (ladder.book.is_open and market.in_session(ticket)):
        return False
    trades = (trade for trade in market.prints if trade.book is ladder.book)
    if any(ticket.side.reaches(trade.price, stop) for trade in trades):
        return True
    quoted = ladder.national is not None and ticket.side.reaches(ladder.national, stop)
    return quoted and market.reading("stop-quotes") == "trigger"


def _arrival(market: Market, ticket: Ticket, triggered: list[Ticket]) -> Arrival:
    """21.17(a)(4)(D). Before its amendment it spoke only of stops with one stop price."""
    others = [other for other in triggered if other.ladder is ticket.ladder and other is not ticket]
    if market.before_amendment:
        notes.grouped_by_stop_price(market, ticket, others)
        others = [other for other in others if other.order.stop == ticket.order.stop]
    return Arrival(
        trigger=ticket.ladder.book.nbbo,
        together=bool(others),
        during_process=ticket.ladder.process is not None,
    )
