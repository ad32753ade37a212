"""An engine that is already listening on a TCP port."""

import socket
from selectors import EVENT_READ, EVENT_WRITE

from bookproof.adapters.connection import EngineError
from bookproof.adapters.framing import READ_BYTES
from bookproof.adapters.lines import LineConnection, wait_for

_LONGEST_CONNECT_S = 3600.0


class TcpConnection(LineConnection):
    def __init__(self, host: str, port: int, timeout: float) -> None:
        super().__init__(timeout)
        try:
            self._socket = socket.create_connection((host, port), min(timeout, _LONGEST_CONNECT_S))
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise EngineError(
                f"could not connect to {host!r}, port {port}: {cause}; is the engine listening?"
            ) from None
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket.setblocking(False)

    def _wait(self, seconds: float, writing: bool) -> None:
        wait_for({self._socket.fileno(): EVENT_READ | (EVENT_WRITE if writing else 0)}, seconds)

    def _read(self) -> bytes | None:
        try:
            return self._socket.recv(READ_BYTES)
        except BlockingIOError:
            return None
        except OSError:
            return b""

    def _write(self, data: bytearray) -> int:
        return self._socket.send(data)

    def _fate(self, ended: bool) -> str | None:
        return "closed the connection" if ended else None

    def _release(self, patient: bool) -> None:
        self._socket.close()
