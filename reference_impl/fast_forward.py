"""A short cut through long runs of periods in which a drilling order meets nothing.

It is no rule: it must leave the same state as firing every timer would, and a property test
holds it to that. Only the `rest` events in between, which are never judged, are left out.
"""

from .drill import Drill, next_period
from .market import Market
from .process import Auction, Process

_WORTH_SKIPPING = 64
# The last few periods before anything can happen are always run in full.
_MARGIN = 2


def skip_quiet_periods(market: Market, timer: Process | Auction, end: int) -> None:
    period_ms = market.config.period_ms
    if isinstance(timer, Auction) or timer.terms.periods is not None or not timer.tickets:
        return
    if end - timer.due < _WORTH_SKIPPING * period_ms:
        return
    book, drill, sign = timer.ladder.book, timer.drill, timer.terms.side.sign
    following = next_period(market, timer.terms, drill)
    if following is None or any(t is not timer and t.ladder.book is book for t in market.timers):
        return

    count = (end - timer.due) // period_ms
    step = sign * (following.price - drill.price)
    if step > 0:
        distances = (sign * (price - drill.price) for price in _landmarks(market, timer))
        count = min(count, min((d for d in distances if d >= 0), default=0) // step)
    count -= _MARGIN
    if count > 0:
        timer.drill = Drill(drill.price + sign * step * count, drill.buffer, drill.period + count)
        timer.due += count * period_ms


def _landmarks(market: Market, process: Process) -> list[int]:
    """Every price at which something may happen, or the size of a step may change."""
    config = market.config
    prices = [
        config.max_price,
        process.ladder.contra.national,
        *(band.start for band in (*config.ticks, *config.buffer)),
        *(ticket.limit for ticket in process.tickets),
        *(ticket.order.stop for ticket in market.stops.values()),
    ]
    return [price for price in prices if price is not None]
