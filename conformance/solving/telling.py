"""Declaring a story, and the ways in which it is told."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, TypeVar

from msgspec import Struct

from bookproof.conformance.solving.stage import Stage, Unfit
from bookproof.conformance.solving.story import Story
from bookproof.spec.config import Config
from bookproof.spec.prices import parse_price
from bookproof.spec.requests import Reset, Side
from bookproof.spec.rulebooks import rulebook_named
from bookproof.spec.wire import Wire, from_wire

T = TypeVar("T")
Teller = Callable[..., None]

_SIDES: tuple[Side, ...] = ("buy", "sell")
_PREMIUMS = ("1.20", "2.10", "1.65", "1.40", "1.85")
_MOST_EDGES = 8


class Outline(Struct, frozen=True):
    """A story under one rulebook. Its nth telling takes the nth value of each column, going round,
    and the sides take turns. A column is a `config` key, `base` (a premium), `readings`, `sides`,
    or else an argument of `teller`. None leaves the default.
    """

    teller: Teller
    rulebook: str
    topic: str
    columns: dict[str, tuple[Any, ...]]
    # A band table. Each telling is repeated with the base at each of its edges.
    edges: str | None

    @property
    def name(self) -> str:
        return self.teller.__name__.replace("_", "-")

    @property
    def title(self) -> str:
        return f"{self.rulebook}/{self.name}"

    @property
    def file(self) -> str:
        venue = rulebook_named(self.rulebook).venue
        return f"{venue}-{self.topic}.json"

    def stories(self, pinned: Wire | None = None) -> Iterator[Story]:
        for row in range(max(len(_SIDES), *map(len, self.columns.values()), 0)):
            cells = {key: column[row % len(column)] for key, column in self.columns.items()}
            cells = {key: cell for key, cell in cells.items() if cell is not None}
            yield from self._tell(row, cells, pinned or {})

    def _tell(self, row: int, cells: dict[str, Any], pinned: Wire) -> Iterator[Story]:
        keys = rulebook_named(self.rulebook).config_keys
        given = {key: cells.pop(key) for key in Config.__struct_fields__ if key in cells}
        own = {key: value for key, value in given.items() if key in keys and key not in pinned}
        config = from_wire(own | {key: pinned[key] for key in keys if key in pinned}, Config)
        base = parse_price(cells.pop("base", _PREMIUMS[row % len(_PREMIUMS)]))
        readings = cells.pop("readings", {})
        side = cells.pop("sides", _SIDES[row % 2])
        for edge in self._edges_in(config):
            telling = f"{self.title} {row}" + ("" if edge is None else f" at {edge}")
            stage = Stage(telling, row, side, config, base, "buffer" in keys)
            if edge is not None:
                stage.base = stage.on_tick(edge)
            with suppress(Unfit):
                self.teller(stage, **cells)
                reset = Reset(self.rulebook, tuple(stage.series), config, **stage.start)
                actions, unknowns = tuple(stage.actions), tuple(stage.unknowns)
                yield Story(self.name, telling, reset, own, actions, unknowns, readings)

    def _edges_in(self, config: Config) -> list[int | None]:
        if self.edges is None:
            return [None]
        edges: list[int | None] = [band.start for band in getattr(config, self.edges)[1:]]
        return edges[:: -(-len(edges) // _MOST_EDGES) or 1]


class Topic:
    """The stories of one module. Each venue's cases for them share a file."""

    def __init__(self, name: str, *rulebooks: str) -> None:
        self._name, self._rulebooks = name, rulebooks
        self.outlines: list[Outline] = []

    def story(
        self, *rulebooks: str, edges: str | None = None, **columns: tuple[Any, ...]
    ) -> Callable[[Teller], Teller]:
        def declare(teller: Teller) -> Teller:
            for rulebook in rulebooks or self._rulebooks:
                self.outlines.append(Outline(teller, rulebook, self._name, columns, edges))
            return teller

        return declare


def both(*values: T) -> tuple[T, ...]:
    """A column in which each value meets both sides."""
    return tuple(chain.from_iterable(zip(values, values, strict=True)))


def table(*cells: str) -> list[Wire]:
    """Bands from their first value, and then each edge and the value that starts there."""
    rows = zip(("0", *cells[1::2]), cells[::2], strict=True)
    return [{"from": start, "value": value} for start, value in rows]


def share(percent: int, least: str, most: str) -> Wire:
    return {"percent": percent, "min": least, "max": most}


NICKELS = table("0.05", "3.00", "0.10")
