"""Orders and cancels as FIX messages, and back."""

from datetime import timedelta

from bookproof.adapters.fix.fields import Draft, View
from bookproof.adapters.fix.listing import Listing
from bookproof.adapters.fix.message import Field, Message, timestamp
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import Price, format_price
from bookproof.spec.requests import Order, Series
from bookproof.spec.wire import Wire, from_wire

_FLAGS = ("bulk", "appointed", "cancel_on_halt")
# By whether an order has a price, and whether it has a stop price.
_TYPES = {
    (False, False): "market",
    (True, False): "limit",
    (False, True): "stop",
    (True, True): "stop_limit",
}
_BEYOND_ANY_CASE = timedelta(days=7)


def write_order(listing: Listing, order: Order, client_id: str) -> Draft:
    if (order.series is None) == (not order.legs):
        raise BadInput("an order has either `series` or `legs`")
    draft = Draft(listing.dialect, "multileg_order" if order.legs else "new_order")
    draft.put("client_id", client_id)
    write_subject(draft, listing, order)
    draft.choose("order_type", _TYPES[order.price is not None, order.stop is not None])
    draft.put("price", _text(order.price))
    draft.put("stop", _text(order.stop))
    draft.choose("time_in_force", order.tif, optional=order.tif == "day")
    if order.tif == "gtd":
        draft.put("expire_time", timestamp(_BEYOND_ANY_CASE))
    draft.choose("capacity", order.capacity, optional=order.capacity == "C")
    if order.all_sessions:
        draft.choose("sessions", "all")
    for flag in _FLAGS:
        draft.put(flag, "Y" if getattr(order, flag) else None)
    _write_route(draft, order)
    draft.put("buffer", _text(order.buffer))
    if order.dac is not None:
        draft.choose("price_type", "dac")
        draft.put("delta", _text(order.dac.delta))
        draft.put("reference", _text(order.dac.reference))
    draft.fields += listing.dialect.extra["order"]
    _write_legs(draft, listing, order)
    return draft


def write_cancel(listing: Listing, order: Order, client_id: str, original_id: str) -> Draft:
    draft = Draft(listing.dialect, "cancel")
    draft.put("client_id", client_id)
    draft.put("original_client_id", original_id)
    write_subject(draft, listing, order)
    return draft


def write_subject(draft: Draft, listing: Listing, order: Order) -> None:
    """What every message about an order repeats."""
    if order.series is not None:
        listing.write(draft, order.series)
    else:
        draft.put("symbol", listing.root or listing.dialect.gateway.symbol)
        draft.choose("security_type", "multileg", optional=True)
    draft.choose("side", order.side)
    draft.put("qty", str(order.qty))
    draft.put("transact_time", timestamp(), optional=True)


def _write_route(draft: Draft, order: Order) -> None:
    coa = order.route == "coa"
    if coa and "order_state" not in draft.dialect.tags:
        raise draft.lacks("tag for `order_state`, with which to report an auction")
    letters = draft.code("routing_book", "complex_only" if order.complex_only else "book")
    if order.legs or coa:
        letters += draft.code("routing_auction", "coa" if coa else "none")
    draft.put("routing", letters, optional=not (coa or order.complex_only))
    if order.route not in ("book", "coa"):
        draft.choose("route", order.route)


def _write_legs(draft: Draft, listing: Listing, order: Order) -> None:
    draft.put("leg_count", str(len(order.legs)) if order.legs else None)
    for number, leg in enumerate(order.legs, 1):
        draft.put("leg_ref", str(number))
        listing.write_leg(draft, leg.series)
        draft.put("leg_ratio", str(leg.ratio))
        draft.choose("leg_side", leg.side)
        draft.put("leg_delta", _text(leg.delta))


def _text(price: Price | None) -> str | None:
    return None if price is None else format_price(price)


def read_order(listing: Listing, message: Message) -> tuple[Order, list[Series]]:
    """The order, whose id is its ClOrdID, and the series that it names."""
    view = View(listing.dialect, message.get)
    price, stop = view.decimal("price"), view.decimal("stop")
    if view.need_choice("order_type") != _TYPES[price is not None, stop is not None]:
        raise view.wrong("order_type", "does not agree with the order's price and stop price")
    wire: Wire = {
        "id": view.need("client_id"),
        "side": view.need_choice("side"),
        "qty": view.whole("qty"),
        "price": price,
        "stop": stop,
        "tif": view.choice("time_in_force") or "day",
        "capacity": view.choice("capacity") or "C",
        "all_sessions": view.choice("sessions") == "all",
        "buffer": view.decimal("buffer"),
        **{flag: view.get(flag) == "Y" for flag in _FLAGS},
        **_read_route(view),
    }
    if view.choice("price_type") == "dac":
        wire["dac"] = {name: view.decimal(name) for name in ("delta", "reference")}
    if message.type == listing.dialect.messages["new_order"]:
        named = [listing.read(view)]
        wire["series"] = named[0].id
    else:
        legs = _leg_views(view, message.fields)
        named = [listing.read(leg, "leg_") for leg in legs]
        wire["legs"] = [_read_leg(leg, series) for leg, series in zip(legs, named, strict=True)]
    return from_wire(wire, Order), named


def _read_route(view: View) -> Wire:
    letters = view.get("routing") or ""
    book = letters and view.meaning("routing", "routing_book", letters[0])
    auction = letters[1:] and view.meaning("routing", "routing_auction", letters[1:])
    route = view.choice("route") or ("coa" if auction == "coa" else "book")
    return {"complex_only": book == "complex_only", "route": route}


def _leg_views(view: View, fields: list[Field]) -> list[View]:
    first_tag = view.dialect.tags.get("leg_ref")
    legs: list[dict[int, str]] = []
    for tag, value in fields:
        if tag == first_tag:
            legs.append({})
        if legs:
            legs[-1].setdefault(tag, value)
    if not legs or view.whole("leg_count") != len(legs):
        raise view.wrong("leg_count", f"does not count the legs, of which there are {len(legs)}")
    return [View(view.dialect, leg.get) for leg in legs]


def _read_leg(leg: View, series: Series) -> Wire:
    return {
        "series": series.id,
        "side": leg.need_choice("leg_side"),
        "ratio": leg.whole("leg_ratio"),
        "delta": leg.decimal("leg_delta"),
    }
