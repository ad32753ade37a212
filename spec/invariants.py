"""What must always hold, as predicates over integers that proofs and run-time checks share.

`sign` is 1 for a buy and -1 for a sell. Conditions are joined with `&` and `|`, which give a
proof one formula where `and` and `or` would give it several paths.
"""

from bookproof.spec.config import MAX_PERIOD_MS, MAX_PERIODS


def within_limit(sign: int, price: int, limit: int | None) -> bool:
    """An order is displayed or traded no further than its limit, if it has one."""
    return limit is None or sign * price <= sign * limit


def within_drill_through_price(sign: int, price: int, drill_through_price: int) -> bool:
    return sign * price <= sign * drill_through_price


def short_of_limit(sign: int, drill_through_price: int, limit: int | None) -> bool:
    """An order drills only while the drill-through price has not reached its limit."""
    return limit is None or sign * drill_through_price < sign * limit


def within_buffers(sign: int, price: int, reference: int, buffer: int, periods: int) -> bool:
    """With no rounding, a price is at most one buffer a period beyond the reference price."""
    return sign * (price - reference) <= periods * buffer


def within_period_cap(period: int, periods: int) -> bool:
    """On C2, the current period is one of those that the class allows, which are five at most."""
    return (period >= 1) & (period <= periods) & (periods <= MAX_PERIODS)


def within_periods(began: int, time: int, period_ms: int, periods: int) -> bool:
    return time - began <= periods * period_ms


def period_is_running(now: int, due: int, period_ms: int) -> bool:
    """Between requests, a period ends in the future, and at most one legal length from now."""
    return (now < due) & (due <= now + period_ms) & (period_ms <= MAX_PERIOD_MS)


def one_buffer_to_the_tick(sign: int, old: int, new: int, buffer: int, tick: int) -> bool:
    """`new` is one buffer beyond `old` or, if that is off the tick, a tick next to it.
    `tick` is the one that applies at `old + sign * buffer`."""
    error = new - (old + sign * buffer)
    return (new % tick == 0) & (-tick < error) & (error < tick)


def never_retreats(sign: int, old: int, new: int) -> bool:
    return sign * new >= sign * old


def quantity_conserved(qty: int, filled: int, left: int) -> bool:
    """`left` is what is still live, or was when the order was cancelled."""
    return (filled >= 0) & (left >= 0) & (filled + left == qty)


def all_or_none(qty: int, filled: int) -> bool:
    return (filled == 0) | (filled == qty)


def uncrossed(bid: int | None, offer: int | None) -> bool:
    """The best displayed bid is below the best displayed offer."""
    return bid is None or offer is None or bid < offer
