"""Cboe Rule 5.34(b)(1) and (3)(B): what kind of strategy some option legs make, and whether it
is a debit or a credit."""

from collections.abc import Sequence
from enum import Enum

from msgspec import Struct


class Sense(Enum):
    DEBIT = 1
    NEITHER = 0
    CREDIT = -1


class Option(Struct, frozen=True):
    """A leg as the order trades it: `contracts` is negative if it is sold."""

    is_call: bool
    strike: int
    expiry: int
    contracts: int

    @property
    def depth(self) -> int:
        """Higher for the strike that is worth more."""
        return -self.strike if self.is_call else self.strike


def strategy_kind(legs: Sequence[Option]) -> str:
    """The name of the buffer that applies."""
    if len(legs) == 2:
        one, other = legs
        if one.is_call == other.is_call and one.contracts == -other.contracts:
            if one.expiry == other.expiry:
                return "vertical"
            return "calendar" if one.strike == other.strike else "diagonal"
    return "other" if butterfly_sense(legs) is Sense.NEITHER else "butterfly"


def strategy_sense(legs: Sequence[Option]) -> Sense:
    """(3)(B)(iii): all pairs and loners are debits just when every sold contract can be paired
    with a bought one that is worth no less. The loners are then all bought."""
    butterfly = butterfly_sense(legs)
    if butterfly is not Sense.NEITHER:
        return butterfly
    bought = [leg for leg in legs if leg.contracts > 0]
    sold = [leg for leg in legs if leg.contracts < 0]
    if can_pair_all(sold, bought):
        return Sense.DEBIT
    return Sense.CREDIT if can_pair_all(bought, sold) else Sense.NEITHER


def butterfly_sense(legs: Sequence[Option]) -> Sense:
    if len(legs) != 3:
        return Sense.NEITHER
    far, body, near = sorted(legs, key=lambda leg: leg.depth)
    one_kind = all(leg.is_call == body.is_call and leg.expiry == body.expiry for leg in legs)
    in_ratio = far.contracts == near.contracts and body.contracts == -2 * far.contracts
    has_three_strikes = far.depth < body.depth < near.depth
    if one_kind and in_ratio and has_three_strikes and 2 * body.depth <= far.depth + near.depth:
        return Sense.DEBIT if far.contracts > 0 else Sense.CREDIT
    return Sense.NEITHER


def outranks(leg: Option, other: Option) -> bool:
    """Whether the two form a pair in which `leg` cannot be worth less."""
    if leg.is_call != other.is_call or leg.depth < other.depth or leg.expiry < other.expiry:
        return False
    return leg.depth > other.depth or leg.expiry > other.expiry


def can_pair_all(lesser: Sequence[Option], greater: Sequence[Option]) -> bool:
    """Whether each contract of `lesser` can have its own contract of `greater` that outranks it.

    The latest expiries have the fewest partners, so they choose first, and each takes the least
    valuable strike that will do, at its earliest expiry. No other order of choosing pairs more.
    """
    partners = sorted(greater, key=lambda leg: (leg.depth, leg.expiry))
    spare = [abs(leg.contracts) for leg in partners]
    for leg in sorted(lesser, key=lambda leg: -leg.expiry):
        needed = abs(leg.contracts)
        for index, partner in enumerate(partners):
            if outranks(partner, leg):
                taken = min(needed, spare[index])
                spare[index] -= taken
                needed -= taken
        if needed > 0:
            return False
    return True
