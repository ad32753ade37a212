"""Letting time pass, to the end of a timer and a millisecond either side."""

from bookproof.conformance.generation.walk import Walk


def wait(walk: Walk, periods: int = 1) -> None:
    """Until about the next timer's end, and then for any further periods in the same request."""
    if "clock" not in walk.features:
        return
    market, dice, period_ms = walk.market, walk.dice, walk.config.period_ms
    due = min((timer.due for timer in market.timers), default=market.now + period_ms)
    ms = due - market.now + (periods - 1) * period_ms
    if ms > 1 and dice.chance(30):
        if _advance(walk, ms - 1):
            _advance(walk, 1)
    else:
        _advance(walk, ms + dice.pick(0, 0, 0, 1))


def pause(walk: Walk) -> None:
    """Part of a period, so that what comes next has a timer of its own."""
    market = walk.market
    if market.timers and "clock" in walk.features:
        left = min(timer.due for timer in market.timers) - market.now
        if left > 1:
            _advance(walk, walk.dice.between(1, left - 1))


def _advance(walk: Walk, ms: int) -> bool:
    if walk.send("advance", ms=ms):
        return True
    # The order would lead outside the text at every later try, and so stop the clock for good.
    drilling = (ticket.id for ticket in walk.market.live.values() if ticket.process is not None)
    walk.cancel(next(drilling, None))
    return False
