"""The drill-through price, period by period: C2 Rule 6.14(a)(4) and (b)(6), and EDGX Rule
21.17(a)(4). The three differ only in their `Terms`."""

from msgspec import Struct

from bookproof.spec.config import Bands
from bookproof.spec.silences import Silence

from .side import BUY, Side
from .ticks import band_at, on_tick, round_down, round_up
from .venue import Venue


class Terms(Struct, frozen=True):
    side: Side
    ticks: Bands
    # The buffer by premium; a complex order's table has one band.
    buffers: Bands
    # None: there is no last period.
    periods: int | None


class Drill(Struct, frozen=True):
    price: int
    buffer: int
    period: int


def first_period(venue: Venue, terms: Terms, reference: int) -> Drill:
    """One buffer beyond the reference: the contra-side NBBO or SNBBO, or the collar's limit."""
    buffer = band_at(terms.buffers, reference)
    return Drill(_to_tick(venue, terms, terms.side.further(reference, buffer)), buffer, 1)


def next_period(venue: Venue, terms: Terms, drill: Drill) -> Drill | None:
    """One buffer further when a period ends, or None if that period was the last."""
    if terms.periods is not None and drill.period == terms.periods:
        return None
    buffer = band_at(terms.buffers, drill.price)
    if buffer != drill.buffer and venue.reading("later-buffer") == "entry":
        buffer = drill.buffer
    price = _to_tick(venue, terms, terms.side.further(drill.price, buffer))
    if price == drill.price:
        venue.trace.outside(Silence.STALLED)
    return Drill(price, drill.buffer, drill.period + 1)


def follow_nbbo(terms: Terms, drill: Drill, same_side_nbbo: int) -> Drill | None:
    """21.17(a)(4)(C)(ii): an NBB above drilling buys, or an NBO below drilling sells, becomes
    the price of a new period."""
    if terms.side.beyond(same_side_nbbo, drill.price):
        return Drill(same_side_nbbo, drill.buffer, drill.period + 1)
    return None


def restrains(side: Side, drill: Drill, limit: int | None) -> bool:
    """Whether the order stops at the drill-through price. If not, it is at its limit for good."""
    return limit is None or side.beyond(limit, drill.price)


def _to_tick(venue: Venue, terms: Terms, price: int) -> int:
    if on_tick(terms.ticks, price):
        return price
    upwards = (terms.side is BUY) == (venue.reading("off-tick") == "widen")
    return round_up(terms.ticks, price) if upwards else round_down(terms.ticks, price)
