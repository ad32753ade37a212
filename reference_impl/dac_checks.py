"""Which Delta-Adjusted at Close orders are accepted: Cboe Rules 5.6(c), 5.30(a), 5.33(b)(5),
5.34(c)(12), 5.70 and 5.83."""

from bookproof.spec.clauses import before
from bookproof.spec.clauses import cboe_dac as rule
from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import Dac

from .book import Ticket
from .dac import stated_deltas
from .market import Market

_SPECIAL_FLEX = ("percent-strike", "asian", "cliquet")


def conditions(market: Market, ticket: Ticket, dac: Dac) -> dict[ClauseId, bool]:
    """Whether the order meets each condition, by the clause that sets it."""
    if market.before_amendment:
        return {before.CBOE_NO_DAC: False}
    order, book = ticket.order, ticket.ladder.book
    on_floor = order.route == "floor"
    special_flex = any(leg.series.flex in _SPECIAL_FLEX for leg, _ in book.legs or [(book, 1)])

    def either(simple: ClauseId, complex_: ClauseId) -> ClauseId:
        return complex_ if order.legs else simple

    met = {
        either(rule.AUCTIONS_ONLY, rule.COMPLEX_AUCTIONS_ONLY): (
            order.route in ("aim", "sam", "floor") or (order.route == "coa" and bool(order.legs))
        ),
        either(rule.NOT_ALL_SESSIONS, rule.COMPLEX_NOT_ALL_SESSIONS): not order.all_sessions,
        rule.NOT_BULK: not order.bulk,
        rule.RTH_ONLY: market.session == "rth",
    }
    if on_floor:
        met[either(rule.FLOOR_DAY_ONLY, rule.COMPLEX_FLOOR_DAY_ONLY)] = order.tif == "day"
        met[
            either(rule.FLOOR_FLEX_EXCEPTIONS, rule.COMPLEX_FLOOR_FLEX_EXCEPTIONS)
        ] = not special_flex
    else:
        met[either(rule.DELTA_REQUIRED, rule.COMPLEX_DELTA_REQUIRED)] = all(
            delta is not None for delta in stated_deltas(order)
        )
        met[rule.FLEX] = not special_flex or market.reading("dac-flex") == "accepted"
    if dac.reference is not None and market.underlying is not None:
        met[rule.REASONABILITY] = abs(dac.reference - market.underlying) <= market.config.dac_band
    return met
