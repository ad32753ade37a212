"""Notes on trading and allocation."""

from collections.abc import Collection, Sequence

from bookproof.spec.clauses import core, edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.silences import Silence

from ..book import Level, Ticket
from ..market import Market
from ..venue import Venue


def taking_clause(ticket: Ticket) -> ClauseId:
    return core.MARKET_SWEEPS if ticket.limit is None else core.TRADES_WHEN_MARKETABLE


def trading_at(market: Market, ticket: Ticket, worst: int | None, price: int) -> None:
    trace, levels = market.trace, ticket.ladder.contra.levels
    if ticket.limit is not None and ticket.limit != price:
        trace.decided(core.RESTING_PRICE)
    if len(levels) > 1 and (worst is None or ticket.side.reaches(worst, levels[-2].price)):
        trace.decided(core.PRICE_PRIORITY)
    if ticket.order.tif == "fok":
        trace.decided(core.FOK_FILLS, ticket.id)


def hit(market: Market, resting: Ticket, qty: int) -> None:
    if qty < resting.left:
        shape(resting, core.PARTIAL_FILL_KEEPS_PRIORITY)
    elif resting.process is not None and market.is_edgx:
        left_process(market, resting, edgx.ENDS_BY_FILL)


def left_process(market: Market, ticket: Ticket, by: ClauseId) -> None:
    market.trace.decided(by, ticket.id)
    ticket.ladder.ended_by = by


def shape(ticket: Ticket, by: ClauseId) -> None:
    """Record that `by` fixed the order's place in its queue."""
    level = ticket.level
    if level is not None and by not in level.shaped_by:
        level.shaped_by |= {by}


def allocated(venue: Venue, level: Level, shares: Sequence[tuple[Ticket, int]]) -> None:
    """Allocation decides something only if several orders compete and one is left wanting."""
    count, trace = len(level.tickets), venue.trace
    if count == 1 or not shares:
        return
    if len(shares) == count and all(share == ticket.left for ticket, share in shares):
        return
    config, tickets = venue.config, level.tickets.values()
    customers = sum(t.order.capacity == "C" for t in tickets) if config.customer_priority else 0
    drilling = venue.is_edgx or customers > 0
    drilling = drilling and any(ticket.process is not None for ticket in tickets)
    if customers and (drilling or (customers > 1 and config.allocation == "pro-rata")):
        trace.outside(Silence.CUSTOMER_ORDER)
    if 0 < customers < count:
        trace.decided(core.CUSTOMER_PRIORITY)
    elif config.customer_priority:
        trace.weighed(core.CUSTOMER_PRIORITY)
    if drilling and venue.is_edgx and not venue.before_amendment:
        trace.decided(edgx.BASE_ALLOCATION)
    if config.allocation == "price-time" and (customers, count) != (1, 2):
        for clause in (core.TIME_PRIORITY, *sorted(level.shaped_by)):
            trace.decided(clause)


def shared_pro_rata(venue: Venue, tickets: Collection[Ticket], qty: int, size: int) -> None:
    if qty > 0:
        venue.trace.decided(core.PRO_RATA)
    if any(qty * ticket.left % size != 0 for ticket in tickets):
        venue.trace.outside(Silence.PRO_RATA_ROUNDING)
