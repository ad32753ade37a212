"""The engine's end of the line protocol: puts a Python engine on a stream or a TCP port."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from time import monotonic
from typing import IO, TYPE_CHECKING, Any

import msgspec

from bookproof.adapters.framing import READ_BYTES, LineSplitter, broken_limit
from bookproof.spec.errors import BadInput, Unsupported

if TYPE_CHECKING:
    from io import BufferedIOBase
    from socketserver import ThreadingTCPServer

    from bookproof.adapters.connection import Engine

# The `seq` of the reply to a line whose own could not be read. The kit counts from 1.
NO_SEQ = 0
# A slow engine's replies are not held for the rest of a batch, lest the kit take it for hung.
_LONGEST_HOLD_S = 0.05

_encode = msgspec.json.Encoder().encode
_decode = msgspec.json.Decoder().decode


def reply_line(engine: Engine, request: dict[str, Any], seq: int) -> bytes:
    """The engine's reply, as one line without its newline."""
    try:
        reply = engine.handle(request)
    except BadInput as error:
        return _refusal("error", str(error), seq)
    except Unsupported as error:
        return _refusal("unsupported", str(error), seq)
    if not isinstance(reply, dict):
        raise TypeError(f"`handle` must return a dict, not {type(reply).__name__}")
    numbered = {"seq": seq, **reply}
    numbered["seq"] = seq
    return _encode(numbered)


def _refusal(key: str, text: str, seq: int) -> bytes:
    return _encode({"seq": seq, key: text.encode(errors="replace").decode()})


def serve_lines(
    engine: Engine, reader: IO[bytes] | BufferedIOBase, writer: IO[bytes] | BufferedIOBase
) -> None:
    """Answer requests until `reader` ends or `writer` is closed."""
    read = getattr(reader, "read1", reader.read)
    splitter = LineSplitter()
    try:
        while chunk := read(READ_BYTES):
            _answer_all(engine, splitter.feed(chunk), writer)
        _answer_all(engine, [bytes(splitter.unfinished)], writer)
    except ConnectionError:
        _drop_buffered_stdout(writer)


def _drop_buffered_stdout(writer: object) -> None:
    """Python flushes stdout as it exits, and would complain of the closed pipe."""
    if sys.__stdout__ is not None and writer is sys.__stdout__.buffer:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


def _answer_all(engine: Engine, lines: list[bytes], writer: IO[bytes] | BufferedIOBase) -> None:
    held = bytearray()
    due = monotonic() + _LONGEST_HOLD_S
    try:
        for line in lines:
            if line.strip():
                held += _answer(engine, line)
                held += b"\n"
            if monotonic() > due:
                _flush(held, writer)
                due = monotonic() + _LONGEST_HOLD_S
    finally:
        _flush(held, writer)


def _flush(held: bytearray, writer: IO[bytes] | BufferedIOBase) -> None:
    if held:
        while held:  # An unbuffered stream may take only a part.
            del held[: writer.write(bytes(held))]
        writer.flush()


def _answer(engine: Engine, line: bytes) -> bytes:
    try:
        seq, request = _read_request(line)
    except BadInput as error:
        return _refusal("error", str(error), NO_SEQ)
    try:
        return reply_line(engine, request, seq)
    except Exception as error:
        sys.excepthook(type(error), error, error.__traceback__)
        return _refusal("error", f"{type(error).__name__}: {error}", seq)


def _read_request(line: bytes) -> tuple[int, dict[str, object]]:
    if limit := broken_limit(line):
        raise BadInput(f"the line {limit}")
    try:
        request = _decode(line)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise BadInput(f"the line is not UTF-8 JSON: {error}") from None
    if not isinstance(request, dict):
        raise BadInput("a request is a JSON object")
    seq = request.pop("seq", None)
    if type(seq) is not int:
        raise BadInput("a request needs a whole number as its `seq`")
    return seq, request


def serve_tcp(
    make_engine: Callable[[], Engine],
    host: str,
    port: int,
    on_ready: Callable[[str, int], object],
) -> None:
    """Serve until interrupted. `on_ready` gets the host and port, which is a free one if 0 was
    given, once connections are accepted."""
    with tcp_server(make_engine, host, port) as server:
        on_ready(*server.socket.getsockname()[:2])
        server.serve_forever()


def tcp_server(make_engine: Callable[[], Engine], host: str, port: int) -> ThreadingTCPServer:
    """A listening server that calls `make_engine` for each connection."""
    import socket
    import socketserver

    class Session(socketserver.StreamRequestHandler):
        disable_nagle_algorithm = True

        def handle(self) -> None:
            serve_lines(make_engine(), self.rfile, self.wfile)

    class Server(socketserver.ThreadingTCPServer):
        address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        allow_reuse_address = daemon_threads = True

    try:
        return Server((host, port), Session)
    except (OSError, OverflowError, TypeError) as error:
        raise BadInput(f"cannot listen on {host!r}, port {port}: {error}") from None
