"""The market as the engine itself has reported it, from which an audit can start again."""

from collections.abc import Sequence

from msgspec import Struct

from bookproof.conformance.ledger import Ledger
from bookproof.conformance.oracle import Step
from bookproof.spec.prices import canonical
from bookproof.spec.wire import Wire


class _Live(Struct):
    request: Wire
    arrival: int
    # Where it is displayed; None if it is held.
    price: str | None = None
    # The last step in which the reference acted on it, which may share the blame for the next.
    last_step: Step | None = None


class Account:
    def __init__(self, reset: Wire) -> None:
        self.ledger = Ledger()
        self.reset, self._session = reset, reset.get("session", "rth")
        self._series = {series["id"] for series in reset["series"]}
        self._shut = set(self._series) if reset.get("state") == "queuing" else set()
        # Oldest timestamp first.
        self._orders: dict[str, _Live] = {}
        self._arrivals = 0
        # The latest away quote and trade in each series, and the underlying's price.
        self._inputs: dict[tuple[str, str], Wire] = {}
        self._has_dac = False

    def __len__(self) -> int:
        return len(self._orders) + len(self._series)

    def note_request(self, request: Wire) -> None:
        self.ledger.note_request(request)
        op = request["op"]
        if op == "order":
            self._arrivals += 1
            self._orders[request["id"]] = _Live(request, self._arrivals)
            self._has_dac |= request.get("dac") is not None
        elif op in ("away", "last_sale", "underlying"):
            self._inputs[op, request.get("series", "")] = request
        elif op in ("halt", "end_session"):
            self._shut = set(self._series)
            self._session = request.get("next", self._session)
        elif op == "close":
            self._has_dac = True

    def settle(self, events: Sequence[Wire], step: Step | None) -> None:
        self.ledger.settle(events)
        for event in events:
            if event["event"] == "open":
                self._shut.discard(event["series"])
            elif (order := self._orders.get(event["id"])) is not None:
                order.last_step = step
                self._apply(event, order)
        for event in events:
            if "id" in event and not self.ledger.left(event["id"]):
                self._orders.pop(event["id"], None)

    def last_steps(self, orders: Sequence[str]) -> list[Step]:
        steps = (self._orders[order].last_step for order in orders if order in self._orders)
        return [step for step in steps if step is not None]

    def restatement(self) -> list[Step] | None:
        """Requests from `reset` on that would leave this market, each with what it must cause.

        None unless the replies show the whole state: a drill-through, an opening rotation, an
        auction and a DAC execution each keep more than they show.
        """
        if self._shut or self._has_dac:
            return None
        simple: list[Step] = []
        later: list[Step] = []
        for order in self._orders.values():
            if (step := self._reentry(order)) is None:
                return None
            is_simple = order.price is not None and not order.request.get("legs")
            (simple if is_simple else later).append(step)
        reset = Step({**self.reset, "state": "open", "session": self._session})
        return [reset, *simple, *map(Step, self._inputs.values()), *later]

    @property
    def in_arrival_order(self) -> bool:
        """Whether orders that queue would do so in the order of a restatement."""
        arrivals = [order.arrival for order in self._orders.values()]
        return arrivals == sorted(arrivals)

    def _apply(self, event: Wire, order: _Live) -> None:
        if event["event"] == "rest" and order.price != (price := canonical(event["price"])):
            order.price = price
            self._orders[event["id"]] = self._orders.pop(event["id"])
        elif event["event"] in ("hold", "auction"):
            order.price = None
        elif event["event"] == "fill" and (series := order.request.get("series")) is not None:
            sale = {"op": "last_sale", "series": series, "price": event["price"]}
            self._inputs["last_sale", series] = sale

    def _reentry(self, order: _Live) -> Step | None:
        name = order.request["id"]
        request = {**order.request, "qty": self.ledger.left(name)}
        if order.price is None:
            return Step(request, [{"event": "hold", "id": name}])
        if request.get("price") is None or canonical(request["price"]) != order.price:
            return None
        request |= {"stop": None, "route": "book"}
        return Step(request, [{"event": "rest", "id": name, "price": order.price}])
