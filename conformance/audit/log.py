"""Reading a recorded exchange, a line at a time, as requests paired with their replies."""

import io
from collections import deque
from collections.abc import Iterator
from pathlib import Path

import msgspec
from msgspec import Struct

from bookproof.adapters.failures import BadReply
from bookproof.adapters.framing import MAX_LINE_BYTES, broken_limit
from bookproof.adapters.reply_reader import quote, read_reply
from bookproof.spec.errors import BadInput
from bookproof.spec.replies import Reply
from bookproof.spec.text_files import marked_encoding
from bookproof.spec.wire import Wire

MAX_UNANSWERED = 100_000
_decode = msgspec.json.Decoder(Wire).decode


class Exchange(Struct):
    request_line: int
    request: Wire
    line: int
    reply: Reply


class Damage(Struct):
    """A line that cannot be read, or a request or a reply that lacks the other."""

    line: int
    cause: str


def read_log(path: Path) -> Iterator[Exchange | Damage]:
    waiting: deque[tuple[int, Wire]] = deque()
    for number, line in _lines(path):
        try:
            message = _message(line)
        except BadInput as error:
            yield Damage(number, f"the line {error}: {quote(line)}")
            continue
        if "op" in message:
            # A `hello` is the start of a new engine, which will not answer what the last was sent.
            if waiting and (message["op"] == "hello" or len(waiting) == MAX_UNANSWERED):
                yield _unanswered(waiting, len(waiting))
            waiting.append((number, message))
            continue
        ahead = next((i for i, (_, r) in enumerate(waiting) if r["seq"] == message["seq"]), None)
        if ahead is None:
            yield Damage(number, f"the reply answers no request: {quote(line)}")
            continue
        if ahead:
            yield _unanswered(waiting, ahead)
        request_line, request = waiting.popleft()
        try:
            reply = read_reply(line, request.pop("seq"), request)
        except BadReply as error:
            yield Damage(number, str(error))
        else:
            yield Exchange(request_line, request, number, reply)
    if waiting:
        yield _unanswered(waiting, len(waiting))


def _unanswered(waiting: deque[tuple[int, Wire]], count: int) -> Damage:
    lines = [waiting.popleft()[0] for _ in range(count)]
    others = f", and nor have the next {count - 1:,}" if count > 1 else ""
    return Damage(lines[0], f"the request has no reply{others}")


def _message(line: bytes) -> Wire:
    if (limit := broken_limit(line)) is not None:
        raise BadInput(limit)
    try:
        message = _decode(line)
    except (msgspec.DecodeError, UnicodeDecodeError):
        raise BadInput("is not one JSON object") from None
    if type(message.get("seq")) is not int:
        raise BadInput("has no whole number for `seq`")
    return message


def _lines(path: Path) -> Iterator[tuple[int, bytes]]:
    """Numbered, in UTF-8, without blank lines and without a leading `>` or `<`."""
    try:
        with path.open("rb") as file:
            encoding = marked_encoding(file.peek(4)) or "utf-8"
            text = io.TextIOWrapper(file, encoding, errors="replace")
            for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_BYTES + 9), ""), 1):
                rest = line
                while rest and not rest.endswith("\n"):
                    rest = text.readline(MAX_LINE_BYTES)
                if stripped := line.lstrip("\ufeff<> \t").rstrip():
                    yield number, stripped.encode()
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
