"""Notes on DAC orders and the auctions in which they trade."""

from collections.abc import Mapping, Sequence

from bookproof.spec.clauses import cboe_dac as rule
from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import STOCK, Execute
from bookproof.spec.silences import Silence

from ..book import Ticket
from ..debit_credit import classify
from ..market import DacExecution, Market
from ..pairing import Sense


def checked(market: Market, ticket: Ticket, conditions: Mapping[ClauseId, bool]) -> None:
    order, trace, book = ticket.order, market.trace, ticket.ladder.book
    if not all(conditions.values()):
        return
    for clause in conditions:
        trace.weighed(clause, ticket.id)
    assert order.dac is not None
    trace.decided(rule.RTH_ONLY, ticket.id)
    if rule.REASONABILITY in conditions:
        trace.decided(rule.REASONABILITY, ticket.id)
    if any(leg.series.flex is not None for leg, _ in book.legs or [(book, 1)]):
        trace.decided(rule.FLEX, ticket.id)
    if order.route == "floor":
        trace.decided(rule.COMPLEX_FLOOR_TERMS if order.legs else rule.FLOOR_TERMS, ticket.id)
    needs_underlying = order.route != "floor" or order.dac.reference is not None
    if needs_underlying and market.underlying is None:
        trace.outside(Silence.AUCTION_TERMS)
    if any(leg.series == STOCK for leg in order.legs):
        trace.outside(Silence.COMPLEX_TERMS)


def executing(market: Market, ticket: Ticket, request: Execute, price: int) -> None:
    order = ticket.order
    breaks_limit = ticket.limit is not None and ticket.side.beyond(price, ticket.limit)
    has_floor_terms = request.deltas is not None or request.reference is not None
    misplaced_terms = has_floor_terms and (order.route != "floor" or order.dac is None)
    is_complex_market = bool(order.legs) and ticket.limit is None
    at_a_debit = is_complex_market and ticket.side.beyond(price, 0)
    checked_as_it_trades = at_a_debit and classify(market, ticket).sense is Sense.CREDIT
    if breaks_limit or misplaced_terms or checked_as_it_trades or request.qty > ticket.left:
        market.trace.outside(Silence.AUCTION_TERMS)
    if market.has_closed or any(each <= 0 for each in request.prices):
        market.trace.outside(Silence.AUCTION_TERMS)


def remainder_clause(ticket: Ticket) -> ClauseId:
    if ticket.order.dac is None:
        return rule.AUCTION_EXECUTION
    return rule.COMPLEX_NEVER_RESTS if ticket.order.legs else rule.NEVER_RESTS


def terms_clauses(
    market: Market,
    ticket: Ticket,
    floor: Execute | None,
    deltas: Sequence[int | None],
    reference: int | None,
) -> tuple[ClauseId, ...]:
    order = ticket.order
    assert order.dac is not None
    formula = rule.COMPLEX_FORMULA if order.legs else rule.FORMULA
    if reference is None or any(delta is None for delta in deltas):
        market.trace.outside(Silence.AUCTION_TERMS)
    if floor is None:
        return formula, rule.COMPLEX_REFERENCE if order.legs else rule.REFERENCE
    if floor.reference is None and order.dac.reference is None:
        market.trace.outside(Silence.AUCTION_TERMS)
    return formula, rule.COMPLEX_FLOOR_TERMS if order.legs else rule.FLOOR_TERMS


def closing(market: Market) -> None:
    if market.has_closed:
        market.trace.outside(Silence.NOTHING_TO_DO)
    market.has_closed = True
    market.trace.weighed(rule.FORMULA)


def adjust_clause(market: Market, execution: DacExecution) -> ClauseId:
    formula, terms = execution.by
    market.trace.decided(terms, execution.order)
    return formula
