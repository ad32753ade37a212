"""Moves for complex orders: their own book, Legging, the COA, and C2's drill-through."""

from bookproof.conformance.generation.moves.waiting import pause, wait
from bookproof.conformance.generation.spread import Spread
from bookproof.conformance.generation.trader import text_of
from bookproof.conformance.generation.walk import Walk
from bookproof.spec.prices import CENT
from bookproof.spec.wire import Wire

_STRATEGIES = (
    {"B": 1, "C": -1},
    {"B": 1, "C": -1},
    {"B": 1, "C": 1},
    {"B": 1, "C": -2},
    {"B": 1, "D": -3},
    {"B": 1, "C": -2, "D": 1},
    {"A": 1, "B": -1},
)


def trade_complex_orders(walk: Walk) -> None:
    """Orders inside the SBBO trade with each other, at once or at the end of a COA."""
    dice, spread = walk.dice, any_spread(walk, away_percent=70)
    price = spread.inside()
    for _ in dice.times(1, 3):
        spread.other.order(dice.between(1, 3), -price - dice.pick(0, 0, 1) * spread.tick)
    for _ in dice.times(1, 2):
        limit = price + dice.pick(-1, 0, 0, 1) * spread.tick
        spread.order(dice.between(1, 5), limit, **_handling(walk))
        _end_any_coa(walk)


def leg_in(walk: Walk) -> None:
    """An order Legs on entry, or rests until the legs' books come to it."""
    dice, spread = walk.dice, any_spread(walk, away_percent=0)
    price = spread.snap(spread.national_offer or 0) + dice.pick(-2, -1, -1, 0, 1) * spread.tick
    spread.order(dice.between(1, 6), price, **_handling(walk))
    _end_any_coa(walk)
    for _ in dice.times(1, 2):
        spread.offer_legs(price + dice.edge() * spread.tick, dice.between(1, 3))


def drill_a_strategy(walk: Walk) -> None:
    """With the class's buffer or the user's own, and with offers around the coming prices."""
    dice, spread = walk.dice, any_spread(walk, away_percent=50)
    buffer, terms = _buffer(walk)
    reference = spread.national_offer or 0

    def beyond(buffers: int) -> int:
        return spread.snap(reference + buffers * buffer) + dice.edge() * spread.tick

    for _ in dice.times(1, 2):
        spread.quote_legs(away_percent=50)
        price = None if walk.may("market", 15) else beyond(dice.pick(1, 2, 2, 3, 4, 7, 7))
        spread.order(dice.between(5, 12), price, **terms, **_handling(walk))
        _end_any_coa(walk)
    for _ in dice.times(1, 5):
        if dice.chance(25):
            spread.other.order(dice.between(1, 2), -beyond(dice.between(1, 3)))
        wait(walk, dice.pick(1, 1, 2))
        if not walk.market.timers:
            break
    if dice.chance(50):
        wait(walk)


def step_back(walk: Walk) -> None:
    """An order that cannot Leg drills beyond an SNBBO of away prices; then the SBBO crosses it."""
    dice, spread = walk.dice, any_spread(walk, away_percent=100)
    maker = spread.makers[0]
    price = maker.passive()
    maker.withdraw()
    maker.quote_away(price)
    buffer, terms = _buffer(walk)
    reference = spread.national_offer or 0
    for _ in dice.times(1, 2):
        limit = spread.snap(reference + dice.between(4, 9) * max(buffer, spread.tick))
        spread.order(dice.between(2, 4), limit, complex_only=True, **terms)
    dice.pick(pause, pause, wait)(walk)
    net = spread.snap(reference)
    spread.offer_legs(net, dice.between(1, 3))
    wait(walk, dice.between(1, 6))
    spread.other.order(1, spread.tick - net)


def any_spread(walk: Walk, away_percent: int) -> Spread:
    spread = Spread(walk, walk.dice.pick(*_STRATEGIES))
    spread.clear_legs()
    spread.quote_legs(away_percent)
    return walk.dice.pick(spread, spread.other)


def _buffer(walk: Walk) -> tuple[int, Wire]:
    """The buffer that will apply, and the terms that ask for it."""
    if walk.dice.chance(65):
        return walk.config.complex_buffer, {}
    own = walk.dice.pick(0, 1, 5, 5, 10, 20) * CENT
    return own, {"buffer": text_of(own)}


def _handling(walk: Walk) -> Wire:
    if walk.may("clock", 25):
        return {"route": "coa"}
    tif = walk.dice.pick("ioc", "fok")
    return {"tif": tif} if walk.may(tif, 20) else {}


def _end_any_coa(walk: Walk) -> None:
    if any(outcome.kind == "auction" for outcome in walk.market.trace.outcomes):
        wait(walk)
