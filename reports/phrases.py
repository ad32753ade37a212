"""Requests, events and settings in traders' words."""

import json
from collections.abc import Iterable, Sequence

from bookproof.conformance.result import BookLine
from bookproof.reports.text import shown
from bookproof.spec import requests
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import Price, format_price
from bookproof.spec.replies import Event
from bookproof.spec.wire import Wire, parse_request

_LONGEST_PHRASE = 1000
_MOST_EVENTS = 40
_CAPACITIES = {
    "M": "Market-Maker",
    "F": "firm",
    "B": "broker-dealer",
    "N": "away Market-Maker",
    "U": "professional",
}
_INSTRUCTIONS = {
    "bulk": "bulk message",
    "appointed": "appointed",
    "all_sessions": "All Sessions",
    "cancel_on_halt": "cancel on halt",
    "complex_only": "Complex Only",
}


def describe_request(wire: Wire) -> str:
    """Such as "buy 10 A at 1.50, IOC (b1)". A request that cannot be read is shown as JSON."""
    try:
        phrase = _request(parse_request(wire))
    except BadInput:
        phrase = json.dumps(wire, default=str)
    return shown(phrase, _LONGEST_PHRASE)


def describe_events(events: Sequence[Event]) -> str:
    """Such as "b1 fills 4 at 1.00; b1 rests at 1.10"."""
    return "; ".join(event_phrases(events)) or "nothing"


def event_phrases(events: Sequence[Event]) -> list[str]:
    phrases = [shown(_event(event), _LONGEST_PHRASE) for event in events[:_MOST_EVENTS]]
    left_out = len(events) - len(phrases)
    return [*phrases, f"and {left_out:,} more"] if left_out else phrases


def describe_book_line(line: BookLine) -> str:
    place = "not displayed" if line.price is None else f"at {line.price}"
    return shown(f"{line.side} {line.qty} {line.book} {place} ({line.id})", _LONGEST_PHRASE)


def describe_settings(config: Wire) -> str:
    """Such as "buffer 0.10, 0.20 from 5.01; periods 3"."""
    phrases = (f"{key} {_setting(value)}" for key, value in config.items() if value is not None)
    return shown("; ".join(phrases), _LONGEST_PHRASE)


def _setting(value: object) -> str:
    match value:
        case {"from": start, "value": amount}:
            return str(amount) if start in ("0", "0.00") else f"{amount} from {start}"
        case dict():
            return ", ".join(f"{key} {item}" for key, item in value.items())
        case list():
            return ", ".join(map(_setting, value))
        case bool():
            return "on" if value else "off"
    return str(value)


def _request(request: requests.Request) -> str:
    match request:
        case requests.Hello():
            return "ask the engine who it is"
        case requests.Reset():
            state = ", queuing" if request.state == "queuing" else ""
            session = ", in GTH" if request.session == "gth" else ""
            listed = ", ".join(map(_series, request.series))
            return f"start {request.rulebook} with series {listed}{state}{session}"
        case requests.Order():
            return _order(request)
        case requests.Cancel():
            return f"cancel {request.id}"
        case requests.Away():
            bid = "no bid" if request.bid is None else f"{format_price(request.bid)} bid"
            offer = (
                "no offer" if request.offer is None else f"{format_price(request.offer)} offered"
            )
            return f"away market in {request.series}: {bid}, {offer}"
        case requests.LastSale():
            return f"{request.series} trades away at {format_price(request.price)}"
        case requests.Advance():
            return f"wait {request.ms:,} ms"
        case requests.Open():
            return "force the opening" if request.force else "start the opening"
        case requests.Halt():
            return "halt trading" if request.regulatory else "halt trading, non-regulatory"
        case requests.EndSession():
            return f"end the session and queue for {request.next.upper()}"
        case requests.Underlying():
            return f"the underlying is at {format_price(request.price)}"
        case requests.Execute():
            terms = f", delta {_prices(request.deltas)}" if request.deltas else ""
            terms += "".join(f", {term}" for term in _priced(reference=request.reference))
            size = f"{request.qty} of {request.id}"
            return f"the auction executes {size} at {_prices(request.prices)}{terms}"
        case requests.Close():
            return f"the underlying closes at {format_price(request.price)}"


def _series(series: requests.Series) -> str:
    terms = [
        series.expiry and series.expiry.isoformat(),
        None if series.strike is None else format_price(series.strike),
        series.type,
        "AM-settled" if series.settlement == "am" else None,
        series.flex and f"{series.flex} FLEX",
    ]
    described = " ".join(term for term in terms if term)
    return f"{series.id} ({described})" if described else series.id


def _order(order: requests.Order) -> str:
    product = f"[{', '.join(map(_leg, order.legs))}]" if order.legs else order.series
    price = "market" if order.price is None else format_price(order.price)
    terms = [f"{order.side} {order.qty} {product} at {price}"]
    terms += _priced(stop=order.stop, buffer=order.buffer)
    if order.tif != "day":
        terms.append("on close" if order.tif == "close" else order.tif.upper())
    if order.capacity in _CAPACITIES:
        terms.append(_CAPACITIES[order.capacity])
    terms += [words for field, words in _INSTRUCTIONS.items() if getattr(order, field)]
    if order.route != "book":
        terms.append("to the floor" if order.route == "floor" else f"to {order.route.upper()}")
    if order.dac is not None:
        dac = _priced(delta=order.dac.delta, reference=order.dac.reference)
        terms.append(" ".join(["DAC", *dac]))
    return f"{', '.join(terms)} ({order.id})"


def _leg(leg: requests.Leg) -> str:
    return " ".join([f"{leg.side} {leg.ratio} {leg.series}", *_priced(delta=leg.delta)])


def _priced(**prices: Price | None) -> list[str]:
    return [f"{name} {format_price(price)}" for name, price in prices.items() if price is not None]


def _prices(prices: Iterable[Price]) -> str:
    return " / ".join(map(format_price, prices))


def _event(event: Event) -> str:
    legs = " / ".join(event.prices or ())
    match event.event:
        case "fill":
            fill = f"{event.id} fills {event.qty} at {event.price}"
            return f"{fill} (legs {legs})" if legs else fill
        case "rest":
            return f"{event.id} rests at {event.price}"
        case "hold":
            return f"{event.id} is held, not displayed"
        case "auction":
            return f"{event.id} starts a COA at {event.price}"
        case "cancel":
            return f"{event.id} is cancelled"
        case "reject":
            return f"{event.id} is rejected"
        case "open":
            how = "with no trade" if event.price is None else f"at {event.price}"
            return f"{event.series} opens {how}"
        case "adjust":
            return f"{event.id} is adjusted to {legs}"
