"""The kit's end of a FIX session: logging on, finding the end of a step, and staying alive."""

import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from time import monotonic

from bookproof.adapters.connection import EngineError
from bookproof.adapters.failures import TimedOut
from bookproof.adapters.fix.dialect import Dialect
from bookproof.adapters.fix.fields import Draft
from bookproof.adapters.fix.link import Link
from bookproof.adapters.fix.message import FixError, Kind, Message, Tag, show
from bookproof.adapters.fix.session import Session
from bookproof.adapters.fix.target import Address

MAX_MESSAGES_A_STEP = 100_000
_LONGEST_CONNECT_S = 3600.0
_LOGOUT_WAIT_S = 1.0
_KEEP_ALIVE_S = 0.25


class Initiator:
    """While the kit is busy elsewhere, a thread answers the gateway and keeps what it sends."""

    def __init__(self, address: Address, dialect: Dialect, timeout: float) -> None:
        try:
            connected = socket.create_connection(address, min(timeout, _LONGEST_CONNECT_S))
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise EngineError(
                f"could not connect to {str(address)!r}: {cause}; is the FIX gateway listening?"
            ) from None
        self._timeout = timeout
        self._session = Session(dialect)
        self._link = Link(connected, self._session)
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._inbox: list[Message] = []
        self._failure: FixError | None = None
        self._barriers = 0
        try:
            self._log_on(dialect)
        except BaseException:
            self._link.close()
            raise
        threading.Thread(target=self._keep_alive, name="fix-keep-alive", daemon=True).start()

    def send(self, draft: Draft) -> int:
        """Queue a message, to go with the next barrier. Returns its sequence number."""
        with self._lock:
            return self._session.send(draft.type, draft.fields)

    def barrier(self) -> list[Message]:
        """All that the gateway sends before it answers a TestRequest sent now.

        A TestRequest or its answer that falls into a gap is never sent again, so the question is
        repeated. The answer to any of the repeats is as good as the first.
        """
        asked: set[str] = set()
        deadline = monotonic() + self._timeout
        while monotonic() < deadline:
            self._barriers += 1
            asked.add(test_id := f"step-{self._barriers}")
            with self._lock:
                self._session.send(Kind.TEST_REQUEST, [(Tag.TEST_ID, test_id)])
            patience = min(1.0, self._timeout / 4, deadline - monotonic())
            if self._await(lambda message: message.get(Tag.TEST_ID) in asked, patience):
                return self._take()
        raise self._silence("a TestRequest")

    def listen(self, seconds: float) -> list[Message]:
        """The first application messages to come within `seconds`, if any do."""
        self._await(lambda message: message.type != Kind.HEARTBEAT, seconds)
        return self._take()

    def close(self, patient: bool) -> None:
        self._closed.set()
        try:
            with suppress(FixError):
                with self._lock:
                    self._session.log_out()
                if patient:
                    self._await(lambda _: False, min(self._timeout, _LOGOUT_WAIT_S))
        finally:
            with self._lock:
                self._link.close()

    def _log_on(self, dialect: Dialect) -> None:
        self._session.log_on()
        try:
            if not self._await(lambda message: message.type == Kind.LOGON, self._timeout):
                raise self._silence("the Logon")
        except EngineError as error:
            terms = dialect.session
            raise type(error)(
                f"could not log on as sender {terms.sender!r} to target {terms.target!r}: {error}"
            ) from None
        self._inbox = [message for message in self._inbox if message.type != Kind.LOGON]

    def _await(self, wanted: Callable[[Message], bool], seconds: float) -> bool:
        deadline, looked_at = monotonic() + seconds, 0
        with self._lock:
            while not any(map(wanted, self._inbox[looked_at:])):
                looked_at, left = len(self._inbox), deadline - monotonic()
                if self._failure is not None:
                    raise self._failure
                if left <= 0 or self._session.state == "ended":
                    return False
                self._pump(min(left, _KEEP_ALIVE_S))
        return True

    def _pump(self, seconds: float) -> None:
        """A failure waits its turn, so that what came before it still counts."""
        try:
            self._link.flush()
            self._link.wait(seconds)
            self._inbox.extend(self._bounded(self._link.read()))
            self._link.flush()
        except FixError as error:
            self._failure = error

    def _bounded(self, messages: Iterator[Message]) -> Iterator[Message]:
        for message in messages:
            if len(self._inbox) >= MAX_MESSAGES_A_STEP:
                raise FixError(
                    f"over {MAX_MESSAGES_A_STEP} FIX messages came in one step: {message}"
                )
            if message.type != Kind.HEARTBEAT or message.get(Tag.TEST_ID):
                yield message

    def _take(self) -> list[Message]:
        with self._lock:
            taken, self._inbox = self._inbox, []
        return [message for message in taken if message.type != Kind.HEARTBEAT]

    def _keep_alive(self) -> None:
        while not self._closed.wait(_KEEP_ALIVE_S):
            with self._lock:
                if self._failure is None and not self._closed.is_set():
                    self._pump(0)

    def _silence(self, question: str) -> TimedOut:
        diagnosis = f"the gateway did not answer {question} within {self._timeout:g} s"
        if self._session.missing:
            diagnosis += f"; it skipped message {self._session.missing}, and did not send it again"
        if half := self._session.reader.unfinished:
            diagnosis += f"; it left a message that is shorter than its BodyLength: {show(half)}"
        for message in self._inbox:
            if message.type == Kind.REJECT:
                return TimedOut(f"{diagnosis}; it sent a Reject: {message}")
        return TimedOut(diagnosis)
