"""The kit's end of the line protocol, over any pair of byte streams.

One thread does everything. The streams never block, and whenever the kit waits for a reply it
also writes what it can, so a full pipe in either direction cannot deadlock it.
"""

import selectors
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator, Sequence
from time import monotonic

import msgspec

from bookproof.adapters.connection import EngineError, Reach
from bookproof.adapters.failures import BadReply, TimedOut
from bookproof.adapters.framing import LineSplitter
from bookproof.adapters.reply_reader import describe, quote, read_reply
from bookproof.spec.replies import Reply
from bookproof.spec.wire import Wire

_encode_lines = msgspec.json.Encoder().encode_lines
# The system's own limit on one wait is far below the largest timeout that a user can give.
_LONGEST_WAIT_S = 3600.0


class LineConnection(ABC):
    """A `Connection`. A subclass supplies the streams and knows how to end them."""

    reach = Reach()

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout
        self._splitter = LineSplitter()
        self._lines: deque[bytes] = deque()
        self._unsent = bytearray()
        self._asked = self._answered = 0
        self._input_closed = self._closed = False

    def exchange(self, requests: Sequence[Wire]) -> Iterator[Reply]:
        if self._closed:
            raise EngineError("the connection to the engine is closed")
        if self._answered != self._asked:
            raise RuntimeError("the replies to the last exchange have not all been read")
        numbered = enumerate(requests, self._asked + 1)
        self._unsent += _encode_lines([{"seq": seq, **request} for seq, request in numbered])
        self._asked += len(requests)
        self._send()
        return self._replies(tuple(requests))

    def close(self) -> None:
        self._end(patient=self._answered == self._asked)

    def _end(self, patient: bool) -> None:
        if not self._closed:
            self._closed = True
            self._release(patient)

    def _replies(self, requests: Sequence[Wire]) -> Iterator[Reply]:
        for seq, request in enumerate(requests, self._answered + 1):
            if self._closed:
                raise EngineError("the connection to the engine is closed")
            try:
                if not self._lines:
                    self._await_line(seq, request)
                reply = read_reply(self._lines.popleft(), seq, request)
                if seq == self._asked:
                    self._refuse_surplus(seq, request)
            except EngineError as error:
                self._end(patient=False)
                error.stderr_tail = self.stderr_tail()
                raise
            self._answered = seq
            yield reply

    def _refuse_surplus(self, seq: int, request: Wire) -> None:
        """Surplus that arrives later than this is caught as the next request's reply."""
        if self._lines or self._splitter.unfinished:
            surplus = self._lines[0] if self._lines else self._splitter.unfinished
            raise BadReply(
                f"the engine sent a line that nothing asked for, after its reply to "
                f"{describe(seq, request)}; send one reply a request, and logs to stderr: "
                f"{quote(surplus)}"
            )

    def _await_line(self, seq: int, request: Wire) -> None:
        deadline = monotonic() + self.timeout
        while True:
            self._send()
            left = deadline - monotonic()
            self._wait(min(max(left, 0), _LONGEST_WAIT_S), writing=bool(self._unsent))
            chunk = self._read()
            if chunk:
                self._lines.extend(self._splitter.feed(chunk))
                if self._lines:
                    return
            if chunk == b"" or left <= 0:
                raise self._silence(seq, request, ended=chunk == b"")

    def _send(self) -> None:
        try:
            if self._unsent:
                del self._unsent[: self._write(self._unsent)]
        except BlockingIOError:
            pass
        except OSError:
            # Its earlier replies still count, so the failure waits for the first that is missing.
            self._input_closed = True
            self._unsent.clear()

    def _silence(self, seq: int, request: Wire, ended: bool) -> EngineError:
        asked, half_line = describe(seq, request), self._splitter.unfinished
        if fate := self._fate(ended):
            diagnosis = f"the engine {fate} before it answered {asked}"
        else:
            diagnosis = f"the engine did not answer {asked} within {self.timeout:g} s"
            if self._input_closed or self._unsent:
                diagnosis += ", and has stopped reading its input"
            elif seq == 1 and not half_line:
                diagnosis += "; flush after each reply, or raise the timeout if it starts slowly"
        if half_line:
            diagnosis += f"; it left a line with no newline: {quote(half_line)}"
        return EngineError(diagnosis) if fate else TimedOut(diagnosis)

    def stderr_tail(self) -> str:
        """The end of what the engine has logged, where the kit can see it."""
        return ""

    @abstractmethod
    def _wait(self, seconds: float, writing: bool) -> None:
        """Return when there may be something to read or, if `writing`, room to write."""

    @abstractmethod
    def _read(self) -> bytes | None:
        """What has arrived: None for nothing yet, and empty at the end of the stream."""

    @abstractmethod
    def _write(self, data: bytearray) -> int:
        """Write what fits, and return how much that was."""

    @abstractmethod
    def _fate(self, ended: bool) -> str | None:
        """What became of the engine, if it is gone. `ended` is whether its output has ended."""

    @abstractmethod
    def _release(self, patient: bool) -> None:
        """Free everything. If `patient`, the engine is idle and may end in its own way."""


def wait_for(events: dict[int, int], seconds: float) -> None:
    """Wait until one of the file descriptors is ready for its `selectors` events."""
    # Unlike epoll, poll costs nothing to set up; unlike select, it takes any descriptor.
    with getattr(selectors, "PollSelector", selectors.SelectSelector)() as selector:
        for descriptor, mask in events.items():
            selector.register(descriptor, mask)
        selector.select(seconds)
