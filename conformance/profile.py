"""What an engine may be held to: its features, its readings and its fixed parameters."""

from msgspec import Struct

from bookproof.adapters.connection import Reach
from bookproof.spec.readings import DEFAULT_CHOICES
from bookproof.spec.rulebooks import FEATURES
from bookproof.spec.wire import Wire

_NEEDED_BY_OP = {
    "away": "away",
    "last_sale": "away",
    "advance": "clock",
    "open": "opening",
    "halt": "opening",
    "end_session": "sessions",
    "underlying": "dac",
    "execute": "dac",
    "close": "dac",
}
_NEEDED_BY_FIELD = {
    "stop": "stop",
    "bulk": "bulk",
    "legs": "complex",
    "all_sessions": "sessions",
    "cancel_on_halt": "opening",
    "customer_priority": "customer-priority",
}
_NEEDED_BY_VALUE = {
    "tif": {"ioc": "ioc", "fok": "fok", "close": "sessions"},
    "route": {"coa": "clock", "aim": "dac", "sam": "dac", "floor": "dac"},
    "allocation": {"pro-rata": "pro-rata"},
    "state": {"queuing": "opening"},
    "session": {"gth": "sessions"},
}


class Profile(Struct, frozen=True):
    features: frozenset[str] = frozenset(FEATURES)
    # A choice for every reading. Those in `undetermined` are only stand-ins.
    choices: dict[str, str] = {}
    undetermined: frozenset[str] = frozenset()
    # For a reading none of whose choices fits the engine, the case that showed it.
    contested: dict[str, str] = {}
    reach: Reach = Reach()
    pinned: Wire = {}

    @property
    def all_choices(self) -> dict[str, str]:
        return {**DEFAULT_CHOICES, **self.choices}


def features_needed(request: Wire) -> set[str]:
    """The features without which an engine cannot be sent the request."""
    op = request["op"]
    if op in _NEEDED_BY_OP:
        return {_NEEDED_BY_OP[op]}
    fields = {**request, **request.get("config", {})}
    needed = {feature for field, feature in _NEEDED_BY_FIELD.items() if fields.get(field)}
    for field, features in _NEEDED_BY_VALUE.items():
        if fields.get(field) in features:
            needed.add(features[fields[field]])
    if op == "order" and request.get("price") is None:
        needed.add("market")
    if request.get("dac") is not None:
        needed.add("dac")
    return needed
