"""Moves for Cboe's debit/credit checks. The series are those that `setups` lists."""

from bookproof.conformance.generation.spread import Ratios, Spread
from bookproof.conformance.generation.walk import Walk
from bookproof.spec.requests import STOCK

# Each with the name of the buffer that usually applies to it.
_SHAPES: tuple[tuple[str, Ratios], ...] = (
    ("vertical", {"B": 1, "C": -1}),
    ("calendar", {"E": 1, "C": -1}),
    ("diagonal", {"F": 1, "C": -1}),
    ("calendar", {"C": 1, "G": -1}),
    ("butterfly", {"B": 1, "C": -2, "D": 1}),
    ("other", {"C": 1, "H": 1}),
    ("other", {"B": 2, "C": -1}),
    ("other", {"B": 1, "C": -1, "E": 1, "D": -1}),
    ("other", {"C": -1, STOCK: 1}),
)


def price_at_the_buffer(walk: Walk) -> None:
    """Limit orders whose net price has the wrong sign by the buffer, or by a tick more or less."""
    dice = walk.dice
    for _ in dice.times(4, 7):
        kind, ratios = dice.pick(*_SHAPES) if dice.chance(75) else ("other", _any_legs(walk))
        spread = Spread(walk, ratios)
        spread = dice.pick(spread, spread.other)
        size = spread.snap(_buffer(walk, kind)) + dice.pick(-1, 0, 0, 1, 1, 9) * spread.tick
        for sign in dice.pick((1,), (-1,), (1, -1)):
            # One that rests shows that it was accepted, which a cancelled IOC would not.
            order = spread.order(dice.between(1, 3), sign * size)
            if order in walk.market.live:
                walk.cancel(order)


def sell_at_market(walk: Walk) -> None:
    """A market order Legs at net prices on both sides of the buffer."""
    dice = walk.dice
    kind, ratios = dice.pick(*(shape for shape in _SHAPES if STOCK not in shape[1]))
    spread = Spread(walk, ratios)
    spread = dice.pick(spread, spread.other)
    spread.clear_legs()
    for ticks in dice.pick((1, 0), (1, -1), (0,), (1,), (5, -5)):
        spread.offer_legs(_buffer(walk, kind) + ticks * spread.tick, dice.between(1, 2))
    spread.order(dice.between(2, 5), None)


def _buffer(walk: Walk, kind: str) -> int:
    buffer: int = getattr(walk.config.debit_credit_buffer, kind)
    return buffer


def _any_legs(walk: Walk) -> Ratios:
    """The first ratio is 1, which keeps them in lowest terms. A 4 is too wide to trade here."""
    dice = walk.dice
    first, *rest = dice.sample("ABCDEFH", dice.between(2, 6))
    return {first: 1} | {series: dice.pick(1, 1, 1, -1, -1, -1, 2, -2, 3, -4) for series in rest}
