"""Notes on complex orders."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from bookproof.spec.clauses import before, c2_complex, c2_opening, complex_book, core
from bookproof.spec.clauses import cboe_debit_credit as debit_credit
from bookproof.spec.entry import ClauseId
from bookproof.spec.silences import Silence

from ..book import Ticket
from ..market import Market
from ..process import Auction, Process
from ..strategy import sbbo
from .matching import shape

if TYPE_CHECKING:
    from ..complex_matching import LegWalk, Slice


def entering(market: Market, ticket: Ticket) -> None:
    trace, book = market.trace, ticket.ladder.book
    one_sided = any(None in (leg.bids.national, leg.offers.national) for leg, _ in book.legs)
    if market.is_c2 and one_sided:
        trace.outside(Silence.ONE_SIDED_LEG)
    in_auction = [t.ticket for t in market.timers if isinstance(t, Auction)]
    rivals = (t for t in in_auction if t.ladder.book is book)
    if any(ticket.order.route == "coa" or rival.ladder is ticket.ladder for rival in rivals):
        trace.outside(Silence.COMPLEX_PRIORITY)


def entered_after_opening(market: Market, ticket: Ticket) -> None:
    market.trace.decided(c2_opening.COMPLEX_ENTERS_AFTER_LEGS, ticket.id)
    at_limit = ticket.left == 0 or (ticket.level is not None and ticket.process is None)
    if ticket.limit is None or not at_limit or ticket.order.route == "coa":
        market.trace.outside(Silence.COB_OPENING)


def priced(process: Process, ticket: Ticket) -> None:
    has_own = ticket.order.buffer is not None
    process.priced_by = (c2_complex.USER_BUFFER if has_own else c2_complex.PRICE,)


def coa_clause(
    market: Market, ticket: Ticket, process: Process | None, price: int | None
) -> ClauseId:
    if price is None:
        market.trace.outside(Silence.COMPLEX_TERMS)
    if process is None or (ticket.limit is not None and ticket.limit == price):
        return complex_book.COA
    for clause in process.priced_by:
        market.trace.decided(clause, ticket.id)
    return c2_complex.COA_PRICE


def planned(market: Market, ticket: Ticket, slices: Sequence[Slice]) -> None:
    if ticket.order.tif == "fok" and sum(each.units for each in slices) == ticket.left:
        market.trace.decided(core.FOK_FILLS, ticket.id)
    market.trace.weighed(complex_book.LEGGING, ticket.id)
    market.trace.weighed(complex_book.COMPLEX_BOOK, ticket.id)


def cannot_leg(market: Market, legs: Sequence[LegWalk]) -> None:
    """An engine might route a leg, or make up one unit from two prices."""
    short = [leg for leg in legs if leg.units == 0]
    if not short:
        market.trace.outside(Silence.ROUTING)
    elif all(len(leg.levels) > 1 for leg in short):
        market.trace.outside(Silence.COMPLEX_TERMS)


def executing(market: Market, ticket: Ticket, each: Slice) -> None:
    trace, ladder, config = market.trace, ticket.ladder, market.config
    if each.legs is not None:
        legs = [leg for leg, _ in ladder.book.legs]
        if any(stop.ladder.book in legs for stop in market.stops.values()):
            trace.outside(Silence.STOP_TERMS)
        contra = ladder.contra.best
        if contra is not None and contra == each.price:
            trace.outside(Silence.COMPLEX_AT_SBBO)
        return
    for side in (ladder, ladder.contra):
        best = sbbo(side)
        if best is not None and side.side.reaches(best, each.price):
            trace.outside(Silence.COMPLEX_AT_SBBO)
    level = ladder.contra.levels[-1]
    by_time = config.allocation == "price-time" and not config.customer_priority
    if len(level.tickets) > 1 and not by_time and each.units < level.size:
        trace.outside(Silence.COMPLEX_PRIORITY)


def market_bound_clause(market: Market, ticket: Ticket) -> ClauseId:
    contra = ticket.ladder.contra
    can_leg = not ticket.order.complex_only and sbbo(contra) is not None
    if contra.levels or can_leg:
        return debit_credit.MARKET_CREDIT
    return core.MARKET_NEVER_RESTS


def reached_by_sbbo(market: Market, reached: Sequence[Ticket]) -> None:
    config = market.config
    by_time = config.allocation == "price-time" and not config.customer_priority
    if len(reached) > 1:
        one_ladder = all(ticket.ladder is reached[0].ladder for ticket in reached)
        one_kind = len({ticket.order.complex_only for ticket in reached}) == 1
        if not (one_ladder and one_kind and by_time):
            market.trace.outside(Silence.COMPLEX_PRIORITY)
        level = reached[0].level
        for clause in sorted(level.shaped_by) if level is not None else ():
            market.trace.decided(clause)


def may_step_back(market: Market, ticket: Ticket, contra: int | None) -> None:
    """The text speaks only of an SBBO that crosses the price of a drilling order."""
    if ticket.level is None or contra is None:
        return
    price = ticket.level.price
    if ticket.order.complex_only:
        market.trace.decided(complex_book.LEGGING, ticket.id)
    if price == contra or (ticket.process is None and ticket.side.beyond(price, contra)):
        market.trace.outside(Silence.COMPLEX_LOCKS_SBBO)


def step_clause(market: Market) -> ClauseId:
    return before.C2_STEPS_BACK_A_CENT if market.before_amendment else c2_complex.STEPS_BACK


def stepped_back(market: Market, ticket: Ticket, process: Process) -> None:
    assert ticket.level is not None
    if not market.before_amendment and ticket.level.price % market.config.complex_tick != 0:
        market.trace.outside(Silence.COMPLEX_TERMS)
    shape(ticket, c2_complex.TIMESTAMP)
    market.spared[ticket.id] = (c2_complex.STEPPED_BACK_STAYS, process.due)
