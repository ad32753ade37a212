"""Cboe Rules 5.6(c) and 5.33(b)(5): Delta-Adjusted at Close orders."""

from collections.abc import Sequence

from bookproof.proofs.conditions import all_of
from bookproof.proofs.theorem import Given, theorem
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.spec.clauses import cboe_dac as rule
from bookproof.spec.config import Band, Config
from bookproof.spec.prices import CENT, DOLLAR
from bookproof.spec.readings import DEFAULT_CHOICES
from bookproof.spec.requests import (
    Action,
    Advance,
    Close,
    Dac,
    Execute,
    Leg,
    Order,
    Reset,
    Route,
    Series,
    Side,
    Underlying,
)
from bookproof.spec.rulebooks import rulebook_named

_SIDES: tuple[Side, ...] = ("buy", "sell")
_AUCTIONS: tuple[Route, ...] = ("aim", "sam", "floor")
_LITERAL = {**DEFAULT_CHOICES, "dac-floor": "formula", "dac-rounding": "exact"}
# The first theorem takes any precision and any reading. The others ask which terms reach the
# formula, and round terms spare the solvers the remainder of a product.
_ROUND_TERMS = "prices in cents, deltas in hundredths, the underlying in dollars; no 0.01 minimum"
# An adjusted price has twice the decimal places of a price.
_ADJUSTED_CENT = CENT * DOLLAR
_PRECISION = {"0.0001": _ADJUSTED_CENT // 100, "0.01": _ADJUSTED_CENT}


@theorem(rule.FORMULA, claims=("exact", "to the nearest unit", "a penny"), bound=None)
def the_adjusted_price_is_the_formula(rules: Rules, given: Given) -> None:
    """An adjusted price is the price plus delta times the close less the reference price: exactly,
    or to the nearest unit under a reading that rounds. Under the reading with a minimum, a result
    at or below zero becomes 0.01."""
    venue = rules.venue.Venue(rulebook_named("cboe-2020"), Config(), given.readings())
    price, delta, reference, close = map(given.integer, ("price", "delta", "reference", "close"))
    adjusted = rules.dac.adjusted_price(venue, price, delta, reference, close)
    exact = _formula(price, delta, reference, close)
    if venue.choices["dac-floor"] == "penny" and exact <= 0:
        given.claim("a penny", adjusted == _ADJUSTED_CENT)
    elif (unit := _PRECISION.get(venue.choices["dac-rounding"])) is None:
        given.claim("exact", adjusted == exact)
    else:
        error = 2 * (adjusted - exact)
        is_nearest = (-unit <= error) & (error <= unit)
        given.claim("to the nearest unit", is_nearest & (adjusted % unit == 0))


@theorem(
    rule.FORMULA,
    rule.REFERENCE,
    rule.FLOOR_TERMS,
    claims=("each execution once", "by the formula"),
    bound=f"2 executions on the floor, or 1 in AIM or SAM; {_ROUND_TERMS}",
)
def a_simple_execution_is_adjusted_on_its_own_terms(rules: Rules, given: Given) -> None:
    """The close adjusts each execution once, by the formula. Terms agreed on the floor hold for
    that execution alone. Otherwise the order's terms do, and if it has no reference price, the
    underlying's price when it arrived, however that has moved since."""
    route, delta = given.choice("route", _AUCTIONS), _any_delta(given, "order")
    dac = Dac(delta, _any_reference(given, "order"))
    order = Order("dac", given.choice("side", _SIDES), 2, "A", route=route, dac=dac)
    _claim_auction_adjusted(rules, given, order, [delta], 2 if route == "floor" else 1)


@theorem(
    rule.COMPLEX_FORMULA,
    rule.COMPLEX_REFERENCE,
    rule.COMPLEX_FLOOR_TERMS,
    claims=("each execution once", "by the formula"),
    bound=f"one execution of 3 legs, in the ratio 1:2:3; {_ROUND_TERMS}",
)
def a_complex_execution_is_adjusted_leg_by_leg(rules: Rules, given: Given) -> None:
    """Each leg of a complex execution is adjusted by the formula with its own price and delta and
    the execution's one reference price, whatever the leg's side and ratio."""
    route = given.choice("route", _AUCTIONS)
    deltas = [_any_delta(given, name) for name in "BAC"]
    sides: tuple[Side, ...] = ("buy", "sell", "buy")
    legs = tuple(map(Leg, "BAC", sides, (1, 2, 3), deltas))
    dac = Dac(reference=_any_reference(given, "order"))
    order = Order("dac", given.choice("side", _SIDES), 2, legs=legs, route=route, dac=dac)
    _claim_auction_adjusted(rules, given, order, deltas, 1)


@theorem(
    rule.COMPLEX_FORMULA,
    claims=("each execution once", "by the formula"),
    bound=f"2 legs in the ratio 1:2, each with one resting order; {_ROUND_TERMS}",
)
def a_legged_execution_is_adjusted_from_each_legs_price(rules: Rules, given: Given) -> None:
    """When a DAC order Legs at the end of its COA, each leg is adjusted from the price at which
    it traded, with its own delta, and is reported in the order in which the legs were sent."""
    side, names = given.choice("side", _SIDES), given.choice("legs", ("AB", "BA"))
    prices = [_any_price(given, name) for name in names]
    deltas = [_any_delta(given, name) for name in names]
    legs = tuple(map(Leg, names, _SIDES, (1, 2), deltas))
    underlying = _any_dollars(given, "underlying")
    market = _cboe_market(rules, given, Underlying(underlying))
    for leg, price in zip(legs, prices, strict=True):
        contra: Side = "sell" if leg.side == side else "buy"
        rules.engine.apply(market, Order(leg.series, contra, leg.ratio, leg.series, price))
    rules.engine.apply(market, Order("dac", side, 1, legs=legs, route="coa", dac=Dac()))
    rules.engine.apply(market, Advance(market.config.coa_ms))
    _claim_adjusted(rules, given, market, [(prices, deltas, underlying)])


def _claim_auction_adjusted(
    rules: Rules, given: Given, order: Order, deltas: Sequence[int], count: int
) -> None:
    assert order.dac is not None
    on_entry, later = (_any_dollars(given, f"underlying {when}") for when in ("then", "later"))
    reference = on_entry if order.dac.reference is None else order.dac.reference
    band = _any_dollars(given, "band")
    given.assume((on_entry - band <= reference) & (reference <= on_entry + band))
    market = _cboe_market(rules, given, Underlying(on_entry), order, Underlying(later))
    executions = []
    for number in range(1, count + 1):
        names = [f"execution {number} leg {leg}" for leg in range(1, len(deltas) + 1)]
        prices = tuple(_any_price(given, name) for name in names)
        new_deltas = new_reference = None
        if order.route == "floor":
            new_reference = _any_reference(given, f"execution {number}")
            if given.flag(f"execution {number} has deltas"):
                new_deltas = tuple(_any_delta(given, name) for name in names)
        rules.engine.apply(market, Execute(order.id, 1, prices, new_deltas, new_reference))
        executions.append((prices, new_deltas or deltas, new_reference or reference))
    _claim_adjusted(rules, given, market, executions)


def _claim_adjusted(
    rules: Rules,
    given: Given,
    market: Market,
    executions: Sequence[tuple[Sequence[int], Sequence[int], int]],
) -> None:
    """An execution is its prices, its deltas and its reference price."""
    close = _any_dollars(given, "close")
    adjusted, again = (rules.engine.apply(market, Close(close)).outcomes for _ in range(2))
    shapes = [(each.kind, each.id, len(each.prices)) for each in adjusted]
    is_once = shapes == [("adjust", "dac", len(prices)) for prices, _, _ in executions]
    given.claim("each execution once", is_once and not again)
    for outcome, (prices, deltas, reference) in zip(adjusted, executions, strict=False):
        legs = zip(outcome.prices, prices, deltas, strict=False)
        holds = all_of(new == _formula(old, delta, reference, close) for new, old, delta in legs)
        given.claim("by the formula", holds)


def _formula(price: int, delta: int, reference: int, close: int) -> int:
    return price * DOLLAR + delta * (close - reference)


def _any_price(given: Given, name: str) -> int:
    return CENT * given.integer(f"{name} price in cents", least=1)


def _any_delta(given: Given, name: str) -> int:
    return CENT * given.integer(f"{name} delta in hundredths")


def _any_dollars(given: Given, name: str) -> int:
    return DOLLAR * given.integer(f"{name} in dollars", least=1)


def _any_reference(given: Given, name: str) -> int | None:
    return _any_dollars(given, f"{name} reference") if given.flag(f"{name} has reference") else None


def _cboe_market(rules: Rules, given: Given, *requests: Action) -> Market:
    config = Config(ticks=(Band(0, CENT),), dac_band=_any_dollars(given, "band"))
    reset = Reset("cboe-2020", tuple(map(Series, "ABC")), config)
    market: Market = rules.engine.start(reset, _LITERAL)
    for request in requests:
        rules.engine.apply(market, request)
    return market
