"""The reference engine behind the wire protocol."""

from types import ModuleType

from bookproof.reference_impl import engine as reference
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.trace import ADJUSTED_PLACES, Outcome
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.prices import PLACES, format_price
from bookproof.spec.readings import DEFAULT_CHOICES, READINGS, Choices, check_choices
from bookproof.spec.requests import PROTOCOL, Hello, Reset
from bookproof.spec.rulebooks import CURRENT, FEATURES
from bookproof.spec.version import VERSION
from bookproof.spec.wire import Wire, parse_request


def event_of(outcome: Outcome) -> Wire:
    price = None if outcome.price is None else format_price(outcome.price)
    if outcome.kind == "open":
        return {"event": "open", "series": outcome.id, "price": price}
    event: Wire = {"event": outcome.kind, "id": outcome.id}
    if price is not None:
        event["price"] = price
    if outcome.qty is not None:
        event["qty"] = outcome.qty
    if outcome.prices is not None:
        places = ADJUSTED_PLACES if outcome.kind == "adjust" else PLACES
        event["prices"] = [format_price(each, places) for each in outcome.prices]
    return event


def features_ruled_out(choices: Choices) -> set[str]:
    """The features that an engine with these choices cannot claim."""
    chosen = (READINGS[name] for name in choices if choices[name] != DEFAULT_CHOICES[name])
    return {reading.settled_by for reading in chosen if reading.settled_by is not None}


class ReferenceEngine:
    """An `Engine` that follows `choices`, and the first choice of every other reading.

    `rules` is the engine module of `reference_impl`, or of a changed copy of it.
    """

    def __init__(
        self,
        choices: Choices | None = None,
        *,
        rules: ModuleType = reference,
        name: str = "bookproof-reference",
    ) -> None:
        check_choices(choices or {})
        self._choices = {**DEFAULT_CHOICES, **(choices or {})}
        self._rules, self._name = rules, name
        self._market: Market | None = None

    def handle(self, request: Wire) -> Wire:
        try:
            return self._answer(request)
        except BadInput as error:
            return {"error": str(error)}
        except Unsupported as error:
            return {"unsupported": str(error)}

    def _answer(self, wire: Wire) -> Wire:
        request = parse_request(wire)
        if isinstance(request, Hello):
            hello: Wire = {
                "protocol": PROTOCOL,
                "engine": {"name": self._name, "version": VERSION},
                "rulebooks": [rulebook.id for rulebook in CURRENT],
            }
            if lacking := features_ruled_out(self._choices):
                hello["features"] = [name for name in FEATURES if name not in lacking]
            return hello
        if isinstance(request, Reset):
            self._market = self._rules.start(request, self._choices)
            return {"events": []}
        if self._market is None:
            raise BadInput("send `reset` first")
        trace = self._rules.apply(self._market, request)
        return {"events": [event_of(outcome) for outcome in trace.outcomes]}
