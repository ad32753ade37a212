"""Delta-Adjusted at Close orders: which are accepted, their terms, and their adjustment."""

from datetime import date
from typing import Any

from msgspec import structs

from bookproof.conformance.solving.spread import legs_of
from bookproof.conformance.solving.stage import Stage
from bookproof.conformance.solving.telling import Topic, both
from bookproof.spec.prices import CENT, DOLLAR, parse_price
from bookproof.spec.requests import Close, Dac, Execute, Series, Underlying

TOPIC = Topic("dac", "cboe-2020")

_UNDERLYING = 100 * DOLLAR
_EXPIRY = date(2021, 1, 15)


def _deltas(text: str) -> tuple[int, ...]:
    return tuple(map(parse_price, text.split()))


class _Trade:
    """A DAC order in one series or, with more deltas, in a spread. A negative delta is a put's."""

    def __init__(self, stage: Stage, deltas: str, ratios: tuple[int, ...] = (1, -1, 1)) -> None:
        self._stage, self.deltas = stage, _deltas(deltas)
        self._ratios = ratios[: len(self.deltas)] if len(self.deltas) > 1 else (1,)
        stage.series = [
            Series(name, "put" if delta < 0 else "call", _UNDERLYING + step * DOLLAR, _EXPIRY)
            for name, delta, step in zip(
                "ABC", self.deltas, (0, -5, -10) if self.deltas[0] < 0 else (0, 5, 10), strict=False
            )
        ]
        premiums = (stage.base, 2 * stage.base // 5, stage.base // 6)
        self.prices = tuple(map(stage.on_tick, premiums[: len(self.deltas)]))
        self.net = sum(r * p for r, p in zip(self._ratios, self.prices, strict=True))
        stage.send(Underlying(_UNDERLYING))

    def order(self, route: str, reference: int | None = None, stated: int = 3, **terms: Any) -> str:
        """Only the first `stated` deltas are on the order."""
        deltas = [delta if n < stated else None for n, delta in enumerate(self.deltas)]
        price, dac = self.net, Dac(deltas[0], reference)
        if len(deltas) > 1:
            legs = zip(legs_of(self._ratios), deltas, strict=True)
            terms["legs"] = tuple(structs.replace(leg, delta=delta) for leg, delta in legs)
            tick = self._stage.config.complex_tick
            price += self._stage.sign * (-self._stage.sign * price % tick)
            dac = Dac(None, reference)
        terms = {"tif": "day", "price": price, "dac": dac, "route": route, **terms}
        return self._stage.ours(5, **terms)


def _any_close(stage: Stage, dollars: int, step: int = CENT) -> Close:
    return Close(stage.number(_UNDERLYING - dollars * DOLLAR, _UNDERLYING + dollars * DOLLAR, step))


@TOPIC.story(
    deltas=("0.40", "-0.25", "1", "0.4321", "-1", "0.50", "-0.35", "0.60 0.25", "-0.50 -0.20"),
    route=("aim", "sam", "floor"),
    base=("1.20", "2.10", "1.65", "4.50", "0.45"),
    readings=(None, None, None, None, {"dac-floor": "formula"}),
)
def adjustment(stage: Stage, deltas: str, route: str) -> None:
    trade = _Trade(stage, deltas)
    order = trade.order(route, _UNDERLYING)
    stage.send(Execute(order, 5, trade.prices), _any_close(stage, 12))


@TOPIC.story(
    deltas=("0.4321", "-0.1275", "0.35", "-0.0625"),
    readings=both({"dac-rounding": "0.0001"}, {"dac-rounding": "0.01"}),
)
def rounding(stage: Stage, deltas: str) -> None:
    trade = _Trade(stage, deltas)
    stage.send(Execute(trade.order("aim"), 5, trade.prices), _any_close(stage, 1))


@TOPIC.story(
    deltas=("0.50 0.25", "-0.50 -0.25", "0.75 0.50 0.25", "0.50 -0.25"),
    ratios=((1, -2), (2, -3), (1, -2, 1), (1, 1)),
    route=("sam", "floor", "aim", "floor"),
)
def leg_by_leg(stage: Stage, deltas: str, ratios: tuple[int, ...], route: str) -> None:
    trade = _Trade(stage, deltas, ratios)
    order = trade.order(route, _UNDERLYING + min(stage.config.dac_band, 20 * CENT))
    stage.send(Execute(order, 3, trade.prices), _any_close(stage, 4, 20 * CENT))


@TOPIC.story(
    deltas=("0.50", "-0.25", "0.50 0.25"),
    route=("aim", "floor", "coa", "sam", "aim", "floor"),
    dac_band=(None, "0.25", "2.50", "0"),
)
def reference_near_the_underlying(stage: Stage, deltas: str, route: str) -> None:
    trade, moved = _Trade(stage, deltas), _UNDERLYING + 3 * DOLLAR
    stage.send(Underlying(moved))
    far = min(stage.config.dac_band + 2 * CENT, moved - CENT)
    trade.order(route, stage.number(moved - far, moved + far, CENT))


@TOPIC.story(deltas=both("0.50", "-0.50 -0.25"), is_stated=(False, True, True, False))
def reference_is_fixed_on_entry(stage: Stage, deltas: str, is_stated: bool) -> None:
    trade = _Trade(stage, deltas)
    stated = _UNDERLYING - min(stage.config.dac_band, 40 * CENT)
    order = trade.order("aim", stated if is_stated else None)
    stage.send(Underlying(_UNDERLYING + 2 * DOLLAR))
    stage.send(Execute(order, stage.number(4, 5), trade.prices), Close(_UNDERLYING + DOLLAR))


@TOPIC.story(
    deltas=("0.50", "-0.50", "0.50 0.25"),
    agreed=both("deltas", "reference", "deltas reference"),
    stated=(3, 3, 3, 3, 0, 0),
)
def floor_terms(stage: Stage, deltas: str, agreed: str, stated: int) -> None:
    """The second execution goes back to the order's own terms, if it has any."""
    trade = _Trade(stage, deltas)
    order = trade.order("floor", _UNDERLYING if stated else None, stated)
    final = tuple(4 * delta // 5 for delta in trade.deltas) if "deltas" in agreed else None
    reference = _UNDERLYING + 3 * DOLLAR // 2 if "reference" in agreed else None
    stage.send(Execute(order, stage.number(3, 5), trade.prices, final, reference))
    if stated:
        stage.send(Execute(order, 1, trade.prices))
    stage.send(Close(_UNDERLYING + DOLLAR // 2))


_INSTRUCTIONS: tuple[dict[str, Any], ...] = (
    {"route": "book"},
    {"route": "book", "tif": "ioc"},
    {"route": "aim", "all_sessions": True},
    {"route": "floor", "all_sessions": True},
    {"route": "aim", "bulk": True, "capacity": "M"},
    {"route": "floor", "tif": "gtc"},
    {"route": "floor", "tif": "gtd"},
    {"route": "floor", "tif": "ioc"},
    {"route": "sam", "tif": "ioc"},
    {"route": "aim", "tif": "gtc"},
    {"route": "aim", "price": None},
    {"route": "floor", "price": None},
    {"route": "sam", "stated": 0},
    {"route": "aim", "stated": 1},
    {"route": "floor", "stated": 0},
)


@TOPIC.story(terms=_INSTRUCTIONS * 2, deltas=("0.50", "-0.50 -0.25"), sides=both("buy", "sell"))
def instructions(stage: Stage, terms: dict[str, Any], deltas: str) -> None:
    _Trade(stage, deltas).order(**terms)


@TOPIC.story(
    flex=("standard", "percent-strike", "asian", "cliquet") * 4,
    route=(*["floor"] * 4, *["aim"] * 4),
    deltas=(*["0.50"] * 8, *["0.50 0.25"] * 8),
    sides=("buy", "sell", "buy"),
)
def flex_series(stage: Stage, flex: str, route: str, deltas: str) -> None:
    """In a spread, only one leg is of the special kind."""
    trade = _Trade(stage, deltas)
    stage.series = [
        structs.replace(series, flex=flex if index == stage.row % len(stage.series) else "standard")
        for index, series in enumerate(stage.series)
    ]
    order = trade.order(route, _UNDERLYING)
    if route != "floor" or flex == "standard":
        stage.send(Execute(order, 5, trade.prices), Close(_UNDERLYING + DOLLAR))


@TOPIC.story(deltas=("0.50", "0.50 0.25"), route=("aim", "coa", "floor"))
def outside_regular_hours(stage: Stage, deltas: str, route: str) -> None:
    stage.start["session"] = "gth"
    _Trade(stage, deltas).order(route)


@TOPIC.story(deltas=("0.50 0.25", "-0.60 -0.20"), by_legging=both(True, False))
def coa_never_rests(stage: Stage, deltas: str, by_legging: bool) -> None:
    trade = _Trade(stage, deltas, (1, -1))
    size = stage.number(4, 6)
    if by_legging:
        stage.theirs(size, trade.prices[0], series="A")
        stage.ours(9, trade.prices[1], series="B")
    else:
        stage.theirs(size, trade.net - trade.net % stage.config.complex_tick, legs=legs_of((1, -1)))
    trade.order("coa")
    stage.wait(0, ms=stage.config.coa_ms)
    stage.send(Close(_UNDERLYING + DOLLAR))


@TOPIC.story(deltas=("0.50", "-0.50 -0.25"))
def each_execution_has_its_own_terms(stage: Stage, deltas: str) -> None:
    trade, moved = _Trade(stage, deltas), _UNDERLYING + 2 * DOLLAR
    stage.send(Execute(trade.order("aim"), 5, trade.prices), Underlying(moved))
    stage.send(Execute(trade.order("sam"), 2, trade.prices), _any_close(stage, 3, 20 * CENT))


@TOPIC.story(route=("aim", "floor"))
def only_dac_trades_are_adjusted(stage: Stage, route: str) -> None:
    trade = _Trade(stage, "0.50")
    plain = stage.theirs(4, trade.net, route=route, tif="day")
    stage.send(Execute(plain, stage.number(3, 4), trade.prices))
    order = trade.order(route, _UNDERLYING)
    stage.send(Execute(order, 5, trade.prices), Close(_UNDERLYING - DOLLAR))
