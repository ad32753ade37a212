"""Notes on the ends of periods, and on re-pricing."""

from bookproof.spec.clauses import before, c2_complex, edgx
from bookproof.spec.config import MAX_PERIODS
from bookproof.spec.entry import ClauseId
from bookproof.spec.silences import Silence

from ..book import Ticket
from ..drill import Drill
from ..market import Market
from ..process import Auction, Process
from .drill_clauses import drill_clauses
from .matching import shape


def timed(market: Market, process: Process) -> None:
    """The length of the period decided whether the orders moved."""
    for ticket in process.tickets:
        for clause in (drill_clauses(market, process.ladder).period, *process.timed_by):
            market.trace.decided(clause, ticket.id)


def period_ended(market: Market, process: Process, following: Drill | None) -> None:
    timed(market, process)
    process.timed_by = ()
    clauses = drill_clauses(market, process.ladder)
    if following is None:
        return
    for ticket in process.tickets:
        if market.is_edgx and following.period > MAX_PERIODS:
            market.trace.decided(edgx.NO_CAP, ticket.id)
        market.trace.weighed(clauses.final_cancel or edgx.NO_CAP, ticket.id)
        market.trace.weighed(clauses.limit_ends, ticket.id)
    process.priced_by = (clauses.reprice,)


def expiry_clause(market: Market, ticket: Ticket) -> ClauseId:
    if ticket.order.legs and ticket.order.buffer is not None and not market.before_amendment:
        return c2_complex.USER_BUFFER_ONE_PERIOD
    return drill_clauses(market, ticket.ladder).final_cancel


def reprice_clause(market: Market, process: Process) -> ClauseId:
    return drill_clauses(market, process.ladder).reprice


def nbbo_compared(market: Market, process: Process, following: Drill | None) -> None:
    if following is None:
        # If the step has just placed the orders, the NBBO that they leave is their own doing.
        moved = {outcome.id for outcome in market.trace.outcomes if outcome.kind == "rest"}
        if not any(ticket.id in moved for ticket in process.tickets):
            market.trace.weighed(edgx.BETTER_NBBO)
    else:
        process.priced_by = (edgx.BETTER_NBBO,)
        if process.due != market.now + market.config.period_ms:
            process.timed_by = (edgx.NEW_ITERATION,)


def cannot_follow(market: Market, timer: Process | Auction) -> None:
    """The brackets do not show whether the former EDGX rule followed a better NBBO."""
    if not (market.is_edgx and isinstance(timer, Process)):
        return
    ladder = timer.ladder
    undrilled = (t.level.price for t in ladder.in_priority() if t.process is None and t.level)
    prices = (ladder.away, next(undrilled, None))
    if any(p is not None and ladder.side.beyond(p, timer.drill.price) for p in prices):
        market.trace.outside(Silence.OLD_TEXT)
    if any(other is not timer and other.ladder is ladder for other in market.timers):
        market.trace.decided(before.EDGX_OWN_PROCESS, timer.tickets[0].id)


def repricing(market: Market, process: Process) -> None:
    tickets, trace, contra = process.tickets, market.trace, process.ladder.contra.best
    if len(tickets) == 1:
        return
    arrivals = [ticket.arrival for ticket in tickets]
    if arrivals != sorted(arrivals):
        trace.outside(Silence.STOP_TERMS)
    if contra is not None and process.ladder.side.reaches(process.drill.price, contra):
        trace.decided(edgx.TIME_PRIORITY_ON_REPRICE)
        capacities = {ticket.order.capacity == "C" for ticket in tickets}
        if market.config.customer_priority and len(capacities) > 1:
            trace.outside(Silence.CUSTOMER_ORDER)


def repriced(process: Process) -> None:
    if len(process.tickets) > 1:
        shape(process.tickets[0], edgx.REPRICE_SEQUENCE)
