"""Any option legs, and any prices for them that leave no arbitrage."""

from collections.abc import Sequence
from itertools import pairwise, permutations

from bookproof.proofs.conditions import all_of, any_of, implies
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.pairing import Option

# A leg's worth is its contracts times its price. A case for each ratio keeps that linear.
LARGEST_RATIO = 4


def any_leg(rules: Rules, given: Given, name: str, is_call: bool, contracts: int) -> Option:
    strike, expiry = given.integer(f"{name} strike", least=1), given.integer(f"{name} expiry")
    leg: Option = rules.pairing.Option(is_call, strike, expiry, contracts)
    return leg


def any_sorted_legs(rules: Rules, given: Given, count: int) -> list[Option]:
    """Calls and then puts, each by strike and then expiry. Any legs can be put in this order."""
    calls = given.choice("calls", range(count + 1))
    legs = []
    for number in range(1, count + 1):
        name = f"leg {number}"
        ratio = given.integer(f"{name} ratio", least=1)
        contracts = ratio if given.flag(f"{name} is bought") else -ratio
        legs.append(any_leg(rules, given, name, number <= calls, contracts))
    assume_sorted(given, legs)
    return legs


def assume_sorted(given: Given, legs: Sequence[Option]) -> None:
    for one, other in pairwise(legs):
        if one.is_call == other.is_call:
            given.assume(one.strike <= other.strike)
            given.assume((one.strike < other.strike) | (one.expiry <= other.expiry))


def any_prices(given: Given, legs: Sequence[Option]) -> list[int]:
    """No price is negative. A call loses nothing by a lower strike, a put by a higher one, and
    neither by a later expiry."""
    prices = [given.integer(f"leg {n} price", least=0) for n in range(1, len(legs) + 1)]
    for (one, price), (other, other_price) in permutations(zip(legs, prices, strict=True), 2):
        if one.is_call == other.is_call:
            given.assume(implies(is_worth_no_less(one, other), price >= other_price))
    return prices


def is_worth_no_less(one: Option, other: Option) -> bool:
    by_strike = one.strike <= other.strike if one.is_call else one.strike >= other.strike
    return by_strike & (one.expiry >= other.expiry)


def assume_convex(given: Given, legs: Sequence[Option], prices: Sequence[int]) -> None:
    """Over three legs of one type and expiry, the slope of price against strike does not fall."""
    priced = zip(legs, prices, strict=True)
    for (low, at_low), (middle, at_middle), (high, at_high) in permutations(priced, 3):
        if all_of(
            (a.is_call == b.is_call) & (a.expiry == b.expiry) & (a.strike < b.strike)
            for a, b in pairwise((low, middle, high))
        ):
            run_below = _named(given, "lower strike gap", middle.strike - low.strike)
            run_above = _named(given, "upper strike gap", high.strike - middle.strike)
            rise_below = _named(given, "lower price gap", at_middle - at_low)
            rise_above = _named(given, "upper price gap", at_high - at_middle)
            given.assume(rise_below * run_above <= rise_above * run_below)


def worth_of(given: Given, legs: Sequence[Option], prices: Sequence[int]) -> int:
    """What the legs cost at the prices, given that no ratio is above `LARGEST_RATIO`."""
    worth = 0
    for number, (leg, price) in enumerate(zip(legs, prices, strict=True), 1):
        part, sign = given.integer(f"leg {number} worth"), 1 if leg.contracts > 0 else -1
        counts = (sign * ratio for ratio in range(1, LARGEST_RATIO + 1))
        given.assume(any_of((leg.contracts == n) & (part == n * price) for n in counts))
        worth += part
    return worth


def _named(given: Given, name: str, value: int) -> int:
    """An unknown equal to the value. Solvers do far better with a product of two unknowns."""
    unknown = given.integer(name)
    given.assume(unknown == value)
    return unknown
