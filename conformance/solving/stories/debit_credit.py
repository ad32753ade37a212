"""Cboe's debit/credit checks. Strikes are unknowns too, so the solver sorts out the strategies."""

from datetime import date
from typing import Literal

from msgspec import structs

from bookproof.conformance.solving.spread import legs_of
from bookproof.conformance.solving.stage import Stage
from bookproof.conformance.solving.telling import Topic, both
from bookproof.spec.prices import DOLLAR
from bookproof.spec.requests import STOCK, Leg, Series

TOPIC = Topic("debit-credit", "cboe-2020")

_EXPIRIES = {"jan": date(2021, 1, 15), "feb": date(2021, 2, 19), "mar": date(2021, 3, 19)}
# No two strategies share a buffer, and the tables rank them differently.
_BUFFERS = (
    None,
    {"vertical": "0.30", "calendar": "0.02", "diagonal": "0.11", "butterfly": "0.07", "other": "0"},
    {"vertical": "0", "calendar": "0.45", "diagonal": "0.04", "butterfly": "0.60", "other": "0.12"},
)


def _list(stage: Stage, strategy: str) -> tuple[Leg, ...]:
    """List the series of legs such as `+1 jan 100 call am`. A strike `95-105` is an unknown."""
    stage.series, names, ratios = [], [], []
    for name, leg in zip("ABCD", strategy.split(", "), strict=False):
        ratio, month, *terms = leg.split()
        ratios.append(int(ratio))
        names.append(STOCK if month == STOCK else name)
        if terms:
            low, _, high = terms[0].partition("-")
            strike = int(low) * DOLLAR
            if high:
                strike = stage.number(strike, int(high) * DOLLAR, 5 * DOLLAR)
            kind: Literal["call", "put"] = "call" if "call" in terms else "put"
            series = Series(name, kind, strike, _EXPIRIES[month], "am" if "am" in terms else "pm")
            stage.series.append(series)
    return legs_of(tuple(ratios), tuple(names))


