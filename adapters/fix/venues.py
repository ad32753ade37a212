"""What stands behind the acceptor: one class that a side channel drives, or many on the clock."""

from collections.abc import Callable
from time import monotonic
from typing import Protocol

from bookproof.adapters.connection import Engine
from bookproof.adapters.fix.desk import Desk, ask
from bookproof.adapters.fix.dialect import Dialect
from bookproof.adapters.fix.fields import Draft, View
from bookproof.adapters.fix.listing import Listing
from bookproof.adapters.fix.message import Message
from bookproof.adapters.fix.orders import read_order
from bookproof.spec.errors import BadInput
from bookproof.spec.replies import Event
from bookproof.spec.requests import PROTOCOL, STOCK, Series
from bookproof.spec.rulebooks import rulebook_named
from bookproof.spec.wire import Wire, from_wire, to_wire

HELLO = {"op": "hello", "protocol": PROTOCOL}


class Venue(Protocol):
    # How long the acceptor may wait before it calls `tick` again, in seconds.
    tick_s: float

    def order(self, message: Message) -> list[Draft]: ...

    def cancel(self, view: View) -> list[Draft]: ...

    def tick(self) -> list[Draft]: ...


class DrivenVenue:
    """Series, parameters and time all come over the side channel."""

    tick_s = 0.25

    def __init__(self, engine: Engine, dialect: Dialect) -> None:
        self._root = "" if dialect.gateway.plain_symbols else dialect.gateway.symbol
        self._desk = Desk(engine, Listing(dialect, self._root))

    def order(self, message: Message) -> list[Draft]:
        order, _ = read_order(self._desk.listing, message)
        return self._desk.order(order)

    def cancel(self, view: View) -> list[Draft]:
        return self._desk.cancel(view)

    def tick(self) -> list[Draft]:
        return []

    def side(self, request: Wire) -> tuple[Wire, list[Draft]]:
        """The reply on the side channel, and the reports to send over FIX."""
        desk, op = self._desk, request.get("op")
        if op == "hello":
            return desk.engine.handle(request), []
        if op in ("order", "cancel"):
            raise BadInput(f"`{op}` goes over FIX, not over the side channel")
        if op == "reset":
            series = from_wire(request.get("series"), tuple[Series, ...])
            self._desk = Desk(desk.engine, Listing(desk.listing.dialect, self._root, series))
        return {"events": []}, self._desk.tell(request)


class WallClockVenue:
    """Each symbol is a class with an engine of its own, listed when it is first seen."""

    def __init__(self, make_engine: Callable[[], Engine], dialect: Dialect, reset: Wire) -> None:
        self._make_engine, self._dialect, self._reset = make_engine, dialect, reset
        self._desks: dict[str, _GrowingDesk] = {}
        self._timed = "clock" in claimed_features(make_engine(), reset["rulebook"])
        self.tick_s = 0.005 if self._timed else DrivenVenue.tick_s

    def order(self, message: Message) -> list[Draft]:
        desk = self._desk(View(self._dialect, message.get))
        order, named = read_order(desk.listing, message)
        desk.admit(named)
        return desk.order(order)

    def cancel(self, view: View) -> list[Draft]:
        order_id = view.need("original_client_id")
        owner = next((desk for desk in self._desks.values() if desk.knows(order_id)), None)
        if owner is None:
            owner = self._desk(view)
            owner.admit([owner.listing.read(view)])
        return owner.cancel(view)

    def tick(self) -> list[Draft]:
        drafts = []
        for desk in self._desks.values() if self._timed else ():
            ms = int((monotonic() - desk.time) * 1000)
            desk.time += ms / 1000
            if ms > 0 and not desk.idle:
                drafts += desk.tell({"op": "advance", "ms": ms})
        return drafts

    def _desk(self, view: View) -> "_GrowingDesk":
        symbol = view.need("symbol")
        if symbol not in self._desks:
            self._desks = {name: desk for name, desk in self._desks.items() if not desk.idle}
            listing = Listing(self._dialect, "" if self._dialect.gateway.plain_symbols else symbol)
            self._desks[symbol] = _GrowingDesk(self._make_engine(), listing, self._reset)
            self._desks[symbol].time = monotonic()
        return self._desks[symbol]


class _GrowingDesk(Desk):
    """An engine takes series only at `reset`, so to add one is to reset and replay the past."""

    def __init__(self, engine: Engine, listing: Listing, reset: Wire) -> None:
        super().__init__(engine, listing)
        self.time = 0.0
        self._reset = reset
        self._past: list[Wire] = []
        engine.handle(dict(HELLO))

    def admit(self, named: list[Series]) -> None:
        listed = self.listing.series
        wanted = listed | {series.id: series for series in named if series.id != STOCK}
        if len(wanted) > len(listed):
            ask(self.engine, {**self._reset, "series": [to_wire(one) for one in wanted.values()]})
            for request in self._past:
                ask(self.engine, dict(request))
            self.listing.series = wanted

    def ask(self, request: Wire) -> list[Event]:
        events = ask(self.engine, dict(request))
        if request["op"] == "advance" and self._past and self._past[-1]["op"] == "advance":
            request = {"op": "advance", "ms": self._past.pop()["ms"] + request["ms"]}
        self._past.append(request)
        return events


def claimed_features(engine: Engine, rulebook: str) -> list[str]:
    """Those of the rulebook's features that the engine claims."""
    claimed = engine.handle(dict(HELLO)).get("features")
    needed = rulebook_named(rulebook).features
    return [feature for feature in needed if claimed is None or feature in claimed]
