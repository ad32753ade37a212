"""Other ways to report the same step, all of which the protocol allows."""

from collections import defaultdict, deque
from collections.abc import Callable
from random import Random
from typing import TypeAlias

from bookproof.spec.wire import Wire

Retelling: TypeAlias = Callable[[list[Wire], Random], list[Wire]]

_STANDINGS = ("rest", "hold")


def reordered(events: list[Wire], random: Random) -> list[Wire]:
    """Different orders' events are shuffled together; each order's own keep their sequence."""
    queues: dict[str | None, deque[Wire]] = defaultdict(deque)
    for event in events:
        queues[event.get("id")].append(event)
    turns = [event.get("id") for event in events]
    random.shuffle(turns)
    return [queues[order].popleft() for order in turns]


def fills_split(events: list[Wire], random: Random) -> list[Wire]:
    """A fill of two or more is reported in two parts."""
    told = []
    for event in events:
        if event["event"] == "fill" and event["qty"] > 1:
            part = random.randrange(1, event["qty"])
            told += [{**event, "qty": part}, {**event, "qty": event["qty"] - part}]
        else:
            told.append(event)
    return told


def fills_merged(events: list[Wire], random: Random) -> list[Wire]:
    """All of an order's fills at one price are reported as one."""
    told: dict[object, Wire] = {}
    for number, event in enumerate(events):
        is_fill = event["event"] == "fill"
        key = (event["id"], event["price"], *event.get("prices", ())) if is_fill else number
        told[key] = {**event, "qty": told[key]["qty"] + event["qty"]} if key in told else event
    return list(told.values())


def rejects_as_cancels(events: list[Wire], random: Random) -> list[Wire]:
    """A reject is sent as a cancel, with a reason."""
    cancel = {"event": "cancel", "reason": "refused on entry"}
    return [event | cancel if event["event"] == "reject" else event for event in events]


def cancels_as_rejects(events: list[Wire], random: Random) -> list[Wire]:
    """A cancel is sent as a reject."""
    return [e | {"event": "reject"} if e["event"] == "cancel" else e for e in events]


def standings_repeated(events: list[Wire], random: Random) -> list[Wire]:
    """Every `rest` and `hold` is sent twice."""
    return [event for event in events for _ in range(2 if event["event"] in _STANDINGS else 1)]


def last_standing_only(events: list[Wire], random: Random) -> list[Wire]:
    """Of the prices at which an order rested during a step, only the last is reported."""
    last = {event["id"]: event for event in events if event["event"] in _STANDINGS}
    return [e for e in events if e["event"] not in _STANDINGS or e is last[e["id"]]]


def prices_padded(events: list[Wire], random: Random) -> list[Wire]:
    """Prices have trailing zeros, and events have a field that the kit does not know."""

    def padded(price: str) -> str:
        return price + ("00" if "." in price else ".00")

    told = [{**event, "venue": "XTST"} for event in events]
    for event in told:
        if event.get("price") is not None:
            event["price"] = padded(event["price"])
        if "prices" in event:
            event["prices"] = [padded(price) for price in event["prices"]]
    return told
