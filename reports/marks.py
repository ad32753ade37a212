"""What became of the failing order in the last step, as marks for the chart."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct

from bookproof.conformance.result import Failure
from bookproof.spec.prices import is_decimal
from bookproof.spec.replies import Event

_WORDS = {
    "rest": "rests",
    "hold": "held",
    "auction": "in COA",
    "cancel": "cancelled",
    "reject": "cancelled",
    "open": "opens",
}


class Mark(Struct, frozen=True):
    price: Decimal | None
    words: str


def price_of(text: str | None) -> Decimal | None:
    return Decimal(text) if text is not None and is_decimal(text) else None


def marks(failure: Failure, events: Sequence[Event]) -> list[Mark]:
    """The order's fills and adjustments, and where it ends up. With no order, the openings."""
    own = [event for event in events if event.id == failure.order]
    filled: Counter[Decimal | None] = Counter()
    for event in own:
        if event.event == "fill":
            filled[price_of(event.price)] += event.qty or 0
    found = [Mark(price, f"fills {qty}") for price, qty in filled.items()]
    for legs in (event.prices or () for event in own if event.event == "adjust"):
        for number, price in enumerate(legs, start=1):
            found.append(Mark(price_of(price), f"leg {number}" if len(legs) > 1 else "adjusted"))

    before = next((line for line in failure.book if line.id == failure.order), None)
    moves = [event for event in own if event.event in _WORDS]
    if moves and failure.order is None:
        return [_move(event) for event in moves]
    if moves and not _ends_by_filling(failure, own):
        found.append(_move(moves[-1]))
    elif not moves and before is not None and before.qty > filled.total():
        found.append(Mark(price_of(before.price), "held" if before.price is None else "rests"))
    return found


def _move(event: Event) -> Mark:
    priced = event.event in ("rest", "auction", "open")
    return Mark(price_of(event.price) if priced else None, _WORDS[event.event])


def _ends_by_filling(failure: Failure, own: Sequence[Event]) -> bool:
    sizes = [line.qty for line in failure.book if line.id == failure.order]
    sizes += [wire.get("qty", 0) for wire in failure.requests if wire.get("id") == failure.order]
    filled = sum(event.qty or 0 for event in own if event.event == "fill")
    return own[-1].event == "fill" and sizes[:1] == [filled]
