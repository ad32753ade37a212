"""The acceptor's record of one option class: its engine, its orders, and the reports on them."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import count

import msgspec

from bookproof.adapters.connection import Engine
from bookproof.adapters.fix.fields import Draft, View
from bookproof.adapters.fix.listing import Listing
from bookproof.adapters.fix.orders import write_subject
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.prices import format_price
from bookproof.spec.replies import Event
from bookproof.spec.requests import Order
from bookproof.spec.wire import Wire, to_wire

_STANDINGS = ("rest", "hold", "auction")
_exec_ids = count(1)
# CxlRejReason and CxlRejResponseTo.
_TOO_LATE, _UNKNOWN_ORDER, _TO_A_CANCEL = "0", "1", "1"


def ask(engine: Engine, request: Wire) -> list[Event]:
    """The engine's events. Its `error`, or a crash, is raised as `BadInput`."""
    try:
        reply = engine.handle(request)
    except (BadInput, Unsupported):
        raise
    except Exception as error:
        sys.excepthook(type(error), error, error.__traceback__)
        raise BadInput(f"{type(error).__name__}: {error}") from None
    if not isinstance(reply, dict):
        raise BadInput(f"the engine's `handle` returned {type(reply).__name__}, not a dict")
    for key, kind in (("error", BadInput), ("unsupported", Unsupported)):
        if reply.get(key) is not None:
            raise kind(reply[key])
    try:
        return msgspec.convert(reply.get("events"), list[Event])
    except msgspec.ValidationError as error:
        raise BadInput(f"the engine's `events` have the wrong shape: {error}") from None


@dataclass
class _Entry:
    order: Order
    filled: int = 0
    paid: Decimal = Decimal(0)
    # `cancelled` or `rejected`, once it is.
    ended: str | None = None

    @property
    def leaves(self) -> int:
        return 0 if self.ended else max(self.order.qty - self.filled, 0)

    @property
    def status(self) -> str:
        unended = "new" if not self.filled else "partial_fill" if self.leaves else "fill"
        return self.ended or unended


