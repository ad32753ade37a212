"""C2 Rule 6.11(a) and (e)(1): the Composite Market, and whether a series may open."""

from collections.abc import Sequence

from msgspec import Struct

from bookproof.spec.clauses import c2_opening
from bookproof.spec.entry import ClauseId

from .book import Book, Ladder, Quote, Ticket
from .side import BUY, SELL
from .ticks import band_at
from .venue import Venue


class Eligibility(Struct, frozen=True):
    may_open: bool
    by: ClauseId


class Collar(Struct, frozen=True):
    low: int
    high: int
    # Twice the midpoint, which keeps it whole.
    twice_mid: int


def composite_market(book: Book, queued: Sequence[Ticket]) -> Quote:
    return Quote(_composite_price(book.bids, queued), _composite_price(book.offers, queued))


def _composite_price(ladder: Ladder, queued: Sequence[Ticket]) -> int | None:
    price = ladder.away
    for ticket in queued:
        if ticket.ladder is ladder and ticket.order.bulk and ticket.order.appointed:
            price = ladder.side.best(price, ticket.limit)
    return price


def check_width(venue: Venue, composite: Quote, queued: Sequence[Ticket]) -> Eligibility:
    bid, offer = composite.bid or 0, composite.offer
    if offer is None:
        if venue.reading("no-composite-offer") == "waits":
            return Eligibility(False, by=c2_opening.OPENS_WHEN_ELIGIBLE)
    elif bid > offer:
        return Eligibility(False, by=c2_opening.CROSSED_WAITS)
    elif offer - bid <= band_at(venue.config.max_width, bid):
        return Eligibility(True, by=c2_opening.NARROW_OPENS)
    if any(t.order.capacity != "M" and is_aggressive(t, bid, offer) for t in queued):
        return Eligibility(False, by=c2_opening.NON_M_BLOCKS)
    if any_marketable(queued):
        return Eligibility(False, by=c2_opening.MARKETABLE_BLOCKS)
    return Eligibility(True, by=c2_opening.WIDE_BUT_QUIET_OPENS)


def is_aggressive(ticket: Ticket, bid: int, offer: int | None) -> bool:
    """A market order, a buy above the Composite Bid or a sell below the Composite Offer."""
    same_side = bid if ticket.side is BUY else offer
    return ticket.limit is None or same_side is None or ticket.side.beyond(ticket.limit, same_side)


def any_marketable(queued: Sequence[Ticket]) -> bool:
    buys, sells = ([t for t in queued if t.side is side] for side in (BUY, SELL))
    if not (buys and sells):
        return False
    if any(ticket.limit is None for ticket in queued):
        return True
    return max(t.limit or 0 for t in buys) >= min(t.limit or 0 for t in sells)


def opening_collar(venue: Venue, composite: Quote) -> Collar | None:
    if composite.offer is None:
        return None
    bid = composite.bid or 0
    twice_mid, width = bid + composite.offer, band_at(venue.config.collar_width, bid)
    high = (twice_mid + width) // 2
    return Collar(twice_mid - high, high, twice_mid)
