"""Cboe Rules 5.6(c) and 5.33(b)(5): the terms of a DAC execution, and its adjustment."""

from bookproof.spec.prices import CENT, DOLLAR
from bookproof.spec.requests import Execute, Order
from bookproof.spec.silences import Silence

from .book import Ticket
from .leg_prices import leg_prices_between_orders
from .market import DacExecution, Market
from .notes import dac as notes
from .trace import Outcome
from .venue import Venue

# In the units of an adjusted price.
PENNY = CENT * DOLLAR
_ROUNDING = {"exact": 1, "0.0001": PENNY // 100, "0.01": PENNY}


def adjusted_price(venue: Venue, price: int, delta: int, reference: int, close: int) -> int:
    """The price plus delta times the underlying's move, in millionths of millionths."""
    adjusted = price * DOLLAR + delta * (close - reference)
    if adjusted <= 0 and venue.reading("dac-floor") == "penny":
        return PENNY
    if adjusted % PENNY == 0:
        return adjusted
    unit = _ROUNDING[venue.reading("dac-rounding")]
    rounded = (adjusted + unit // 2) // unit * unit
    if rounded == 0 or 2 * (rounded - adjusted) == unit:
        venue.trace.outside(Silence.DAC_HALF)
    return rounded


def close(market: Market, official_close: int) -> None:
    notes.closing(market)
    for execution in market.dac_executions:
        prices = tuple(
            adjusted_price(market, price, delta, execution.reference, official_close)
            for price, delta in zip(execution.prices, execution.deltas, strict=True)
        )
        by = notes.adjust_clause(market, execution)
        market.trace.outcomes.append(Outcome("adjust", execution.order, by, prices=prices))
    market.dac_executions.clear()


def stated_deltas(order: Order) -> tuple[int | None, ...]:
    assert order.dac is not None
    return tuple(leg.delta for leg in order.legs) or (order.dac.delta,)


def record(
    market: Market, ticket: Ticket, prices: tuple[int, ...], floor: Execute | None = None
) -> None:
    """Terms agreed on the floor come first, then the order's, then the underlying on entry."""
    order = ticket.order
    assert order.dac is not None
    deltas, reference = stated_deltas(order), order.dac.reference
    if reference is None:
        reference = ticket.underlying
    if floor is not None and floor.deltas is not None:
        deltas = floor.deltas
    if floor is not None and floor.reference is not None:
        reference = floor.reference
    market.dac_executions.append(
        DacExecution(
            ticket.id,
            prices,
            tuple(0 if delta is None else delta for delta in deltas),
            0 if reference is None else reference,
            by=notes.terms_clauses(market, ticket, floor, deltas, reference),
        )
    )


def record_book_trade(
    market: Market, ticket: Ticket, net: int, legged_at: tuple[int, ...] | None
) -> tuple[int, ...] | None:
    """If this is a DAC order at the end of its COA, its leg prices in the order of its legs."""
    if ticket.order.dac is None:
        return None
    if legged_at is None:
        choices = leg_prices_between_orders(market, ticket, net)
    else:
        legs = (leg.series.id for leg, _ in ticket.ladder.book.legs)
        by_series = dict(zip(legs, legged_at, strict=True))
        choices = [tuple(by_series[leg.series] for leg in ticket.order.legs)]
    for prices in choices:
        record(market, ticket, prices)
    return choices[0]
