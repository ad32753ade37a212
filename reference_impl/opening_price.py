"""C2 Rule 6.11(e)(2): the volume-maximizing, imbalance-minimizing price.

Demand and supply change only at limit prices, so the collar is cut into ranges between them, and
the cost follows the number of orders, not the number of ticks.
"""

from collections.abc import Sequence

from msgspec import Struct

from bookproof.spec.config import Bands

from .book import Ticket
from .composite import Collar
from .notes import opening as notes
from .side import BUY
from .ticks import round_down, round_up, smallest_tick, tick_above, tick_below
from .venue import Venue


class PriceRange(Struct, frozen=True):
    """Ticks at which the same orders would trade."""

    low: int
    high: int
    volume: int
    imbalance: int


class OpeningTrade(Struct, frozen=True):
    price: int
    volume: int


def opening_trade(venue: Venue, collar: Collar, queued: Sequence[Ticket]) -> OpeningTrade | None:
    ticks = venue.config.ticks
    low = round_up(ticks, max(collar.low, smallest_tick(ticks)))
    ranges = price_ranges(ticks, low, round_down(ticks, collar.high), queued)
    volume = max((each.volume for each in ranges), default=0)
    if volume == 0:
        return None
    fullest = [each for each in ranges if each.volume == volume]
    least = min(abs(each.imbalance) for each in fullest)
    tied = [each for each in fullest if abs(each.imbalance) == least]
    notes.prices_compared(venue, ranges, fullest, tied)

    lowest, highest = tied[0], tied[-1]
    if highest.imbalance > 0:
        return OpeningTrade(highest.high, volume)
    if lowest.imbalance < 0:
        return OpeningTrade(lowest.low, volume)
    return OpeningTrade(_nearest_midpoint(venue, collar, lowest.low, highest.high), volume)


def price_ranges(ticks: Bands, low: int, high: int, queued: Sequence[Ticket]) -> list[PriceRange]:
    """The ticks from `low` to `high`, in rising order."""
    demand = supply = 0
    changes = []
    for ticket in queued:
        if ticket.side is BUY:
            demand += ticket.left
            if ticket.limit is not None:
                changes.append((tick_above(ticks, ticket.limit), ticket.left, 0))
        elif ticket.limit is None:
            supply += ticket.left
        else:
            changes.append((ticket.limit, 0, ticket.left))

    ranges = []
    for price, lost_demand, new_supply in sorted(changes, key=lambda change: change[0]):
        if price > high:
            break
        if price > low:
            ranges.append(_range(low, tick_below(ticks, price), demand, supply))
            low = price
        demand -= lost_demand
        supply += new_supply
    if low <= high:
        ranges.append(_range(low, high, demand, supply))
    return ranges


def _range(low: int, high: int, demand: int, supply: int) -> PriceRange:
    return PriceRange(low, high, min(demand, supply), demand - supply)


def _nearest_midpoint(venue: Venue, collar: Collar, low: int, high: int) -> int:
    if collar.twice_mid <= 2 * low:
        return low
    if collar.twice_mid >= 2 * high:
        return high
    below = round_down(venue.config.ticks, collar.twice_mid // 2)
    above = tick_above(venue.config.ticks, below)
    if below + above == collar.twice_mid:
        return below if venue.reading("opening-tie") == "lower" else above
    return below if below + above > collar.twice_mid else above
