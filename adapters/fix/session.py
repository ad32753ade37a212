"""The FIX session layer, for either end. It does no I/O: bytes go in, and collect in `outbox`."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from time import monotonic
from typing import Literal, NamedTuple

from bookproof.adapters.fix.dialect import Dialect
from bookproof.adapters.fix.message import (
    Field,
    FixError,
    Kind,
    LoggedOut,
    Message,
    MessageReader,
    Tag,
    encode,
    timestamp,
)
from bookproof.adapters.reply_reader import printable

# How many messages are kept to be sent again, and how many may wait behind a gap.
MAX_KEPT = 10_000
# In heartbeat intervals: the silence that draws a TestRequest, and the one that ends the session.
_SUSPECT, _DEAD = 1.2, 2.4
_NEVER_RESENT = frozenset(Kind) - {Kind.REJECT, Kind.BUSINESS_REJECT}


class _Sent(NamedTuple):
    seq: int
    kind: str
    time: str
    body: Sequence[Field]


class Session:
    """Sequence numbers start at 1 on each connection. The initiator calls `log_on`; the acceptor
    takes its CompIDs from the Logon, and answers it with `log_on` or `log_out`."""

    def __init__(self, dialect: Dialect, clock: Callable[[], float] = monotonic) -> None:
        self.state: Literal["new", "greeted", "logging on", "active", "logging out", "ended"]
        self.state = "new"
        self.outbox = bytearray()
        self.reader = MessageReader()
        self._dialect, self._clock = dialect, clock
        self._me = self._peer = ""
        self._interval = dialect.session.heartbeat_s
        self._next_out = self._next_in = 1
        self._kept: deque[_Sent] = deque(maxlen=MAX_KEPT)
        # Messages that came ahead of a gap. None stands for one that has been acted on.
        self._early: dict[int, Message | None] = {}
        self._asked_up_to = 0
        self._last_sent = self._last_heard = clock()
        self._suspected = False
        self._resets = True

    def log_on(self) -> None:
        initiating = self.state == "new"
        if initiating:
            self._me, self._peer = self._dialect.session.sender, self._dialect.session.target
        self.state = "logging on" if initiating else "active"
        body: list[Field] = [(Tag.ENCRYPTION, "0"), (Tag.HEARTBEAT_S, str(self._interval))]
        if self._resets:
            body.append((Tag.RESET_SEQ, "Y"))
        self.send(Kind.LOGON, body + self._dialect.extra["logon"] if initiating else body)
        self._ask_for_gap()

    def log_out(self, reason: str = "") -> None:
        if self.state in ("greeted", "logging on", "active"):
            self.send(Kind.LOGOUT, [(Tag.TEXT, printable(reason[:1000]))] if reason else [])
            self.state = "logging out"

    def send(self, kind: str, body: Sequence[Field]) -> int:
        """Returns the message's sequence number."""
        sent = _Sent(self._next_out, kind, timestamp(), body)
        self._next_out += 1
        self._kept.append(sent)
        self._write(sent)
        return sent.seq

    def reject(self, message: Message, reason: str) -> None:
        self.send(Kind.REJECT, refusal(message, reason))

    def receive(self, chunk: bytes) -> Iterator[Message]:
        """Each Logon, Heartbeat, Reject and application message, once and in sequence. The next is
        not looked at until the caller asks for it, so a Heartbeat never overtakes an answer."""
        try:
            for message in self.reader.feed(chunk):
                if self.state == "ended":
                    return
                self._last_heard, self._suspected = self._clock(), False
                yield from self._admit(message)
        except FixError as error:
            self.log_out(error.diagnosis)
            self.state = "ended"
            raise

    def tick(self) -> None:
        """Keep an idle session alive, and notice a dead one."""
        if self.state != "active" or not self._interval:
            return
        now = self._clock()
        silence = now - self._last_heard
        if silence > _SUSPECT * self._interval and not self._suspected:
            # Counted from the question, in case it was this end that slept.
            self._suspected, self._last_heard = True, now - _SUSPECT * self._interval
            self.send(Kind.TEST_REQUEST, [(Tag.TEST_ID, "idle")])
        elif silence > _DEAD * self._interval:
            reason = f"the other end sent nothing for {silence:.0f} s, even after a TestRequest"
            self.log_out(reason)
            self.state = "ended"
            raise FixError(reason)
        elif now - self._last_sent >= self._interval:
            self.send(Kind.HEARTBEAT, [])

    @property
    def missing(self) -> int | None:
        """The sequence number that later messages are waiting for."""
        return self._next_in if self._early else None

    def _admit(self, message: Message) -> Iterator[Message]:
        seq = self._check_header(message)
        if message.type == Kind.LOGOUT:
            self._on_logout(message)
        elif message.type == Kind.SEQUENCE_RESET and message.get(Tag.GAP_FILL) != "Y":
            yield from self._skip_ahead(message)
        elif seq < self._next_in:
            if message.get(Tag.POSS_DUP) != "Y":
                raise FixError(
                    f"MsgSeqNum (34) went back to {seq} where {self._next_in} was due, with no "
                    f"PossDupFlag (43): {message}"
                )
        elif seq > self._next_in and message.type in (Kind.LOGON, Kind.RESEND_REQUEST):
            # These cannot wait for the gap: each end would be waiting for the other.
            self._hold(seq, None)
            yield from self._act_on(message)
        else:
            self._hold(seq, message)
        yield from self._release()
        self._ask_for_gap()

    def _hold(self, seq: int, message: Message | None) -> None:
        if len(self._early) >= MAX_KEPT and seq != self._next_in:
            raise FixError(f"message {self._next_in} is still missing after {MAX_KEPT} more")
        self._early.setdefault(seq, message)

    def _release(self) -> Iterator[Message]:
        while self._next_in in self._early:
            message = self._early.pop(self._next_in)
            self._next_in += 1
            if message is not None:
                yield from self._act_on(message)

    def _ask_for_gap(self) -> None:
        if self._early and self._next_in > self._asked_up_to and self.state == "active":
            self._asked_up_to = min(self._early) - 1
            span = [(Tag.BEGIN_SEQ, str(self._next_in)), (Tag.END_SEQ, str(self._asked_up_to))]
            self.send(Kind.RESEND_REQUEST, span)

    def _check_header(self, message: Message) -> int:
        starting = self.state in ("new", "logging on")
        if starting and message.type not in (Kind.LOGON, Kind.LOGOUT):
            raise FixError(f"the first FIX message is not a Logon: {message}")
        if self.state == "new":
            self._me, self._peer = message.get(Tag.TARGET, "?"), message.get(Tag.SENDER, "?")
            self.state = "greeted"
        for name, tag, due in (
            ("BeginString", Tag.BEGIN_STRING, self._dialect.session.begin_string),
            ("SenderCompID", Tag.SENDER, self._peer),
            ("TargetCompID", Tag.TARGET, self._me),
        ):
            if message.get(tag) != due:
                raise FixError(f"{name} ({tag}) is not {due[:80]!r} in: {message}")
        seq = message.number(Tag.SEQ)
        if not seq:
            raise FixError(f"MsgSeqNum (34) is not a number above zero in: {message}")
        return seq

    def _act_on(self, message: Message) -> Iterator[Message]:
        match message.type:
            case Kind.TEST_REQUEST if test_id := message.get(Tag.TEST_ID):
                self.send(Kind.HEARTBEAT, [(Tag.TEST_ID, test_id)])
            case Kind.TEST_REQUEST:
                self.reject(message, "a TestRequest needs a TestReqID (112)")
            case Kind.RESEND_REQUEST:
                self._resend(message)
            case Kind.SEQUENCE_RESET:
                yield from self._skip_ahead(message)
            case Kind.LOGON:
                self._on_logon(message)
                yield message
            case _:
                yield message

    def _on_logon(self, message: Message) -> None:
        if self.state == "logging on":
            self.state = "active"
        elif self.state != "greeted":
            raise FixError(f"a second Logon came in the middle of the session: {message}")
        elif (interval := message.number(Tag.HEARTBEAT_S)) is None:
            raise FixError(f"the Logon has no whole number as its HeartBtInt (108): {message}")
        else:
            self._interval, self._resets = interval, message.get(Tag.RESET_SEQ) == "Y"

    def _on_logout(self, message: Message) -> None:
        was = self.state
        self.log_out()
        self.state = "ended"
        if was != "logging out":
            what = "refused the Logon" if was == "logging on" else "logged out"
            raise LoggedOut(f"the other end {what}: {message.text}")

    def _skip_ahead(self, message: Message) -> Iterator[Message]:
        new_seq = message.number(Tag.NEW_SEQ)
        if new_seq is None or new_seq < self._next_in:
            self.reject(message, f"NewSeqNo (36) must be at least {self._next_in}")
            return
        self._next_in = new_seq
        # A gap fill may also cover messages that did arrive, such as a Heartbeat that is awaited.
        for seq in sorted(seq for seq in self._early if seq < new_seq):
            held = self._early.pop(seq)
            if held is not None and held.type != Kind.SEQUENCE_RESET:
                yield from self._act_on(held)

    def _resend(self, request: Message) -> None:
        first, end = request.number(Tag.BEGIN_SEQ), request.number(Tag.END_SEQ)
        last = min(end or self._next_out, self._next_out - 1)
        if not first or end is None or first > last:
            self.reject(request, "BeginSeqNo (7) and EndSeqNo (16) name no message that was sent")
            return
        if first < self._kept[0].seq:
            raise FixError(f"message {first} was asked for again; only {MAX_KEPT} are kept")
        due = first
        for sent in self._kept:
            if first <= sent.seq <= last and sent.kind not in _NEVER_RESENT:
                self._fill_gap(due, sent.seq)
                self._write(sent, again=True)
                due = sent.seq + 1
        self._fill_gap(due, last + 1)

    def _fill_gap(self, seq: int, new_seq: int) -> None:
        if seq < new_seq:
            body = [(Tag.GAP_FILL, "Y"), (Tag.NEW_SEQ, str(new_seq))]
            self._write(_Sent(seq, Kind.SEQUENCE_RESET, timestamp(), body), again=True)

    def _write(self, sent: _Sent, again: bool = False) -> None:
        header: list[Field] = [
            (Tag.BEGIN_STRING, self._dialect.session.begin_string),
            (Tag.TYPE, sent.kind),
            (Tag.SENDER, self._me),
            (Tag.TARGET, self._peer),
            (Tag.SEQ, str(sent.seq)),
            (Tag.SENDING_TIME, timestamp() if again else sent.time),
        ]
        if again:
            header += [(Tag.POSS_DUP, "Y"), (Tag.FIRST_SENDING_TIME, sent.time)]
        self.outbox += encode([*header, *self._dialect.extra["header"], *sent.body])
        self._last_sent = self._clock()


def refusal(message: Message, reason: str) -> list[Field]:
    """The fields that a Reject and a BusinessMessageReject share."""
    return [
        (Tag.REF_SEQ, message.get(Tag.SEQ, "0")),
        (Tag.REF_TYPE, message.type),
        (Tag.TEXT, printable(reason[:1000]) or "no reason given"),
    ]
