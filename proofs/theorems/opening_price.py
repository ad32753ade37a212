"""C2 Rule 6.11(e)(2): the opening price, and the trade at it."""

from collections.abc import Sequence

from msgspec import structs

from bookproof.proofs.conditions import implies
from bookproof.proofs.theorem import Given, theorem
from bookproof.proofs.theorems.opening_terms import (
    SIGN,
    TICK,
    any_order,
    any_price,
    interest_at,
    queue_of,
    queuing_market,
)
from bookproof.reference_impl.composite import Collar
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.spec.clauses import c2_opening as rule
from bookproof.spec.config import Config
from bookproof.spec.invariants import within_limit
from bookproof.spec.prices import CENT, DOLLAR
from bookproof.spec.requests import Away, Open, Order

import os
MOST_ORDERS = int(os.environ.get("N", 3))
_PRICE_CLAUSES = (
    rule.NO_OPENING_TRADE,
    rule.WITHIN_COLLAR,
    rule.MOST_VOLUME,
    rule.LEAST_IMBALANCE,
    rule.IMBALANCE_SIDE,
    rule.NEAREST_MIDPOINT,
)
_PRICE_CLAIMS = (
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
    *_PRICE_CLAUSES,
    claims=_PRICE_CLAIMS,
    bound=f"up to {MOST_ORDERS} queued orders; one tick of 0.05",
)
def no_tick_in_the_collar_beats_the_opening_price(rules: Rules, given: Given) -> None:
    """The opening price is a tick in the collar. No other tick there trades more or, trading as
    much, leaves a smaller imbalance, and a tie goes to the side of the imbalance or else to the
    midpoint. There is no opening price only if nothing can trade in the collar."""
    count = given.choice("orders", range(MOST_ORDERS + 1))
    orders = [any_order(given, f"order {n + 1}") for n in range(count)]
    market = queuing_market(rules, given, *orders)
    _claim_best_price(rules, given, market, orders, any_price(given, "rival"))


def _claim_best_price(
    rules: Rules, given: Given, market: Market, orders: Sequence[Order], rival: int
) -> None:
    low, high = given.integer("collar low"), given.integer("collar high")
    collar: Collar = rules.composite.Collar(low, high, low + high)
    rival_demand, rival_supply = interest_at(given, "the rival", orders, rival)
    competes = (low <= rival) & (rival <= high)

    trade = rules.opening_price.opening_trade(market, collar, queue_of(market))
    if trade is None:
        nothing_trades = (rival_demand == 0) | (rival_supply == 0)
        given.claim("no trade only if none is possible", implies(competes, nothing_trades))
        return
    price, volume = trade.price, trade.volume
    demand, supply = (
        sum(o.qty for o in orders if o.side == side and within_limit(sign, price, o.price))
        for side, sign in SIGN.items()
    )
    is_tick = (price > 0) & rules.ticks.on_tick(market.config.ticks, price)
    given.claim("a tick in the collar", is_tick & (low <= price) & (price <= high))
    given.claim("the volume is what can trade", (volume > 0) & (volume == min(demand, supply)))
    trades_no_more = (rival_demand <= volume) | (rival_supply <= volume)
    given.claim("most volume", implies(competes, trades_no_more))

    ties = competes & (rival_demand >= volume) & (rival_supply >= volume)
    imbalance, rival_imbalance = demand - supply, rival_demand - rival_supply
    given.claim("least imbalance", implies(ties, _no_nearer_zero(rival_imbalance, imbalance)))
    ties &= rival_imbalance == imbalance
    if imbalance > 0:
        given.claim("highest for a buy imbalance", implies(ties, rival <= price))
    elif imbalance < 0:
        given.claim("lowest for a sell imbalance", implies(ties, rival >= price))
    else:
        is_no_nearer = _no_nearer_zero(2 * rival - low - high, 2 * price - low - high)
        given.claim("nearest the midpoint", implies(ties, is_no_nearer))


def _no_nearer_zero(one: int, other: int) -> bool:
    """abs(one) >= abs(other), as one formula."""
    return ((one >= other) & (one >= -other)) | ((one <= other) & (one <= -other))
