"""A FIX session on a socket that never blocks."""

import socket
from collections.abc import Iterator
from contextlib import suppress
from selectors import EVENT_READ, EVENT_WRITE

from bookproof.adapters.fix.message import FixError, Message
from bookproof.adapters.fix.session import Session
from bookproof.adapters.framing import READ_BYTES
from bookproof.adapters.lines import wait_for

MAX_UNSENT_BYTES = 16 * 1024 * 1024


class Link:
    def __init__(self, connected: socket.socket, session: Session) -> None:
        self.session = session
        self._socket = connected
        connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connected.setblocking(False)

    def wait(self, seconds: float) -> None:
        """Return when there may be something to read, or room for what is unsent."""
        events = EVENT_READ | (EVENT_WRITE if self.session.outbox else 0)
        wait_for({self._socket.fileno(): events}, max(seconds, 0))

    def read(self) -> Iterator[Message]:
        """What has arrived by now; none of it is acted on until the caller iterates. The caller
        flushes afterwards, to send what that called for."""
        try:
            chunk = self._socket.recv(READ_BYTES)
        except BlockingIOError:
            chunk = None
        except OSError:
            chunk = b""
        if chunk == b"":
            raise FixError("the other end closed the FIX connection")
        return self._received(chunk)

    def _received(self, chunk: bytes | None) -> Iterator[Message]:
        if chunk:
            yield from self.session.receive(chunk)
        self.session.tick()

    def flush(self) -> None:
        outbox = self.session.outbox
        try:
            if outbox:
                del outbox[: self._socket.send(outbox)]
        except BlockingIOError:
            pass
        except OSError:
            # The next read finds the end, after whatever the other end said about it.
            outbox.clear()
        if len(outbox) > MAX_UNSENT_BYTES:
            raise FixError("the other end has stopped reading the FIX connection")

    def close(self) -> None:
        with suppress(FixError):
            self.flush()
        self._socket.close()
