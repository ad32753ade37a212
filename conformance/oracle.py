"""The reference as the judge: what each request must cause, and whether that may be judged."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from msgspec import Struct, structs

from bookproof.adapters.reference import event_of
from bookproof.conformance.case import Case
from bookproof.conformance.profile import Profile, features_needed
from bookproof.reference_impl import engine
from bookproof.reference_impl.scope import Credit, in_scope
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.config import Config
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import parse_price
from bookproof.spec.readings import DEFAULT_CHOICES
from bookproof.spec.requests import Hello, Reset
from bookproof.spec.rulebooks import FEATURES, rulebook_named
from bookproof.spec.wire import Wire, parse_request, to_wire

# On the wall clock every period takes real time, so only short waits are worth their cost.
_LONGEST_WALL_CLOCK_MS = 10_000


class Step(Struct):
    request: Wire
    events: list[Wire] = []
    decided: list[Credit] = []
    weighed: list[Credit] = []
    readings: list[str] = []
    # Why the step may not be judged, if it may not.
    beyond: str | None = None
    free_leg_prices: bool = False


class Script(Struct):
    """A case as one engine is put to it: from `reset` to the last step that may be judged."""

    case: Case
    steps: list[Step]
    # Why it stops short of the case's end, if it does.
    cut: str | None = None

    @property
    def requests(self) -> list[Wire]:
        return [step.request for step in self.steps]

    @property
    def clauses(self) -> set[str]:
        return {clause for step in self.steps for clause, _ in step.decided}


class Oracle:
    """Follows one case. Raises `BadInput` or `Unsupported` for a request that makes no sense."""

    def __init__(self, reset: Wire, profile: Profile) -> None:
        self._profile = profile
        self._lacking = frozenset(FEATURES) - profile.features
        self._drift_ms = 0
        if reset.get("op") != "reset":
            raise BadInput("a case begins with `reset`")
        parsed = _parse_reset(reset)
        rulebook = rulebook_named(parsed.rulebook)
        own = (reset.get("config") or {}) if profile.reach.configurable else {}
        config = {
            key: value
            for key, value in {**own, **profile.pinned}.items()
            if key in rulebook.config_keys and value is not None
        }
        if config != own or not profile.reach.configurable:
            parsed = _parse_reset({**reset, "config": config})
        self.market = engine.start(parsed, profile.all_choices)
        sent = {**reset, "config": {**_default_config(rulebook.config_keys), **config}}
        self.first = Step(sent, beyond=self._why_unsendable(sent))
        if not profile.reach.configurable and (parsed.state, parsed.session) != ("open", "rth"):
            self.first.beyond = "the connection cannot set a state or a session"

    def step(self, request: Wire, reported: Sequence[Wire] = ()) -> Step:
        """`reported` is the engine's reply, for leg prices that the text leaves to it."""
        parsed, market = parse_request(request), self.market
        if isinstance(parsed, Hello | Reset):
            raise BadInput(f"`{request['op']}` cannot come in the middle of a case")
        market.reported_legs = _reported_legs(reported) if reported else {}
        trace = engine.apply(market, parsed)
        decided, weighed, silence = in_scope(market.rulebook, trace)
        events = [event_of(outcome) for outcome in trace.outcomes]
        step = Step(request, events, decided, weighed, trace.readings)
        step.free_leg_prices = trace.free_leg_prices
        step.beyond = self._why_unfair(step) if silence is None else f"outside the text: {silence}"
        return step

    def _why_unfair(self, step: Step) -> str | None:
        for reading in step.readings:
            if reading in self._profile.undetermined:
                return f"the engine's choice for the reading `{reading}` is not known"
        if self._lacking:
            for clause, _ in step.decided:
                if (feature := CATALOGUE[clause].feature) in self._lacking:
                    return f"the engine does not claim `{feature}`"
        if self._profile.reach.tolerance_ms and step.request["op"] == "advance":
            self._drift_ms += 2 * self._profile.reach.tolerance_ms
            horizon = self.market.now + self._drift_ms
            too_close = any(timer.due <= horizon for timer in self.market.timers)
            if too_close or self.market.now > _LONGEST_WALL_CLOCK_MS:
                return "the wall clock is too coarse or too slow for this step"
        return self._why_unsendable(step.request)

    def _why_unsendable(self, request: Wire) -> str | None:
        ops = self._profile.reach.ops
        if ops is not None and request["op"] not in ops:
            return f"the connection cannot carry `{request['op']}`"
        if self._lacking and (lacking := self._lacking & features_needed(request)):
            return f"the engine does not claim `{min(lacking)}`"
        return None


def prepare(case: Case, profile: Profile, replies: Sequence[Sequence[Wire]] = ()) -> Script:
    """The case up to the first step that this engine may not be judged on.

    A worked case's own expectations stand for as long as its parameters and readings do.
    """
    if case.id in profile.contested.values():
        settled = {reading for reading, shown in profile.contested.items() if shown == case.id}
        profile = structs.replace(profile, undetermined=profile.undetermined - settled)
    oracle = Oracle(case.requests[0], profile)
    if oracle.first.beyond is not None:
        return Script(case, [], oracle.first.beyond)
    steps, choices = [oracle.first], oracle.market.choices
    as_written = profile.reach.configurable and not profile.pinned
    for index, request in enumerate(case.requests[1:], 1):
        expect = request.get("expect")
        step = oracle.step(
            request if expect is None else without_expect(request),
            replies[index] if index < len(replies) else (),
        )
        slow = profile.reach.tolerance_ms and request["op"] == "advance" and case.origin != "worked"
        if step.beyond is not None or slow:
            return Script(case, steps, step.beyond or "only worked cases wait on the wall clock")
        for reading in step.readings:
            as_written &= choices[reading] == case.readings.get(reading, DEFAULT_CHOICES[reading])
        as_written &= not step.free_leg_prices
        if expect is not None and as_written:
            step.events = expect
        steps.append(step)
    return Script(case, steps)


def without_expect(request: Wire) -> Wire:
    return {key: value for key, value in request.items() if key != "expect"}


def _parse_reset(reset: Wire) -> Reset:
    parsed = parse_request(reset)
    assert isinstance(parsed, Reset)
    return parsed


@cache
def _default_config(keys: tuple[str, ...]) -> Wire:
    defaults = to_wire(Config(), defaults=True)
    return {key: defaults[key] for key in keys if defaults[key] is not None}


def _reported_legs(events: Sequence[Wire]) -> dict[str, list[tuple[int, ...]]]:
    legs: dict[str, list[tuple[int, ...]]] = {}
    for event in events:
        if event["event"] == "fill" and event.get("prices"):
            # Prices finer than the kit's own are no leg prices; the adjustment will then differ.
            with suppress(BadInput):
                legs.setdefault(event["id"], []).append(tuple(map(parse_price, event["prices"])))
    return legs