class Desk:
    """Reports exactly what the engine says, so that a wrong engine is as wrong over FIX."""

    def __init__(self, engine: Engine, listing: Listing) -> None:
        self.engine, self.listing = engine, listing
        self._entries: dict[str, _Entry] = {}

    @property
    def idle(self) -> bool:
        return not any(entry.leaves for entry in self._entries.values())

    def knows(self, order_id: str) -> bool:
        return order_id in self._entries

    def ask(self, request: Wire) -> list[Event]:
        return ask(self.engine, request)

    def order(self, order: Order) -> list[Draft]:
        if self.knows(order.id):
            raise BadInput(f"the ClOrdID {order.id!r} has been used before")
        events = self.ask(to_wire(order))
        self._entries[order.id] = entry = _Entry(order)
        first = next((event for event in events if event.id == order.id), None)
        if first is not None and first.event in (*_STANDINGS, "reject"):
            return list(self._reports(events, first=first))
        accepted = self._report(entry, "new")
        accepted.put("price", _limit(order))
        accepted.choose("order_state", "entering", optional=True)
        return [accepted, *self._reports(events)]

    def cancel(self, view: View) -> list[Draft]:
        cancel_id, order_id = view.need("client_id"), view.need("original_client_id")
        events = self.ask({"op": "cancel", "id": order_id})
        drafts = list(self._reports(events, cancels=(order_id, cancel_id)))
        answered = any(e.id == order_id and e.event in ("cancel", "reject") for e in events)
        if not answered and not self.listing.dialect.gateway.silent_on_unknown_cancel:
            drafts.append(self._cancel_reject(order_id, cancel_id))
        return drafts

    def tell(self, request: Wire) -> list[Draft]:
        """The reports that a request other than an order or a cancel causes."""
        return list(self._reports(self.ask(request)))

    def _reports(
        self, events: list[Event], first: Event | None = None, cancels: tuple[str, str] = ("", "")
    ) -> Iterator[Draft]:
        for event in events:
            if event.id is None or event.event == "open":
                yield self._opening(event)
                continue
            entry = self._entries.get(event.id) or _Entry(Order(event.id, "buy", 1))
            if event.event == "fill":
                yield self._fill(entry, event)
            elif event.event == "adjust":
                yield self._correction(entry, event)
            elif event.event in _STANDINGS:
                yield self._standing(entry, event, event is first)
            else:
                entry.ended = "rejected" if event is first else "cancelled"
                yield self._report(entry, entry.ended, cancels[1] if event.id == cancels[0] else "")

    def _standing(self, entry: _Entry, event: Event, first: bool) -> Draft:
        held = event.event == "hold"
        if held and (not first or "order_state" not in self.listing.dialect.tags):
            return self._report(entry, "suspended")
        draft = self._report(entry, "new" if first else "restated")
        draft.put("price", _limit(entry.order) if held else event.price)
        draft.put("display_price", None if held else event.price, optional=True)
        draft.choose("order_state", event.event, optional=event.event == "rest")
        return draft

    def _fill(self, entry: _Entry, event: Event) -> Draft:
        entry.filled += event.qty or 0
        entry.paid += Decimal(event.price or 0) * (event.qty or 0)
        draft = self._report(entry, "partial_fill" if entry.leaves else "fill")
        draft.put("last_qty", str(event.qty))
        draft.put("last_price", event.price)
        draft.put("leg_prices", ",".join(event.prices) if event.prices else None)
        return draft

    def _report(self, entry: _Entry, exec_type: str, cancel_id: str = "") -> Draft:
        draft = self._about(entry, "execution_report", cancel_id)
        draft.put("exec_trans_type", "0", optional=True)
        draft.choose("exec_type", exec_type)
        status = exec_type if exec_type == "suspended" else entry.status
        draft.put("order_status", draft.code("exec_type", status), optional=True)
        draft.put("leaves_qty", str(entry.leaves), optional=True)
        draft.put("cum_qty", str(entry.filled), optional=True)
        average = f"{entry.paid / entry.filled:.6f}" if entry.filled else "0"
        draft.put("average_price", average, optional=True)
        draft.choose("multileg_reporting", "package" if entry.order.legs else None, optional=True)
        return draft

    def _correction(self, entry: _Entry, event: Event) -> Draft:
        draft = self._about(entry, "trade_correction")
        draft.put("adjusted_prices", ",".join(event.prices or ()))
        return draft

    def _about(self, entry: _Entry, message: str, cancel_id: str = "") -> Draft:
        draft, order_id = Draft(self.listing.dialect, message), entry.order.id
        draft.put("order_id", order_id, optional=True)
        draft.put("client_id", cancel_id or order_id)
        draft.put("original_client_id", order_id if cancel_id else None)
        draft.put("exec_id", str(next(_exec_ids)), optional=True)
        write_subject(draft, self.listing, entry.order)
        return draft

    def _opening(self, event: Event) -> Draft:
        draft = Draft(self.listing.dialect, "security_status")
        self.listing.write(draft, event.series or "")
        draft.choose("trading_status", "open")
        draft.put("last_price", event.price)
        return draft

    def _cancel_reject(self, order_id: str, cancel_id: str) -> Draft:
        draft, entry = Draft(self.listing.dialect, "cancel_reject"), self._entries.get(order_id)
        draft.put("order_id", order_id if entry else "NONE", optional=True)
        draft.put("client_id", cancel_id)
        draft.put("original_client_id", order_id)
        status = draft.code("exec_type", entry.status if entry else "rejected")
        draft.put("order_status", status, optional=True)
        draft.put("cancel_reject_to", _TO_A_CANCEL, optional=True)
        draft.put("cancel_reject_reason", _TOO_LATE if entry else _UNKNOWN_ORDER, optional=True)
        return draft


def _limit(order: Order) -> str | None:
    return None if order.price is None else format_price(order.price)
