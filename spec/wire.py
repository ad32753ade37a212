"""Between the typed messages and plain JSON values."""

from collections.abc import Callable
from datetime import date
from functools import cache
from typing import Any, TypeAlias, TypeVar, get_args

import msgspec
from msgspec import Struct, structs

from bookproof.spec.errors import BadInput
from bookproof.spec.prices import Price, format_price, parse_price
from bookproof.spec.requests import Request

Wire: TypeAlias = dict[str, Any]
T = TypeVar("T")

# Engines may index these without a default, so they are sent even when they have one.
_ALWAYS_SENT = {"ratio", "protocol", "bid", "offer"}
_BY_OP = {kind.__struct_config__.tag: kind for kind in get_args(Request)}


def decode_price(kind: type, value: object) -> Price:
    if not isinstance(value, str):
        raise BadInput(f'expected a decimal in quotes, such as "1.05", got {str(value)[:80]}')
    return parse_price(value)


def from_wire(value: object, kind: type[T]) -> T:
    try:
        return msgspec.convert(value, kind, dec_hook=decode_price)
    except msgspec.ValidationError as error:
        raise BadInput(str(error)) from None


def parse_request(value: object) -> Request:
    # msgspec keeps what it learns of a class, but studies a union afresh on every call.
    op = value.get("op") if isinstance(value, dict) else None
    kind: Any = _BY_OP.get(op, Request) if isinstance(op, str) else Request
    request: Request = from_wire(value, kind)
    return request


def to_wire(message: Struct, *, defaults: bool = False) -> Wire:
    """`message` as JSON values. Fields at their default are left out unless `defaults` is set."""
    tag = message.__struct_config__.tag
    wire: Wire = {} if tag is None else {"op": tag}
    for name, key, default, is_price in _layout(type(message)):
        value = getattr(message, name)
        if defaults or value != default or key in _ALWAYS_SENT:
            wire[key] = _plain(value, format_price if is_price else int, defaults)
    return wire


def _plain(value: object, number: Callable[[int], object], defaults: bool) -> object:
    if isinstance(value, Struct):
        return to_wire(value, defaults=defaults)
    if isinstance(value, tuple):
        return [_plain(item, number, defaults) for item in value]
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, int) and not isinstance(value, bool):
        return number(value)
    return value


@cache
def _layout(kind: type[Struct]) -> list[tuple[str, str, object, bool]]:
    return [(f.name, f.encode_name, f.default, _holds_price(f.type)) for f in structs.fields(kind)]


def _holds_price(hint: object) -> bool:
    return hint is Price or any(_holds_price(inner) for inner in get_args(hint))
