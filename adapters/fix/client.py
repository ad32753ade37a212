"""A `Connection` to a FIX gateway, with or without a side channel for what FIX cannot carry."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from time import monotonic

from bookproof.adapters.connection import Connection, EngineError, Reach
from bookproof.adapters.failures import BadReply, TimedOut
from bookproof.adapters.fix.blotter import Blotter, random_letters
from bookproof.adapters.fix.fields import Draft
from bookproof.adapters.fix.initiator import Initiator
from bookproof.adapters.fix.listing import Listing, needs_terms, with_terms
from bookproof.adapters.fix.message import UNSUPPORTED_REASON, Kind, Message, Tag
from bookproof.adapters.fix.target import Target, parse_target
from bookproof.adapters.fix.wall_clock import CaseClock
from bookproof.adapters.reply_reader import describe, printable
from bookproof.adapters.tcp import TcpConnection
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.replies import Event, Identity, Reply
from bookproof.spec.requests import PROTOCOL, Advance, Cancel, Execute, Hello, Order, Reset
from bookproof.spec.rulebooks import RULEBOOKS
from bookproof.spec.wire import Wire, parse_request, to_wire

_FIX_ALONE = frozenset({"hello", "reset", "order", "cancel", "advance"})


def connect_fix(target: str, timeout: float) -> Connection:
    """Log on to the gateway at a `fix://` address. `timeout` is in seconds, for one reply."""
    return FixConnection(parse_target(target), timeout)


class FixConnection:
    """One request is in flight at a time, as only a barrier tells which step a report is from."""

    def __init__(self, target: Target, timeout: float) -> None:
        self._dialect, self._habits = target.dialect, target.dialect.gateway
        self._timeout = timeout
        self._blotter = Blotter(Listing(self._dialect, self._habits.symbol))
        self._clock = CaseClock(self._habits.tolerance_ms, {})
        self._terms_invented = False
        self._asked = 0
        self._closed = self._busy = False
        self._fix = Initiator(target.gateway, self._dialect, timeout)
        self._side: TcpConnection | None = None
        self.reach = Reach(_FIX_ALONE, configurable=False, tolerance_ms=self._habits.tolerance_ms)
        if target.side is not None:
            self.reach = Reach()
            try:
                self._side = TcpConnection(*target.side, timeout)
            except EngineError as error:
                self.close()
                raise EngineError(f"on the side channel, {error}") from None

    def exchange(self, requests: Sequence[Wire]) -> Iterator[Reply]:
        if self._closed:
            raise EngineError("the connection to the engine is closed")
        return self._replies(tuple(requests))

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        try:
            with suppress(EngineError):
                self._cancel_leftovers(wait=not self._busy)
        finally:
            if self._side is not None:
                self._side.close()
            self._fix.close(patient=not self._busy)

    def _replies(self, requests: Sequence[Wire]) -> Iterator[Reply]:
        """Each case runs to its end before its replies are handed over: on the wall clock, time
        that the caller took between two steps would count."""
        done: list[Reply] = []
        try:
            for request in requests:
                if request.get("op") == "reset":
                    yield from done
                    done = []
                done.append(self._step(request))
        except EngineError:
            self.close()
            yield from done
            raise
        yield from done

    def _step(self, request: Wire) -> Reply:
        if self._closed:
            raise EngineError("the connection to the engine is closed")
        self._asked += 1
        self._busy = True
        try:
            reply = self._answer(request)
            self._clock.check()
        except Unsupported as error:
            reply = Reply(0, unsupported=str(error))
        except BadInput as error:
            reply = Reply(0, error=str(error))
        except EngineError as error:
            raise type(error)(f"at {describe(self._asked, request)}, {error}") from None
        self._busy = False
        reply.seq = self._asked
        return reply

    def _answer(self, wire: Wire) -> Reply:
        match request := parse_request(wire):
            case Order():
                self._check_legs(request)
                self._clock.sending(coa=request.route == "coa")
                return self._over_fix(self._blotter.order(request), request.id)
            case Cancel():
                self._clock.sending(coa=False)
                expected = None if self._habits.silent_on_unknown_cancel else request.id
                return self._over_fix(self._blotter.cancel(request.id), expected)
            case Reset():
                return self._reset(request, wire)
            case Execute() if self._side is not None:
                return self._over_side({**wire, "id": self._blotter.client_id(request.id)})
            case _ if self._side is not None:
                return self._over_side(wire)
            case Hello():
                return self._claims()
            case Advance():
                self._clock.advance(request.ms)
                self._read(self._fix.barrier())
                return Reply(0, self._end_step())
        raise Unsupported(f"FIX cannot carry `{wire['op']}`, and there is no side channel")

    def _claims(self) -> Reply:
        return Reply(
            0,
            protocol=PROTOCOL,
            engine=Identity(self._dialect.session.target),
            rulebooks=list(self._habits.rulebooks),
            features=list(self._habits.features),
        )

    def _reset(self, reset: Reset, wire: Wire) -> Reply:
        series = with_terms(reset.series) if needs_terms(self._dialect) else reset.series
        rulebook = RULEBOOKS.get(reset.rulebook)
        reads_terms = rulebook is not None and "debit_credit_buffer" in rulebook.config_keys
        self._terms_invented = reads_terms and series != reset.series
        if self._side is not None:
            root = "" if self._habits.plain_symbols else self._habits.symbol
            self._blotter = Blotter(Listing(self._dialect, root, series))
            if series != reset.series:
                wire = {**wire, "series": [to_wire(one) for one in series]}
            return self._over_side(wire)
        self._cancel_leftovers(wait=True)
        root = random_letters(self._habits.symbol_length)
        self._blotter = Blotter(Listing(self._dialect, root, series))
        self._clock = CaseClock(self._habits.tolerance_ms, wire.get("config") or {})
        if (reset.state, reset.session) != ("open", "rth"):
            raise Unsupported("with no side channel, a case starts with the market open, in RTH")
        return Reply(0, [])

    def _check_legs(self, order: Order) -> None:
        if order.legs and self._terms_invented:
            raise Unsupported(
                "this case leaves out a series' type, strike or expiry, which the dialect needs, "
                "and made-up terms could change the debit/credit check"
            )

    def _cancel_leftovers(self, wait: bool) -> None:
        if self._side is None and (live := self._blotter.live()):
            for order_id in live:
                self._fix.send(self._blotter.cancel(order_id))
            if wait:
                self._fix.barrier()

    def _over_fix(self, draft: Draft, expected: str | None) -> Reply:
        """`expected` is an order about which the gateway owes an answer."""
        seq = self._fix.send(draft)
        refusal = self._read(self._fix.barrier(), seq)
        deadline = monotonic() + self._timeout
        while refusal is None and expected is not None and expected not in self._blotter.heard:
            if not self._habits.settle_ms or monotonic() > deadline:
                raise self._no_answer(draft)
            refusal = self._read(self._fix.listen(deadline - monotonic()), seq)
        events = self._end_step()
        if refusal is None:
            return Reply(0, events)
        if refusal.get(Tag.BUSINESS_REASON) == UNSUPPORTED_REASON:
            return Reply(0, unsupported=refusal.text)
        where = f" (tag {tag})" if (tag := refusal.number(Tag.REF_TAG)) else ""
        return Reply(0, error=f"the gateway refused the FIX message{where}: {refusal.text}")

    def _over_side(self, request: Wire) -> Reply:
        assert self._side is not None
        try:
            [reply] = self._side.exchange([request])
        except EngineError as error:
            raise type(error)(f"on the side channel, {error}") from None
        self._read(self._fix.barrier())
        events = self._end_step()
        if reply.events is not None:
            # Only FIX says what happens to an order, but an opening may come either way.
            opened = {event.series for event in events if event.event == "open"}
            openings = [e for e in reply.events if e.event == "open" and e.series not in opened]
            reply.events = openings + events
        return reply

    def _end_step(self) -> list[Event]:
        if settle := self._habits.settle_ms / 1000:
            deadline = monotonic() + self._timeout
            while late := self._fix.listen(settle):
                self._read(late)
                if monotonic() > deadline:
                    raise TimedOut(f"the gateway was still sending after {self._timeout:g} s")
        return self._blotter.end_step()

    def _read(self, messages: list[Message], seq: int | None = None) -> Message | None:
        """Returns the refusal of message `seq`, if there is one."""
        refusal = None
        for message in messages:
            if message.type not in (Kind.REJECT, Kind.BUSINESS_REJECT):
                try:
                    self._blotter.read(message)
                except ValueError as error:
                    cause = printable(str(error))
                    raise BadReply(f"{cause}, in the gateway's message: {message}") from None
            elif seq is not None and message.number(Tag.REF_SEQ) in (seq, None):
                refusal = message
            else:
                raise BadReply(f"the gateway refused a message of an earlier step: {message}")
        return refusal

    def _no_answer(self, draft: Draft) -> EngineError:
        if self._habits.settle_ms:
            diagnosis = f"the gateway sent no report on the order within {self._timeout:g} s"
        else:
            diagnosis = (
                "the gateway answered a later TestRequest but sent no report on the order; if its "
                "reports can lag behind its Heartbeats, set `settle_ms`"
            )
        if draft.type == self._dialect.messages["cancel"]:
            diagnosis += "; if it ignores a needless cancel, set `silent_on_unknown_cancel`"
        return TimedOut(diagnosis)
