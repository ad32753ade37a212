"""The kit's record of one case's orders, and the reading of a gateway's reports as events."""

import re
import secrets
from dataclasses import dataclass
from itertools import count
from string import ascii_uppercase

from msgspec import structs

from bookproof.adapters.fix.fields import Draft, View
from bookproof.adapters.fix.listing import Listing
from bookproof.adapters.fix.message import Message, Tag
from bookproof.adapters.fix.orders import write_cancel, write_order
from bookproof.spec.prices import format_price
from bookproof.spec.replies import Event
from bookproof.spec.requests import Order

# A ClOrdID is this mark, the case's own random letters and a count: within Cboe's 20 characters.
_MARK, _CASE_LETTERS = "BP", 12
_KIT_ID = re.compile(rf"{_MARK}[A-Z]{{{_CASE_LETTERS}}}[0-9]+")
_STATUS_ONLY, _NEW_EXECUTION = "3", "0"


def random_letters(length: int) -> str:
    """Not seeded: a gateway remembers earlier runs, which may have had the same seed."""
    number = secrets.randbelow(26**length)
    return "".join(ascii_uppercase[number // 26**place % 26] for place in range(length))


@dataclass
class _Entry:
    order: Order
    leaves: int


class Blotter:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self._prefix = _MARK + random_letters(_CASE_LETTERS)
        self._numbers = count(1)
        self._client_ids: dict[str, str] = {}
        # From the ClOrdID of an order, or of a cancel of it, to the order's id in the case.
        self._ids: dict[str, str] = {}
        self._entries: dict[str, _Entry] = {}
        self._exec_ids: set[str] = set()
        self._events: list[Event] = []
        # A plain acknowledgement comes before any fills. It shows where the order stands only if
        # the step ends with the order still live and with nothing more said.
        self._acknowledged: dict[str, Event] = {}
        # The orders about which anything has been heard in this step.
        self.heard: set[str] = set()

    def client_id(self, order_id: str) -> str:
        if order_id not in self._client_ids:
            self._client_ids[order_id] = self._fresh_id(order_id)
        return self._client_ids[order_id]

    def live(self) -> list[str]:
        return [order_id for order_id, entry in self._entries.items() if entry.leaves > 0]

    def order(self, order: Order) -> Draft:
        draft = write_order(self.listing, order, self.client_id(order.id))
        self._entries.setdefault(order.id, _Entry(order, order.qty))
        return draft

    def cancel(self, order_id: str) -> Draft:
        if order_id in self._entries:
            order = self._entries[order_id].order
        else:
            order = Order(order_id, "buy", 1, next(iter(self.listing.series), None))
        return write_cancel(self.listing, order, self._fresh_id(order_id), self.client_id(order_id))

    def end_step(self) -> list[Event]:
        events = self._events + list(self._acknowledged.values())
        self._events, self._acknowledged, self.heard = [], {}, set()
        return events

    def read(self, message: Message) -> None:
        """Raises `BadInput` if the message is malformed. Those of other types are passed over."""
        dialect = self.listing.dialect
        kind, view = dialect.message_names.get(message.type), View(dialect, message.get)
        if kind == "security_status":
            self._read_status(view)
        elif kind in ("execution_report", "trade_correction", "cancel_reject"):
            order_id = self._subject(view)
            if order_id is None or self._is_repeat(message, view):
                return
            self.heard.add(order_id)
            if kind == "execution_report":
                self._read_report(view, order_id)
            elif kind == "trade_correction":
                prices = tuple(view.need("adjusted_prices").split(","))
                self._events.append(Event("adjust", order_id, prices=prices))

    def _fresh_id(self, order_id: str) -> str:
        client_id = f"{self._prefix}{next(self._numbers)}"
        self._ids[client_id] = order_id
        return client_id

    def _subject(self, view: View) -> str | None:
        """None for an earlier case's order. An id that the kit never sent is left for the judge."""
        client_id = view.need("client_id")
        for named in (client_id, view.get("original_client_id")):
            if named in self._ids:
                return self._ids[named]
        earlier = _KIT_ID.fullmatch(client_id) and not client_id.startswith(self._prefix)
        return None if earlier else f"ClOrdID {client_id}"

    def _is_repeat(self, message: Message, view: View) -> bool:
        exec_id = view.get("exec_id")
        if exec_id is None:
            return False
        seen = exec_id in self._exec_ids
        self._exec_ids.add(exec_id)
        return seen and message.get(Tag.POSS_RESEND) == "Y"

    def _read_status(self, view: View) -> None:
        ours = view.need("symbol").startswith(self.listing.root)
        if ours and view.means("trading_status") == "open":
            series = self.listing.read(view).id
            self._events.append(Event("open", series=series, price=view.decimal("last_price")))

    def _read_report(self, view: View, order_id: str) -> None:
        transaction = view.get("exec_trans_type") or _NEW_EXECUTION
        if transaction == _STATUS_ONLY or view.means("multileg_reporting") == "leg":
            return
        if transaction != _NEW_EXECUTION:
            raise view.wrong("exec_trans_type", "takes back an execution, which no rule calls for")
        match exec_type := view.need_choice("exec_type"):
            case "new" | "restated" | "replaced":
                self._read_standing(view, order_id, first=exec_type == "new")
            case "suspended":
                self._settle(Event("hold", order_id))
            case "partial_fill" | "fill":
                self._read_fill(view, order_id)
            case "cancelled" | "expired" | "done_for_day":
                self._settle(Event("cancel", order_id), gone=True)
            case "rejected":
                if reason := view.means("reject_reason"):
                    raise view.wrong("reject_reason", f"says `{reason}`, a fault in the set-up")
                self._settle(Event("reject", order_id), gone=True)

    def _read_standing(self, view: View, order_id: str, first: bool) -> None:
        state = view.choice("order_state")
        price = view.decimal("display_price") or view.decimal("price")
        entry = self._entries.get(order_id)
        if state is None and first and entry is not None:
            self._acknowledged[order_id] = _implied(entry.order, price)
        elif state == "hold":
            self._settle(Event("hold", order_id))
        elif state != "entering":
            shown = Event("rest", order_id, price=price or view.need("price"))
            self._settle(structs.replace(shown, event="auction") if state == "auction" else shown)

    def _read_fill(self, view: View, order_id: str) -> None:
        qty, legs = view.whole("last_qty"), view.get("leg_prices")
        price = view.decimal("last_price") or view.need("last_price")
        prices = None if legs is None else tuple(legs.split(","))
        self._events.append(Event("fill", order_id, price=price, qty=qty, prices=prices))
        if entry := self._entries.get(order_id):
            entry.leaves -= qty
            if entry.leaves <= 0:
                self._acknowledged.pop(order_id, None)

    def _settle(self, event: Event, gone: bool = False) -> None:
        self._events.append(event)
        self._acknowledged.pop(event.id or "", None)
        if gone and event.id in self._entries:
            self._entries[event.id].leaves = 0


def _implied(order: Order, reported_price: str | None) -> Event:
    """Where an order stands that a gateway has accepted and said no more about."""
    price = reported_price or (None if order.price is None else format_price(order.price))
    waits = order.stop is not None or order.tif == "close" or order.route != "book"
    return (
        Event("hold", order.id) if waits or price is None else Event("rest", order.id, price=price)
    )
