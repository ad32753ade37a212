"""Notes on the opening rotation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from bookproof.spec.clauses import c2_opening as rule
from bookproof.spec.clauses import edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.silences import Silence

from ..book import Book, Quote, Ticket
from ..composite import Collar, Eligibility, any_marketable, is_aggressive
from ..market import Market
from ..side import BUY, SELL
from ..venue import Venue
from .matching import shape

if TYPE_CHECKING:
    from ..opening_price import OpeningTrade, PriceRange


def width_checked(
    market: Market,
    book: Book,
    composite: Quote,
    queued: Sequence[Ticket],
    eligibility: Eligibility,
    force: bool,
) -> None:
    trace = market.trace
    is_forced = force and not eligibility.may_open
    trace.decided(rule.FORCED_OPEN if is_forced else eligibility.by)
    if is_forced:
        trace.weighed(eligibility.by)
    if eligibility.may_open and book.was_ineligible:
        trace.decided(rule.OPENS_WHEN_ELIGIBLE)
    book.was_ineligible = not (eligibility.may_open or force)
    if market.is_c2:
        _composite_formed(market, composite, queued)
    if eligibility.by == rule.NON_M_BLOCKS:
        bid, offer = composite.bid or 0, composite.offer
        blockers = [t for t in queued if t.order.capacity != "M" and is_aggressive(t, bid, offer)]
        if all(t.order.bulk or (offer is None and t.side is SELL and t.limit) for t in blockers):
            trace.outside(Silence.UNCLEAR_BLOCKER)
    elif eligibility.by == rule.WIDE_BUT_QUIET_OPENS:
        trace.weighed(rule.NON_M_BLOCKS)
        trace.weighed(rule.MARKETABLE_BLOCKS)
    elif eligibility.by == rule.MARKETABLE_BLOCKS:
        trace.weighed(rule.NARROW_OPENS)
    if eligibility.by in (rule.NON_M_BLOCKS, rule.CROSSED_WAITS):
        trace.weighed(rule.NARROW_OPENS)


def _composite_formed(market: Market, composite: Quote, queued: Sequence[Ticket]) -> None:
    trace = market.trace
    trace.weighed(rule.COMPOSITE_MARKET)
    for ticket in queued:
        if ticket.order.bulk and ticket.order.appointed:
            trace.decided(rule.COMPOSITE_MARKET)
        elif ticket.limit is not None and is_aggressive(
            ticket, composite.bid or 0, composite.offer
        ):
            # A better quote is the near miss; an ordinary order is in almost every opening.
            (trace.decided if ticket.order.bulk else trace.weighed)(rule.COMPOSITE_EXCLUDES_OTHERS)


def prices_compared(
    venue: Venue,
    ranges: Sequence[PriceRange],
    fullest: Sequence[PriceRange],
    tied: Sequence[PriceRange],
) -> None:
    trace = venue.trace
    lowest, highest = tied[0], tied[-1]
    if len(fullest) < len(ranges):
        trace.decided(rule.MOST_VOLUME)
    if len(tied) < len(fullest):
        trace.decided(rule.LEAST_IMBALANCE)
    if lowest.low < highest.high:
        trace.decided(rule.NEAREST_MIDPOINT if lowest.imbalance == 0 else rule.IMBALANCE_SIDE)
    if lowest.imbalance != highest.imbalance:
        trace.outside(Silence.MIXED_IMBALANCE)


def opening_clause(
    market: Market,
    book: Book,
    queued: Sequence[Ticket],
    eligibility: Eligibility,
    collar: Collar | None,
    trade: OpeningTrade | None,
) -> ClauseId:
    trace = market.trace
    if market.is_edgx and market.session == "gth":
        for ticket in book.queue.values():
            if not ticket.order.all_sessions:
                trace.decided(edgx.RTH_ONLY_WAITS, ticket.id)
    if book.was_halted:
        trace.decided(rule.REOPENS)
        book.was_halted = False
    if any(
        leg is book for each in market.strategies.values() if each.queue for leg, _ in each.legs
    ):
        trace.decided(rule.COMPLEX_KEPT_OUT)
    if not eligibility.may_open:
        return rule.FORCED_OPEN
    if collar is not None:
        (trace.decided if _reach_outside(collar, queued) else trace.weighed)(rule.WITHIN_COLLAR)
    if trade is None:
        return rule.NO_OPENING_TRADE
    for ladder in (book.bids, book.offers):
        if ladder.away is not None and ladder.side.beyond(ladder.away, trade.price):
            trace.outside(Silence.ROUTING)
    return rule.MOST_VOLUME


def _reach_outside(collar: Collar, queued: Sequence[Ticket]) -> bool:
    """Whether the orders could also trade with each other at a price outside the collar."""

    def accepting(price: int) -> list[Ticket]:
        return [t for t in queued if t.limit is None or t.side.reaches(t.limit, price)]

    limits = [t.limit for t in queued if t.limit is not None]
    above = [limit for limit in limits if limit > collar.high]
    below = [limit for limit in limits if limit < collar.low]
    edges = [*([min(above)] if above else []), *([max(below)] if below else [])]
    if not limits:
        return any_marketable(queued)
    return any({t.side for t in accepting(price)} == {BUY, SELL} for price in edges)


def leftover_entered(market: Market, ticket: Ticket) -> None:
    shape(ticket, rule.LEFTOVERS_ENTER)
    (market.trace.decided if ticket.level is None else market.trace.weighed)(
        rule.LEFTOVERS_ENTER, ticket.id
    )
