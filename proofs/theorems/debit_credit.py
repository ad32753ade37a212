"""Cboe Rule 5.34(b)(3)(B): the classing of a strategy as a debit or a credit.

Legs are taken in sorted order, which saves most of the paths. The first theorem carries the next
two over to legs in any order.
"""

from collections.abc import Sequence
from datetime import date
from itertools import permutations
from typing import Literal

from msgspec import structs

from bookproof.proofs.conditions import implies
from bookproof.proofs.theorem import Given, theorem
from bookproof.proofs.theorems.debit_credit_terms import (
    LARGEST_RATIO,
    any_leg,
    any_prices,
    any_sorted_legs,
    assume_convex,
    assume_sorted,
    is_worth_no_less,
    worth_of,
)
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.pairing import Option
from bookproof.spec.clauses import cboe_debit_credit as rule
from bookproof.spec.config import Config, StrategyBuffers
from bookproof.spec.prices import CENT
from bookproof.spec.requests import Leg, Order, Reset, Series, Side

_PAIRING = (rule.PAIRS, rule.LONERS, rule.ALL_MUST_AGREE, rule.PAIR_SENSE)
_SOUND = ("a debit is worth at least zero", "a credit is worth at most zero")
_SWAPPED = ("a debit becomes a credit", "a credit becomes a debit", "neither stays neither")
_SIDES: tuple[Side, ...] = ("buy", "sell")
# In order of time.
_EXPIRIES: tuple[tuple[date, Literal["am", "pm"]], ...] = (
    (date(2020, 11, 19), "pm"),
    (date(2020, 11, 20), "am"),
    (date(2020, 11, 20), "pm"),
)


@theorem(
    *_PAIRING,
    rule.BUTTERFLY_SENSE,
    claims=("the same sense", "the same buffer"),
    bound="2 or 3 legs, in any ratio",
)
def the_order_of_the_legs_does_not_matter(rules: Rules, given: Given) -> None:
    """In whatever order the legs are listed, a strategy is classed alike as a debit, a credit or
    neither, and has the same buffer."""
    orders = list(permutations(any_sorted_legs(rules, given, given.choice("legs", (2, 3)))))
    given.claim("the same sense", len(set(map(rules.pairing.strategy_sense, orders))) == 1)
    given.claim("the same buffer", len(set(map(rules.pairing.strategy_kind, orders))) == 1)


@theorem(
    *_PAIRING,
    rule.BUTTERFLY_SENSE,
    claims=(*_SWAPPED, "the same buffer"),
    bound="2 or 3 legs, in any ratio",
)
def reversing_the_sides_swaps_debit_and_credit(rules: Rules, given: Given) -> None:
    """If every bought leg is sold and every sold leg bought, a debit becomes a credit and a
    credit a debit, with the same buffer. A strategy that was neither remains neither."""
    legs = any_sorted_legs(rules, given, given.choice("legs", (2, 3)))
    _claim_swapped(rules, given, legs)
    kind = rules.pairing.strategy_kind
    given.claim("the same buffer", kind(legs) == kind(_reversed(legs)))


@theorem(
    *_PAIRING,
    rule.BUTTERFLY_SENSE,
    claims=_SOUND,
    bound=f"2 or 3 legs, each of ratio {LARGEST_RATIO} at most",
)
def a_debit_strategy_is_worth_at_least_zero(rules: Rules, given: Given) -> None:
    """For any option prices that are non-negative, monotone and convex in strike and
    non-decreasing in expiry, an all-option strategy classed as a debit is worth at least zero,
    and one classed as a credit at most zero."""
    _claim_sound(rules, given, any_sorted_legs(rules, given, given.choice("legs", (2, 3))))


@theorem(
    *_PAIRING,
    claims=(*_SOUND, *_SWAPPED, "the same sense"),
    bound="4 legs of one type and one contract each, 2 bought and then 2 sold",
)
def two_pairs_are_classed_soundly(rules: Rules, given: Given) -> None:
    """Where two bought legs compete for two sold ones, as in a condor, a debit is still worth at
    least zero and a credit at most zero, reversing the sides still swaps them, and it does not
    matter which bought or which sold leg comes first."""
    is_call, signs = given.flag("calls"), (1, 1, -1, -1)
    legs = [any_leg(rules, given, f"leg {n}", is_call, sign) for n, sign in enumerate(signs, 1)]
    assume_sorted(given, legs[:2])
    assume_sorted(given, legs[2:])
    orders = (bought + sold for bought in permutations(legs[:2]) for sold in permutations(legs[2:]))
    senses = set(map(rules.pairing.strategy_sense, orders))
    given.claim("the same sense", len(senses) == 1)
    _claim_swapped(rules, given, legs)
    _claim_sound(rules, given, legs)


