"""The words in which stories are told.

A story is told once for both sides. "Our" side is the one that it is about, and a price is so
many buffers and ticks from a base, counted in the direction in which our side grows more
aggressive. The same story therefore fits any parameters.
"""

from itertools import pairwise
from typing import Any
from zlib import crc32

from bookproof.conformance.solving.story import Unknown
from bookproof.reference_impl import ticks as grid
from bookproof.reference_impl.side import SIDES
from bookproof.spec.config import Config
from bookproof.spec.requests import Action, Advance, Away, Order, Series, Side

# Terms that a story leaves open are spread over these, so that no fault can hide behind one.
_LASTING = ("day", "gtc", "gtd")
_CAPACITIES = ("C", "C", "C", "M", "F", "B", "N", "U")
_ROOM_IN_BUFFERS, _ROOM_IN_TICKS = 7, 8


class Unfit(Exception):
    """The story cannot be told with these parameters."""


class Stage:
    def __init__(
        self, telling: str, row: int, side: Side, config: Config, base: int, drills: bool
    ) -> None:
        self.telling, self.row, self.config, self._drills = telling, row, config, drills
        self.side: Side = side
        self.contra: Side = "sell" if side == "buy" else "buy"
        self.sign = SIDES[side].sign
        # Most tellings keep to Day orders, which are all that some engines take.
        self._varies_tif = crc32(telling.encode()) % 3 == 0
        self.series = [Series("A")]
        # Further fields of `reset`.
        self.start: dict[str, Any] = {}
        self.actions: list[Action] = []
        self.unknowns: list[Unknown] = []
        self.base = self.on_tick(base)
        while self.base < _ROOM_IN_BUFFERS * self.buffer + _ROOM_IN_TICKS * self.tick:
            self.base = self.on_tick(2 * self.base)

    @property
    def tick(self) -> int:
        return grid.band_at(self.config.ticks, self.base)

    @property
    def buffer(self) -> int:
        return grid.band_at(self.config.buffer, self.base) if self._drills else 0

    @property
    def collar_width(self) -> int:
        return grid.band_at(self.config.collar_width, self.base)

    def on_tick(self, price: int) -> int:
        return grid.round_up(self.config.ticks, price)

    def inside(self, price: int) -> int:
        """The most aggressive valid price for our side that is not beyond this one."""
        return (grid.round_down if self.sign > 0 else grid.round_up)(self.config.ticks, price)

    def ticks_from(self, price: int, count: int) -> int:
        """The price that is `count` ticks higher."""
        for _ in range(abs(count)):
            price = (grid.tick_above if count > 0 else grid.tick_below)(self.config.ticks, price)
        return price

    def price(self, ticks: int = 0, *, buffers: int = 0) -> int:
        price, outwards = self.base, grid.round_up if self.sign > 0 else grid.round_down
        for _ in range(buffers):
            price = outwards(self.config.ticks, price + self.sign * max(self.buffer, 1))
        return max(self.ticks_from(price, self.sign * ticks), grid.smallest_tick(self.config.ticks))

    def between(self, one: int, other: int) -> int:
        """Any price on the tick from one of these to the other."""
        low, high = max(min(one, other), 1), max(one, other)
        table = self.config.ticks
        edges = [low, *(band.start for band in table if low < band.start <= high), high + 1]
        runs = (
            range(self.on_tick(start), end, grid.band_at(table, start))
            for start, end in pairwise(edges)
        )
        return self._unknown(*(run for run in runs if run))

    def near(self, price: int, ticks: int = 2) -> int:
        """Any price within a few ticks."""
        return self.between(self.ticks_from(price, -ticks), self.ticks_from(price, ticks))

    def number(self, one: int, other: int, step: int = 1) -> int:
        """Any multiple of `step` from one of these to the other: a size, a time or a net price."""
        low, high = sorted((one, other))
        return self._unknown(range(low + -low % step, high + 1, step))

    def _unknown(self, *runs: range) -> int:
        if not (runs and all(runs)):
            raise Unfit
        self.unknowns.append(Unknown(f"x{len(self.unknowns) + 1}", runs))
        return self.unknowns[-1].value

    def send(self, *actions: Action) -> None:
        self.actions += actions

    def order(self, side: Side, qty: int, price: int | None, **terms: Any) -> str:
        count = sum(isinstance(each, Order) and each.side == side for each in self.actions)
        name = f"{side[0]}{count + 1}"
        seed = crc32(f"{self.telling} {name}".encode())
        terms.setdefault("capacity", _CAPACITIES[seed % len(_CAPACITIES)])
        if self._varies_tif and price is not None and not terms.get("bulk"):
            terms.setdefault("tif", _LASTING[seed % len(_LASTING)])
        if "legs" not in terms:
            terms.setdefault("series", self.series[0].id)
        self.send(Order(name, side, qty, price=price, **terms))
        return name

    def ours(self, qty: int, price: int | None, **terms: Any) -> str:
        return self.order(self.side, qty, price, **terms)

    def theirs(self, qty: int, price: int | None, **terms: Any) -> str:
        return self.order(self.contra, qty, price, **terms)

    def away(self, ours: int | None, theirs: int | None, series: str = "A") -> None:
        self.send(Away(series, ours, theirs) if self.sign > 0 else Away(series, theirs, ours))

    def wait(self, periods: int = 1, ms: int = 0) -> None:
        self.send(Advance(periods * self.config.period_ms + ms))


def quote(appointed: bool = False) -> dict[str, Any]:
    """The terms of a bulk message."""
    return {"bulk": True, "capacity": "M", "appointed": appointed}
