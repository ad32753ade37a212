"""Notes on the debit/credit checks."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from msgspec import structs

from bookproof.spec.clauses import before
from bookproof.spec.clauses import cboe_debit_credit as rule
from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import STOCK
from bookproof.spec.silences import Silence

from ..book import Ticket
from ..market import Market
from ..pairing import Option, Sense, can_pair_all, outranks

if TYPE_CHECKING:
    from ..debit_credit import Classed

_KINDS = {
    "vertical": rule.VERTICAL,
    "calendar": rule.CALENDAR,
    "diagonal": rule.DIAGONAL,
    "butterfly": rule.BUTTERFLY,
    "other": rule.OTHER_BUFFER,
}


def rejection_clause(ticket: Ticket) -> ClauseId:
    pays = ticket.side.sign * (ticket.limit or 0) > 0
    return rule.CREDIT_AT_A_DEBIT if pays else rule.DEBIT_AT_A_CREDIT


def checked(market: Market, ticket: Ticket, classed: Classed, net_debit: int | None) -> None:
    """`net_debit` is None for a market order."""
    trace, sense = market.trace, classed.sense
    series = [leg.series for leg, _ in ticket.ladder.book.legs]
    has_stock = any(each.id == STOCK for each in series)
    if not (classed.options or has_stock) or any(each.flex == "percent-strike" for each in series):
        if net_debit is None or not classed.options or sense.value * net_debit < 0:
            trace.outside(Silence.COMPLEX_TERMS)
        if not classed.options:
            return
    if net_debit is None:
        at_stake, check = sense is not Sense.DEBIT, rule.MARKET_CREDIT
    else:
        at_stake = net_debit != 0 if sense is Sense.NEITHER else sense.value * net_debit < 0
        check = rule.CREDIT_AT_A_DEBIT if net_debit > 0 else rule.DEBIT_AT_A_CREDIT

    clauses = [rule.STOCK_OPTION] if has_stock else _sense_clauses(classed)
    if sense is not Sense.NEITHER:
        clauses += [_KINDS[classed.kind], check]
    dated = [each for each in series if each.id != STOCK]
    if any(
        a.expiry == b.expiry and a.settlement != b.settlement for a, b in combinations(dated, 2)
    ):
        clauses.append(before.CBOE_ONE_DATE if market.before_amendment else rule.AM_PM)
        if len(series) > 2 and not has_stock and not market.before_amendment:
            trace.outside(Silence.AM_PM_MANY_LEGS)
    for clause in clauses:
        # An order that is neither debit nor credit owes that to the clause that all must agree.
        is_aside = sense is Sense.NEITHER and clause == rule.LONERS
        (trace.decided if at_stake and not is_aside else trace.weighed)(clause, ticket.id)
    if not has_stock and rule.PAIRS not in clauses:
        trace.weighed(rule.PAIRS, ticket.id)
    checks_pairs = at_stake and sense is not Sense.NEITHER and classed.kind != "butterfly"
    if checks_pairs and _pairings_disagree(classed.options, sense):
        trace.outside(Silence.PAIRINGS_DISAGREE)


def _sense_clauses(classed: Classed) -> list[ClauseId]:
    options = classed.options
    if classed.kind == "butterfly":
        return [rule.BUTTERFLY_SENSE]
    has_pair = any(
        outranks(one, other) and one.contracts * other.contracts < 0
        for one in options
        for other in options
    )
    has_loner = not has_pair or any(
        sum(leg.contracts for leg in options if leg.is_call is is_call) != 0
        for is_call in (True, False)
    )
    clauses = [rule.PAIRS] if has_pair or classed.kind == "diagonal" else []
    if has_loner:
        clauses.append(rule.LONERS)
    if classed.sense is Sense.NEITHER or len(options) > 2:
        clauses.append(rule.ALL_MUST_AGREE)
    return clauses


def _pairings_disagree(options: Sequence[Option], sense: Sense) -> bool:
    """Whether some other complete pairing has a pair, or a loner, of the opposite sense."""
    greater = [leg for leg in options if leg.contracts * sense.value > 0]
    lesser = [leg for leg in options if leg.contracts * sense.value < 0]
    for leg in lesser:
        if any(outranks(leg, other) for other in greater):
            return True
        # The leg is left a loner if the other contracts of its side can use up all its partners.
        partners = [other for other in greater if outranks(other, leg)]
        rest = [
            structs.replace(each, contracts=abs(each.contracts) - (each is leg)) for each in lesser
        ]
        if can_pair_all([_inverted(each) for each in partners], [_inverted(each) for each in rest]):
            return True
    return False


def _inverted(leg: Option) -> Option:
    return Option(leg.is_call, -leg.strike, -leg.expiry, leg.contracts)