@theorem(
    rule.DEBIT_AT_A_CREDIT,
    rule.CREDIT_AT_A_DEBIT,
    rule.VERTICAL,
    rule.CALENDAR,
    rule.DIAGONAL,
    rule.AM_PM,
    claims=("rejected only if mispriced", "accepted only within the buffer"),
    bound="a spread of 2 legs, one to one, among 3 expiries of which 2 share a date",
)
def a_spread_is_rejected_just_beyond_its_buffer(rules: Rules, given: Given) -> None:
    """The engine rejects a limit order for a spread only if, at all such option prices, its price
    is further from its worth than the buffer for its kind. It accepts none that asks a credit
    above that buffer for the better leg, or offers such a debit for the worse one."""
    is_call, side = given.flag("calls"), given.choice("side", _SIDES)
    first_sign, order_sign = (1 if s == "buy" else -1 for s in (given.choice("A", _SIDES), side))
    series, legs, traded = [], [], []
    for name, sign in (("A", first_sign), ("B", -first_sign)):
        strike = given.integer(f"{name} strike", least=1)
        expiry = given.choice(f"{name} expiry", range(len(_EXPIRIES)))
        series.append(Series(name, "call" if is_call else "put", strike, *_EXPIRIES[expiry]))
        legs.append(Leg(name, "buy" if sign > 0 else "sell"))
        traded.append(Option(is_call, strike, expiry, order_sign * sign))
    bought, sold = sorted(traded, key=lambda leg: -leg.contracts)
    given.assume((bought.strike != sold.strike) | (bought.expiry != sold.expiry))
    buffers = StrategyBuffers(
        *(given.integer(f"{kind} buffer", least=0) for kind in StrategyBuffers.__struct_fields__)
    )
    reset = Reset("cboe-2020", tuple(series), Config(debit_credit_buffer=buffers))
    market, price = rules.engine.start(reset), CENT * given.integer("net price in cents")
    rules.engine.apply(market, Order("spread", side, 1, price=price, legs=tuple(legs)))

    if bought.expiry == sold.expiry:
        buffer = buffers.vertical
    else:
        buffer = buffers.calendar if bought.strike == sold.strike else buffers.diagonal
    paid = order_sign * price
    if "spread" in market.live:
        given.claim(
            "accepted only within the buffer",
            implies(is_worth_no_less(bought, sold), paid >= -buffer)
            & implies(is_worth_no_less(sold, bought), paid <= buffer),
        )
    else:
        error = paid - worth_of(given, traded, any_prices(given, traded))
        given.claim("rejected only if mispriced", (error > buffer) | (error < -buffer))


def _claim_sound(rules: Rules, given: Given, legs: Sequence[Option]) -> None:
    sense = rules.pairing.strategy_sense(legs).name
    if sense == "NEITHER":
        return
    prices = any_prices(given, legs)
    # Convexity is not linear and only a butterfly needs it, so the rest is proved without it.
    if rules.pairing.strategy_kind(legs) == "butterfly":
        assume_convex(given, legs, prices)
    worth = worth_of(given, legs, prices)
    if sense == "DEBIT":
        given.claim("a debit is worth at least zero", worth >= 0)
    else:
        given.claim("a credit is worth at most zero", worth <= 0)


def _claim_swapped(rules: Rules, given: Given, legs: Sequence[Option]) -> None:
    before, after = (rules.pairing.strategy_sense(each).name for each in (legs, _reversed(legs)))
    if before == "DEBIT":
        given.claim("a debit becomes a credit", after == "CREDIT")
    elif before == "CREDIT":
        given.claim("a credit becomes a debit", after == "DEBIT")
    else:
        given.claim("neither stays neither", after == "NEITHER")


def _reversed(legs: Sequence[Option]) -> list[Option]:
    return [structs.replace(leg, contracts=-leg.contracts) for leg in legs]