def _beyond_every_buffer(stage: Stage) -> int:
    tick = stage.config.complex_tick
    largest: int = max(structs.astuple(stage.config.debit_credit_buffer))
    return (largest // tick + 2) * tick


def _any_net_price(stage: Stage) -> int:
    far = _beyond_every_buffer(stage)
    return stage.number(-far, far, stage.config.complex_tick)


_CLASSED = (
    "+1 jan 100 call, -1 jan 105 call",
    "+1 jan 100 put, -1 jan 105 put",
    "-1 jan 100 call, +1 feb 100 call",
    "-1 feb 100 put, +1 jan 100 put",
    "+1 feb 95 call, -1 jan 100 call",
    "+1 jan 95 put, -1 mar 100 put",
    "+1 jan 95 call, -2 jan 100 call, +1 jan 105 call",
    "+2 jan 100 put, -1 jan 95 put, -1 jan 105 put",
    "+1 jan 100 call, -1 jan 100 call am",
    "+1 jan 100 put am, -1 jan 105 put",
    "+1 feb 100 call am, -1 jan 100 call",
    "+1 jan 100 call, +1 jan 100 put",
    "+2 jan 100 call, -1 jan 105 call",
    "-3 feb 105 put, +2 jan 100 put",
    "+1 jan 90 put, -1 jan 95 put, -1 jan 105 call, +1 jan 110 call",
    "+1 jan 100 call, -1 jan 105 call, +1 feb 90 put",
    "+1 stock, -1 jan 100 call",
    "+2 jan 100 call, -1 stock",
    "+1 jan 95 put, +1 stock, -1 jan 105 call",
)


@TOPIC.story(
    strategy=both(*_CLASSED),
    debit_credit_buffer=_BUFFERS,
    tif=("day", "gtc", "day", "gtd", "day"),
    route=("book", "book", "aim", "book", "coa", "book", "book"),
)
def net_price_limit(stage: Stage, strategy: str, tif: str, route: str) -> None:
    legs = _list(stage, strategy)
    stage.ours(2, _any_net_price(stage), legs=legs, tif=tif, route=route)


@TOPIC.story(strategy=_CLASSED[:8], sides=("sell", "buy"), tif=both("ioc", "fok"))
def immediate_credit_order(stage: Stage, strategy: str, tif: str) -> None:
    """It is cancelled either way, unless there is something to trade with."""
    legs = _list(stage, strategy)
    stage.theirs(2, 0, legs=legs)
    far = stage.sign * _beyond_every_buffer(stage)
    stage.ours(2, stage.number(0, far, stage.config.complex_tick), legs=legs, tif=tif)


@TOPIC.story(
    strategy=(
        "+1 feb 95-105 call, -1 jan 100 call",
        "+1 feb 95-105 put, -1 jan 100 put",
        "+1 jan 95-105 call am, -1 jan 100 call",
        "-1 jan 95-105 put am, +1 jan 100 put",
        "+1 jan 90 call, -2 jan 95-105 call, +1 jan 110 call",
        "+1 jan 90 put, -2 jan 95-105 put, +1 jan 110 put",
        "-2 jan 95-105 put, +1 jan 110 put, +1 jan 90 put",
        "-1 jan 110 call, +2 jan 95-105 call, -1 jan 90 call",
        "+1 jan 90 call, -2 jan 100 call, +1 feb 95-110 call",
        "+1 jan 90 call, -2 jan 100 call, +1 jan 105-115 put",
        "+1 jan 90 call, -3 jan 95-105 call, +2 jan 110 call",
        "+2 feb 95-105 put, -1 jan 100 put",
        "+1 feb 95-105 call, -2 jan 100 call",
        "+1 jan 95-105 call, -1 jan 100 put",
        "+1 feb 95-105 call, -1 jan 100 call, +1 feb 95-105 put, -1 jan 100 put",
        "+1 mar 85-105 call, +1 feb 95 call, -1 feb 100 call, -1 jan 110 call",
        "+2 mar 100-115 put, -1 feb 105 put, -1 jan 110 put",
        "+1 jan 90 call, -1 jan 95 call, -1 jan 100 call, +1 jan 105-110 call",
    ),
    debit_credit_buffer=_BUFFERS,
)
def strikes_decide(stage: Stage, strategy: str) -> None:
    """A large debit and a large credit show which of them, if either, the strategy is."""
    legs, far = _list(stage, strategy), _beyond_every_buffer(stage)
    stage.ours(1, far, legs=legs)
    stage.ours(2, -far, legs=legs)


@TOPIC.story(
    strategy=(
        "+1 feb 95-100 call, -1 jan 100 call",
        "+1 jan 100-105 put am, -1 jan 105 put",
        "+1 jan 90 call, -2 jan 95-100 call, +1 jan 110 call",
    ),
    debit_credit_buffer=_BUFFERS,
)
def strikes_choose_the_buffer(stage: Stage, strategy: str) -> None:
    stage.ours(3, _any_net_price(stage), legs=_list(stage, strategy))


@TOPIC.story(strategy=_CLASSED[:4], complex_tick=("0.05",), debit_credit_buffer=_BUFFERS[1:])
def buffer_off_the_tick(stage: Stage, strategy: str) -> None:
    stage.ours(1, _any_net_price(stage), legs=_list(stage, strategy))


@TOPIC.story(
    strategy=(*both(*_CLASSED[:6]), _CLASSED[9], _CLASSED[8]),
    debit_credit_buffer=_BUFFERS,
    tif=("day", "day", "ioc", "fok", "gtc"),
)
def market_order_at_a_debit(stage: Stage, strategy: str, tif: str) -> None:
    """One unit Legs at even money, and two more at a debit."""
    legs = _list(stage, strategy)
    paid, received = sorted(legs, key=lambda leg: leg.side != stage.side)
    dearest = stage.on_tick(stage.base + _beyond_every_buffer(stage))
    stage.order("buy", 5, stage.base, series=received.series)
    stage.order("sell", 1, stage.base, series=paid.series)
    stage.order("sell", 2, stage.between(stage.base + 1, dearest), series=paid.series)
    stage.ours(3, None, legs=legs, tif=tif)


@TOPIC.story(
    strategy=(
        "+3 jan 100 call, -1 jan 105 call",
        "+4 jan 100 call, -1 jan 105 call",
        "+2 jan 100 put, -7 jan 105 put",
        "+2 jan 100 put, -5 jan 105 put",
        "+1 jan 100 put, -4 jan 105 put",
        "+1 jan 95 put, +2 jan 100 put, +4 jan 105 call",
        "+1 stock, -2 jan 105 call, +3 jan 95 put",
    ),
    route=("book", "book", "aim", "coa", "floor", "sam", "book"),
)
def wide_ratio(stage: Stage, strategy: str, route: str) -> None:
    stage.ours(2, _any_net_price(stage), legs=_list(stage, strategy), route=route, tif="day")
