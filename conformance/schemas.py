"""JSON Schema for a request, a reply and an exported suite, from the types that the kit uses."""

from functools import cache, reduce
from operator import or_
from types import UnionType
from typing import Any, Union, get_args, get_origin

import msgspec
from msgspec import UNSET, Struct, structs

from bookproof.conformance.case import CASE_FORMAT, Case
from bookproof.spec.prices import Price
from bookproof.spec.replies import REQUIRED_FIELDS, DecimalText, Reply
from bookproof.spec.requests import Request
from bookproof.spec.wire import Wire

_DIALECT = "https://json-schema.org/draft/2020-12/schema"


class ExportedCase(Case, omit_defaults=True):
    """Each request has `expect`. `readings` are the choices that those events lean on, `clauses`
    decided them, and `features` are what an engine needs to be put to the case."""

    features: list[str] = []


def schemas() -> dict[str, Wire]:
    (request, reply, case), definitions = msgspec.json.schema_components(
        [_as_sent(Request), Reply, ExportedCase], ref_template="#/$defs/{name}"
    )
    definitions["Event"]["allOf"] = [
        {"if": {"properties": {"event": {"const": kind}}}, "then": {"required": list(fields)}}
        for kind, fields in REQUIRED_FIELDS.items()
    ]
    expect = {"type": "array", "items": {"$ref": "#/$defs/Event"}}
    step = {**request, "properties": {"expect": expect}, "required": ["expect"]}
    definitions["ExportedCase"]["properties"]["requests"] = {"type": "array", "items": step}
    suite = {"format": {"const": CASE_FORMAT}, "cases": {"type": "array", "items": case}}
    roots = {
        "request": {**request, "properties": {"seq": {"type": "integer"}}, "required": ["seq"]},
        "reply": reply,
        "suite": {"type": "object", "properties": suite, "required": list(suite)},
    }
    return {
        name: {"$schema": _DIALECT, **root, "$defs": definitions} for name, root in roots.items()
    }


def _as_sent(hint: Any) -> Any:
    """The type with its prices as decimal text, as they are on the wire."""
    if hint is Price:
        return DecimalText
    if isinstance(hint, type) and issubclass(hint, Struct):
        return _struct_as_sent(hint)
    inner = tuple(map(_as_sent, get_args(hint)))
    if get_origin(hint) in (Union, UnionType):
        return reduce(or_, inner)
    return tuple[inner] if get_origin(hint) is tuple else hint  # type: ignore[valid-type]


@cache
def _struct_as_sent(kind: type[Struct]) -> type[Struct]:
    fields = []
    for each in structs.fields(kind):
        sent = _as_sent(each.type)
        # A default that holds a price is a number of millionths, which the wire never shows.
        default = each.default if each.required or sent == each.type else UNSET
        fields.append((each.name, sent, msgspec.field(name=each.encode_name, default=default)))
    config = kind.__struct_config__
    return msgspec.defstruct(
        kind.__name__,
        fields,
        namespace={"__doc__": kind.__doc__},
        kw_only=True,
        tag=config.tag,
        tag_field=config.tag_field,
    )
