"""Tries an adapter on the simplest exchanges, and says what to mend. It judges no exchange rule."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing

import msgspec
from msgspec import Struct

from bookproof.adapters.connect import connect
from bookproof.adapters.connection import Connection, EngineError
from bookproof.adapters.failures import BadReply, TimedOut, WrongSeq
from bookproof.adapters.reply_reader import printable, quote
from bookproof.spec.config import Config
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import canonical
from bookproof.spec.readings import check_choices
from bookproof.spec.replies import Event, Reply
from bookproof.spec.requests import PROTOCOL, Hello
from bookproof.spec.rulebooks import FEATURES, RULEBOOKS, Rulebook, rulebook_named
from bookproof.spec.suggest import did_you_mean
from bookproof.spec.wire import Wire, to_wire

_HELLO = to_wire(Hello())
# Enough to overflow a pipe, or any usual output buffer.
_MANY = 2000


class Finding(Struct, frozen=True):
    check: str
    ok: bool
    mend: str = ""
    stderr_tail: str = ""


class _Fault(Exception):
    """The replies are well formed, but wrong. The text says what to mend."""


def diagnose(target: str | None, timeout: float) -> list[Finding]:
    """One finding for each check that could be tried. A malformed target raises `BadInput`."""
    with closing(_Patient(target, timeout)) as patient:
        findings, hello = _first_contact(patient)
        if hello is None:
            return findings
        findings.append(_try("hello", lambda: _check_hello(hello)))
        claimed = [RULEBOOKS[name] for name in hello.rulebooks or () if name in RULEBOOKS]
        # The rulebook that asks least: `core`, if it is claimed.
        reset = _reset(min(claimed, key=lambda book: len(book.features), default=RULEBOOKS["core"]))
        findings += [
            _try("seq", lambda: _check_seq(patient)),
            _try("rest", lambda: _check_rest(patient, reset)),
            _try("fill", lambda: _check_fill(patient, reset)),
            _try("cancel", lambda: _check_cancel(patient, reset)),
            _try("reset", lambda: _check_reset(patient, reset)),
            _try("unknown fields", lambda: _check_unknown_fields(patient, reset)),
            _try("send-ahead", lambda: _check_send_ahead(patient, reset)),
        ]
        timed = [book for book in claimed if "clock" in book.features]
        claims_clock = bool(timed) if hello.features is None else "clock" in hello.features
        if claims_clock and patient.carries("advance"):
            reset = _reset(timed[0]) if timed else reset
            findings.append(_try("advance", lambda: _check_advance(patient, reset)))
        return findings


class _Patient:
    """The engine, started again after each failure so that one check cannot spoil the next."""

    def __init__(self, target: str | None, timeout: float) -> None:
        self._target, self._timeout = target, timeout
        self._connection: Connection | None = None
        self._ops: frozenset[str] | None = None

    def carries(self, op: str) -> bool:
        return self._ops is None or op in self._ops

    def send(self, requests: Sequence[Wire]) -> list[Reply]:
        try:
            return list(self._connect().exchange(requests))
        except EngineError:
            self.close()
            raise

    def answers_when_flooded(self) -> bool:
        try:
            next(self._connect().exchange([_HELLO] * _MANY))
        except EngineError:
            return False
        finally:
            self.close()
        return True

    def events(self, *requests: Wire) -> list[Event]:
        """Send `requests` one at a time, and return the events of the last."""
        return [_events(request, *self.send([request])) for request in requests][-1]

    def _connect(self) -> Connection:
        if self._connection is None:
            self._connection = connect(self._target, self._timeout)
            self._ops = self._connection.reach.ops
        return self._connection

    def close(self) -> None:
        if self._connection is not None:
            self._connection.close()
        self._connection = None


def _first_contact(patient: _Patient) -> tuple[list[Finding], Reply | None]:
    started, flushed = Finding("start-up", True), Finding("flushing", True)
    try:
        return [started, flushed], patient.send([_HELLO])[0]
    except BadReply as error:
        check = "seq" if isinstance(error, WrongSeq) else "hello"
        return [started, _failed(check, error)], None
    except EngineError as error:
        if isinstance(error, TimedOut) and patient.answers_when_flooded():
            mend = (
                "the engine answers only once many requests have arrived; read one line at a "
                "time, and flush after each reply"
            )
            return [started, Finding("flushing", False, mend)], None
        return [_failed("start-up", error)], None


def _failed(check: str, error: EngineError) -> Finding:
    return Finding(check, False, error.diagnosis, error.stderr_tail)


def _try(check: str, run: Callable[[], None]) -> Finding:
    try:
        run()
    except EngineError as error:
        return _failed(check, error)
    except _Fault as fault:
        return Finding(check, False, printable(str(fault)[:1000]))
    return Finding(check, True)


def _check_hello(hello: Reply) -> None:
    if hello.error is not None or hello.unsupported is not None:
        raise _Fault(
            f"answer `hello` with `protocol`, `engine` and `rulebooks`, not {_show(hello)}"
        )
    if hello.protocol != PROTOCOL:
        raise _Fault(f"the engine speaks protocol {hello.protocol}; the kit speaks {PROTOCOL}")
    if not hello.rulebooks:
        raise _Fault('claim at least one rulebook, such as "core"')
    for feature in hello.features or ():
        if feature not in FEATURES:
            raise _Fault(f"there is no feature {feature!r}{did_you_mean(feature, FEATURES)}")
    try:
        for name in hello.rulebooks:
            rulebook_named(name)
        check_choices(hello.readings or {})
    except BadInput as error:
        raise _Fault(str(error)) from None


def _check_seq(patient: _Patient) -> None:
    """The connection checks each `seq`; this takes it past one digit."""
    for _ in range(12):
        patient.send([_HELLO])


def _check_rest(patient: _Patient, reset: Wire) -> None:
    events = patient.events(reset, _order("s1", "sell", 5))
    _expect(_only_rests(events, "s1"), "report `rest` when an order enters the book", events)


def _check_fill(patient: _Patient, reset: Wire) -> None:
    events = patient.events(reset, _order("s1", "sell", 5), _order("b1", "buy", 3))
    filled: Counter[tuple[str | None, str]] = Counter()
    for event in events:
        if event.event == "fill":
            filled[event.id, canonical(event.price or "")] += event.qty or 0
    _expect(
        filled == {("b1", "1.00"): 3, ("s1", "1.00"): 3},
        "report a `fill` for each of the two orders in a trade: here b1 and s1, 3 at 1.00",
        events,
    )


def _check_cancel(patient: _Patient, reset: Wire) -> None:
    cancel = {"op": "cancel", "id": "s1"}
    events = patient.events(reset, _order("s1", "sell", 5), cancel)
    _expect(_only_cancels(events, "s1"), "report `cancel` when the user cancels an order", events)
    events = patient.events(cancel)
    _expect(not events, "report no event for a cancel of an order that is not live", events)


def _check_reset(patient: _Patient, reset: Wire) -> None:
    events = patient.events(reset, _order("s1", "sell", 5), reset, _order("b1", "buy", 5))
    _expect(not _has(events, "fill"), "empty the book on `reset`; an old order traded", events)
    events = patient.events(reset, _order("b1", "buy", 5))
    _expect(not _has(events, "reject", "cancel"), "forget old order ids on `reset`", events)


def _check_unknown_fields(patient: _Patient, reset: Wire) -> None:
    requests = [reset, _order("s1", "sell", 5)]
    plain = patient.events(*requests)
    extra = {"added_in_a_later_version": {"values": [1, "two", None]}}
    try:
        events = patient.events(*({**request, **extra} for request in requests))
    except _Fault as fault:
        raise _Fault(f"ignore fields that you do not know; with one added, {fault}") from None
    _expect(events == plain, "ignore fields that you do not know", events)


def _check_send_ahead(patient: _Patient, reset: Wire) -> None:
    requests = [reset]
    for number in range(_MANY // 2):
        requests += [_order(f"s{number}", "sell", 5), {"op": "cancel", "id": f"s{number}"}]
    advice = "many requests can arrive in one read, or one in several; answer each line, in order"
    try:
        replies = patient.send(requests)
    except EngineError as error:
        raise EngineError(f"{advice}: {error.diagnosis}", error.stderr_tail) from None
    for request, reply in zip(requests, replies, strict=True):
        events = _events(request, reply)
        _expect(all(event.id == request.get("id") for event in events), advice, events)


def _check_advance(patient: _Patient, reset: Wire) -> None:
    events = patient.events(reset, _order("s1", "sell", 5), {"op": "advance", "ms": 10})
    _expect(
        not events or _only_rests(events, "s1"), "leave a plain order alone on `advance`", events
    )


def _reset(rulebook: Rulebook) -> Wire:
    defaults = to_wire(Config(), defaults=True)
    config = {key: defaults[key] for key in rulebook.config_keys}
    return {"op": "reset", "rulebook": rulebook.id, "series": [{"id": "A"}], "config": config}


def _order(order_id: str, side: str, qty: int) -> Wire:
    return {"op": "order", "id": order_id, "series": "A", "side": side, "qty": qty, "price": "1.00"}


def _events(request: Wire, reply: Reply) -> list[Event]:
    if reply.events is None:
        raise _Fault(f"`{request['op']}` must be answered with `events`, not {_show(reply)}")
    return reply.events


def _only_rests(events: list[Event], order_id: str) -> bool:
    seen = {(event.event, event.id, canonical(event.price or "0")) for event in events}
    return seen == {("rest", order_id, "1.00")}


def _only_cancels(events: list[Event], order_id: str) -> bool:
    return bool(events) and all(
        event.event in ("cancel", "reject") and event.id == order_id for event in events
    )


def _has(events: list[Event], *kinds: str) -> bool:
    return any(event.event in kinds for event in events)


def _expect(holds: bool, mend: str, events: list[Event]) -> None:
    if not holds:
        raise _Fault(f"{mend}; the events were {_show(events)}")


def _show(message: object) -> str:
    return quote(msgspec.json.encode(message))
