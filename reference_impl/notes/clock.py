"""Notes on the passing of time."""

from collections.abc import Sequence

from bookproof.spec.clauses import complex_book
from bookproof.spec.silences import Silence

from ..market import Market
from ..process import Auction, Process
from .drill_clauses import drill_clauses
from .drilling import timed

Timer = Process | Auction


def firing(market: Market, timer: Timer, tied: Sequence[Timer]) -> None:
    trace, ladder = market.trace, timer.ladder
    if isinstance(timer, Auction):
        trace.decided(complex_book.COA, timer.ticket.id)
    for other in tied:
        if other is timer:
            continue
        if other.ladder is not ladder or isinstance(other, Auction) or isinstance(timer, Auction):
            if other.ladder.book is ladder.book or market.strategies:
                trace.outside(Silence.TIMER_TIE)
        elif market.config.customer_priority:
            trace.outside(Silence.CUSTOMER_ORDER)
        elif market.config.allocation == "pro-rata" and ladder.contra.levels:
            trace.outside(Silence.TIMER_TIE)
        else:
            trace.decided(drill_clauses(market, ladder).timestamp)


def settled(market: Market, timer: Timer, tied: Sequence[Timer], outcomes_before: int) -> None:
    """Whether stops and Legging come between two timers that end together is not said."""
    reacted = len(market.trace.outcomes) > outcomes_before
    if reacted and any(other is not timer and other.ladder is timer.ladder for other in tied):
        market.trace.outside(Silence.TIMER_TIE)


def advanced(market: Market, ms: int) -> None:
    if ms == 0:
        return
    for timer in market.timers:
        if isinstance(timer, Auction):
            market.trace.decided(complex_book.COA, timer.ticket.id)
        else:
            timed(market, timer)
    for order, (clause, due) in list(market.spared.items()):
        if due <= market.now:
            del market.spared[order]
            if order in market.live:
                market.trace.decided(clause, order)
