"""C2 Rule 6.11(e)(2): no tick in the collar is a better opening price.

The rival is one more unknown, so each claim about it holds for every tick of a collar of any
width. The three theorems make the same claims: the fewer the orders, the less else is bounded.
"""

from collections.abc import Sequence

from bookproof.proofs.conditions import all_of, any_of, implies
from bookproof.proofs.theorem import Given, theorem
from bookproof.proofs.theorems.opening_terms import SIDES, SIGN, c2_market, interest_at, queue_of
from bookproof.reference_impl.copies import Rules
from bookproof.spec.clauses import c2_opening as rule
from bookproof.spec.config import Band, Bands
from bookproof.spec.invariants import within_limit
from bookproof.spec.requests import Order, Side
from bookproof.spec.silences import Silence

_EVERY_UNIT = (Band(0, 1),)
_PENNY_CLASS_IN_CENTS = (Band(0, 1), Band(300, 5))
_CLAUSES = (
    rule.NO_OPENING_TRADE,
    rule.WITHIN_COLLAR,
    rule.MOST_VOLUME,
    rule.LEAST_IMBALANCE,
    rule.IMBALANCE_SIDE,
    rule.NEAREST_MIDPOINT,
)
_CLAIMS = (
    "no trade only if none is possible",
    "a tick in the collar",
    "the volume is what can trade",
    "most volume",
    "least imbalance",
    "highest for a buy imbalance",
    "lowest for a sell imbalance",
    "nearest the midpoint",
)


@theorem(
    *_CLAUSES,
    claims=_CLAIMS,
    bound="3 market or limit orders, of which the buys arrive first; one tick size; a collar "
    "that starts above the lowest tick",
)
def no_tick_in_the_collar_beats_the_opening_price(rules: Rules, given: Given) -> None:
    """The opening price is a tick in the collar. No other tick there trades more or, trading as
    much, leaves a smaller imbalance, and a tie goes to the side of the imbalance or else to the
    midpoint. There is no opening price only if nothing can trade in the collar."""
    sides: tuple[Side, ...] = ("buy", given.choice("order 2 side", SIDES), "sell")
    orders = [_any_order(given, _EVERY_UNIT, n, side) for n, side in enumerate(sides, 1)]
    _claim_best_price(rules, given, _EVERY_UNIT, orders, given.integer("collar low", least=2))


@theorem(
    *_CLAUSES,
    claims=_CLAIMS,
    bound="a buy and a sell, market or limit; prices in cents, with ticks of 1 below 300, then 5",
)
def the_opening_price_is_best_across_a_change_of_tick(rules: Rules, given: Given) -> None:
    """The opening price is the best tick in the collar even where the tick size changes within
    it, or the collar ends off the tick, reaches below zero or holds no tick at all."""
    orders = [_any_order(given, _PENNY_CLASS_IN_CENTS, n, side) for n, side in enumerate(SIDES, 1)]
    _claim_best_price(rules, given, _PENNY_CLASS_IN_CENTS, orders, given.integer("collar low"))


@theorem(
    *_CLAUSES,
    claims=(*_CLAIMS, "unjudged only if imbalances of both signs tie"),
    bound="2 limit buys and then 2 limit sells, each pair in rising order of price, strictly "
    "inside the collar; one tick size",
)
def the_opening_price_is_best_where_opposite_imbalances_tie(rules: Rules, given: Given) -> None:
    """With two orders a side, a buy imbalance at one price can tie with a sell imbalance at the
    next, and the text does not choose between them. The opening price still has the most volume
    and the least imbalance, and the tie-break is left unjudged in no other case."""
    low, high = given.integer("collar low", least=2), given.integer("collar high")
    orders = []
    for side in SIDES:
        limit = low + 1
        for name in (f"{side} 1", f"{side} 2"):
            limit = given.integer(f"{name} limit", least=limit, most=high - 1)
            orders.append(Order(name, side, given.integer(f"{name} qty", least=1), "A", limit))
    _claim_best_price(rules, given, _EVERY_UNIT, orders, low)


def _any_tick(given: Given, ticks: Bands, name: str) -> int:
    price = given.integer(name, least=1)
    for band in ticks[1:]:
        multiple = band.value * given.integer(f"{name} in ticks of {band.value}")
        given.assume(implies(price >= band.start, price == multiple))
    return price


def _any_order(given: Given, ticks: Bands, number: int, side: Side) -> Order:
    name = f"order {number}"
    limit = _any_tick(given, ticks, f"{name} limit") if given.flag(f"has {name} limit") else None
    return Order(name, side, given.integer(f"{name} qty", least=1), "A", limit)


def _claim_best_price(
    rules: Rules, given: Given, ticks: Bands, orders: Sequence[Order], low: int
) -> None:
    market = c2_market(rules, given, *orders, ticks=ticks)
    high, rival = given.integer("collar high"), _any_tick(given, ticks, "rival")
    collar = rules.composite.Collar(low, high, low + high)
    trade = rules.opening_price.opening_trade(market, collar, queue_of(market))

    competes = (low <= rival) & (rival <= high)
    rival_demand, rival_supply = interest_at(given, "the rival", orders, rival)
    if trade is None:
        nothing_trades = (rival_demand == 0) | (rival_supply == 0)
        given.claim("no trade only if none is possible", implies(competes, nothing_trades))
        return
    price, volume = trade.price, trade.volume
    demand, supply = (
        sum(o.qty for o in orders if o.side == side and within_limit(sign, price, o.price))
        for side, sign in SIGN.items()
    )
    given.claim("a tick in the collar", _is_tick(ticks, price) & (low <= price) & (price <= high))
    given.claim("the volume is what can trade", (volume > 0) & (volume == min(demand, supply)))
    trades_no_more = (rival_demand <= volume) | (rival_supply <= volume)
    given.claim("most volume", implies(competes, trades_no_more))

    ties = competes & (rival_demand >= volume) & (rival_supply >= volume)
    imbalance, rival_imbalance = demand - supply, rival_demand - rival_supply
    given.claim("least imbalance", implies(ties, _no_nearer_zero(rival_imbalance, imbalance)))
    ties &= _no_nearer_zero(imbalance, rival_imbalance)
    if Silence.MIXED_IMBALANCE in market.trace.silences:
        given.claim(
            "unjudged only if imbalances of both signs tie",
            _some_limit_has(given, orders, supply, demand) & (imbalance != 0),
        )
    elif imbalance > 0:
        given.claim("highest for a buy imbalance", implies(ties, rival <= price))
    elif imbalance < 0:
        given.claim("lowest for a sell imbalance", implies(ties, rival >= price))
    else:
        is_no_nearer = _no_nearer_zero(2 * rival - low - high, 2 * price - low - high)
        given.claim("nearest the midpoint", implies(ties, is_no_nearer))


def _some_limit_has(given: Given, orders: Sequence[Order], demand: int, supply: int) -> bool:
    interests = [interest_at(given, o.id, orders, o.price) for o in orders if o.price is not None]
    return any_of((buys == demand) & (sells == supply) for buys, sells in interests)


def _is_tick(ticks: Bands, price: int) -> bool:
    """Each tick size is a multiple of those below it, so every band that has begun applies."""
    return (price > 0) & all_of(implies(price >= b.start, price % b.value == 0) for b in ticks)


def _no_nearer_zero(one: int, other: int) -> bool:
    """abs(one) >= abs(other), as one formula."""
    return ((one >= other) & (one >= -other)) | ((one <= other) & (one <= -other))
