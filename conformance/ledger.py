"""Comparing two replies by what they leave behind, not by how they say it."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, TypeAlias

from msgspec import Struct

from bookproof.spec.prices import canonical
from bookproof.spec.wire import Wire

Aspect: TypeAlias = Literal["empty-fill", "fills", "standing", "opening", "adjustment"]

_GONE, _UNREPORTED = "gone", "not reported"


class Difference(Struct, frozen=True):
    aspect: Aspect
    # The order or, for an opening, the series.
    subject: str
    expected: str
    actual: str

    def __str__(self) -> str:
        return f"{self.subject}: expected {self.expected}; got {self.actual}"


class _Entry(Struct, frozen=True):
    left: int
    standing: str


class _Effect(Struct):
    fills: dict[str, Counter[str]] = {}
    standings: dict[str, str] = {}
    openings: dict[str, str] = {}
    adjustments: dict[str, Counter[str]] = {}


class Ledger:
    """Where each live order stands, as far as both sides have agreed."""

    def __init__(self) -> None:
        self._live: dict[str, _Entry] = {}
        # A COA's fills may be split in any way, and so may their adjustments.
        self._from_coa: set[str] = set()

    def note_request(self, request: Wire) -> None:
        if request["op"] == "order":
            self._live[request["id"]] = _Entry(request["qty"], _UNREPORTED)
            if request.get("route") == "coa" and request.get("dac") is not None:
                self._from_coa.add(request["id"])

    def left(self, order: str) -> int:
        return self._live[order].left if order in self._live else 0

    def settle(self, events: Sequence[Wire]) -> None:
        """Accept `events` as what happened."""
        effect = _effect(events)
        for order in {*effect.fills, *effect.standings}:
            entry = self._after(order, effect)
            if entry.standing == _GONE:
                self._live.pop(order, None)
            else:
                self._live[order] = entry

    def differences(self, expected: Sequence[Wire], actual: Sequence[Wire]) -> list[Difference]:
        found = [
            Difference("empty-fill", each["id"], "fills of one or more", f"a fill of {each['qty']}")
            for each in actual
            if each["event"] == "fill" and each["qty"] <= 0
        ]
        ours, theirs = _effect(expected), _effect(actual)
        for series in {**ours.openings, **theirs.openings}:
            one, other = (each.openings.get(series, "no opening") for each in (ours, theirs))
            if one != other:
                found.append(Difference("opening", series, one, other))
        for order in {**ours.fills, **theirs.fills}:
            one, other = (_fills_text(each.fills.get(order)) for each in (ours, theirs))
            if one != other:
                found.append(Difference("fills", order, one, other))
        for order in {**ours.standings, **ours.fills, **theirs.standings, **theirs.fills}:
            mine, yours = self._after(order, ours), self._after(order, theirs)
            explained = mine.left != yours.left and order not in {
                **ours.standings,
                **theirs.standings,
            }
            if mine.standing != yours.standing and not explained:
                found.append(Difference("standing", order, _stands(mine), _stands(yours)))
        for order in {**ours.adjustments, **theirs.adjustments}:
            one, other = (self._adjustments_text(order, each) for each in (ours, theirs))
            if one != other:
                found.append(Difference("adjustment", order, one, other))
        return found

    def _after(self, order: str, effect: _Effect) -> _Entry:
        before = self._live.get(order)
        if before is None:
            return _Entry(0, effect.standings.get(order, _GONE))
        left = before.left - sum(effect.fills.get(order, Counter()).values())
        return _Entry(left, effect.standings.get(order, before.standing) if left > 0 else _GONE)

    def _adjustments_text(self, order: str, effect: _Effect) -> str:
        counts = effect.adjustments.get(order, Counter())
        each = sorted(counts if order in self._from_coa else counts.elements())
        return f"adjusted to {' and '.join(each)}" if each else "no adjustment"


def _effect(events: Sequence[Wire]) -> _Effect:
    effect = _Effect()
    for event in events:
        kind, price = event["event"], event.get("price")
        at = "" if price is None else canonical(price)
        if kind == "fill":
            effect.fills.setdefault(event["id"], Counter())[at] += event["qty"]
        elif kind == "open":
            effect.openings[event["series"]] = f"an opening {f'at {at}' if at else 'with no trade'}"
        elif kind == "adjust":
            prices = "/".join(map(canonical, event["prices"]))
            effect.adjustments.setdefault(event["id"], Counter())[prices] += 1
        elif kind == "rest":
            effect.standings[event["id"]] = f"resting at {at}"
        elif kind == "auction":
            effect.standings[event["id"]] = f"in a COA at {at}"
        else:
            effect.standings[event["id"]] = "held" if kind == "hold" else _GONE
    return effect


def _fills_text(fills: Counter[str] | None) -> str:
    parts = [f"{qty} at {price}" for price, qty in sorted((fills or {}).items()) if qty]
    return f"filled {' and '.join(parts)}" if parts else "no fill"


def _stands(entry: _Entry) -> str:
    if entry.standing != _GONE:
        return entry.standing
    return "cancelled or rejected" if entry.left > 0 else "nothing left"
