"""The virtual clock."""

from . import complex_orders, drilling
from .fast_forward import skip_quiet_periods
from .market import Market
from .notes import clock as notes
from .process import Auction, Process
from .settling import settle


def advance(market: Market, ms: int) -> None:
    """Fire the timers in due order; ties on one side of a book go in priority order."""
    end = market.now + ms
    while market.timers:
        due = min(timer.due for timer in market.timers)
        if due > end:
            break
        market.now = due
        tied = [timer for timer in market.timers if timer.due == due]
        timer = min(tied, key=_priority) if len(tied) > 1 else tied[0]
        notes.firing(market, timer, tied)
        if isinstance(timer, Auction):
            complex_orders.end_coa(market, timer)
        else:
            drilling.end_period(market, timer)
        before_settling = len(market.trace.outcomes)
        settle(market)
        notes.settled(market, timer, tied, before_settling)
        skip_quiet_periods(market, timer, end)
    market.now = end
    notes.advanced(market, ms)


def _priority(timer: Process | Auction) -> int:
    ticket = timer.ticket if isinstance(timer, Auction) else timer.tickets[0]
    displayed = timer.ladder.in_priority()
    return displayed.index(ticket) if ticket in displayed else len(displayed)
