"""One FIX message, and the cutting of a byte stream into them. simplefix encodes and parses the
fields; it checks neither length nor checksum and has no limits, so those are here."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from enum import IntEnum, StrEnum
from typing import TypeAlias

import simplefix
from simplefix.data import RAW_LEN_TAGS
from simplefix.errors import ParsingError

from bookproof.adapters.connection import EngineError
from bookproof.adapters.reply_reader import printable, quote

MAX_BODY_BYTES = 64 * 1024

Field: TypeAlias = tuple[int, str]

_HEAD = re.compile(rb"8=FIX[^\x01]{1,12}\x019=([0-9]{1,12})\x01")
_LONGEST_HEAD = 33
_TRAILER = re.compile(rb"\x0110=([0-9]{3})\x01")
_TRAILER_BYTES = 7
_PLAIN = re.compile(r"(?:[1-9][0-9]{0,8}=[^\x01]+\x01)+")
# The length of raw data, which may hold any byte, or a CheckSum that is not the last field.
_SPECIAL_TAGS = frozenset({*RAW_LEN_TAGS, 10})


class Tag(IntEnum):
    """The tags of the session layer, which no dialect changes."""

    BEGIN_SEQ = 7
    BEGIN_STRING = 8
    BODY_LENGTH = 9
    CHECKSUM = 10
    END_SEQ = 16
    SEQ = 34
    TYPE = 35
    NEW_SEQ = 36
    POSS_DUP = 43
    REF_SEQ = 45
    SENDER = 49
    SENDING_TIME = 52
    TARGET = 56
    TEXT = 58
    POSS_RESEND = 97
    ENCRYPTION = 98
    HEARTBEAT_S = 108
    TEST_ID = 112
    FIRST_SENDING_TIME = 122
    GAP_FILL = 123
    RESET_SEQ = 141
    REF_TAG = 371
    REF_TYPE = 372
    BUSINESS_REASON = 380


class Kind(StrEnum):
    """The message types that no dialect changes."""

    HEARTBEAT = "0"
    TEST_REQUEST = "1"
    RESEND_REQUEST = "2"
    REJECT = "3"
    SEQUENCE_RESET = "4"
    LOGOUT = "5"
    LOGON = "A"
    BUSINESS_REJECT = "j"


SESSION_TAGS = frozenset(map(int, Tag))
SESSION_TYPES = frozenset(map(str, Kind))
# BusinessRejectReason values. The first is answered `unsupported`, and any other `error`.
UNSUPPORTED_REASON, OTHER_REASON = "3", "0"


class FixError(EngineError):
    """The other end broke FIX, or ended the session."""


class LoggedOut(FixError):
    """The other end ended the session in the proper way."""


class Message:
    def __init__(self, fields: list[Field]) -> None:
        self.fields = fields
        # Where a tag repeats, `get` has its first value.
        self.get = dict(reversed(fields)).get
        self.type = self.get(Tag.TYPE, "")

    def number(self, tag: int) -> int | None:
        """The value of `tag`, if that is a whole number."""
        text = self.get(tag, "")
        return int(text) if text.isascii() and text.isdigit() and len(text) <= 18 else None

    @property
    def text(self) -> str:
        """What the sender says about it, safe to print."""
        return printable(self.get(Tag.TEXT, "no reason given")[:300])

    def __str__(self) -> str:
        noise = (Tag.BEGIN_STRING, Tag.BODY_LENGTH, Tag.SENDING_TIME, Tag.CHECKSUM)
        shown = "|".join(f"{tag}={value}" for tag, value in self.fields if tag not in noise)
        return printable(shown[:400]) + ("..." if len(shown) > 400 else "")


def encode(fields: Sequence[Field]) -> bytes:
    """`fields`, which start with BeginString and MsgType, with their length and checksum."""
    message = simplefix.FixMessage()
    message.append_pair(*fields[0])
    message.append_pair(*fields[1])
    message.pairs += [(b"%d" % tag, value.encode()) for tag, value in fields[2:]]
    return bytes(message.encode())


def timestamp(ahead: timedelta = timedelta()) -> str:
    return (datetime.now(UTC) + ahead).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]


class MessageReader:
    """Holds at most one message and one chunk. TCP does not garble, so a garbled message is the
    sender's fault: it ends the session, where FIX would skip it and ask for it again."""

    def __init__(self) -> None:
        self.unfinished = bytearray()

    def feed(self, chunk: bytes) -> Iterator[Message]:
        self.unfinished += chunk
        while length := self._whole_length():
            frame = bytes(self.unfinished[:length])
            del self.unfinished[:length]
            yield _parse(frame)

    def _whole_length(self) -> int:
        """The length of the first message, or 0 until it has all come."""
        held = self.unfinished
        head = _HEAD.match(held)
        if head is None:
            begun = b"8=FIX".startswith(held[:5]) and held.count(1) < 2
            if begun and len(held) < _LONGEST_HEAD:
                return 0
            raise _garbled("does not begin with BeginString (8) and BodyLength (9)", held)
        body = int(head[1])
        if body > MAX_BODY_BYTES:
            raise _garbled(f"is longer than the limit of {MAX_BODY_BYTES // 1024} KiB", held)
        end = head.end() + body
        if len(held) < end + _TRAILER_BYTES:
            return 0
        trailer = _TRAILER.match(held, end - 1)
        if trailer is None:
            raise _garbled(f"has the wrong BodyLength (9): no CheckSum follows {body} bytes", held)
        checksum = sum(held[:end]) % 256
        if int(trailer[1]) != checksum:
            raise _garbled(f"has CheckSum (10) {trailer[1].decode()}, not {checksum:03}", held)
        return trailer.end()


def _parse(frame: bytes) -> Message:
    fields = _split(frame) or _parse_fully(frame)
    if fields[2][0] != Tag.TYPE:
        raise _garbled("does not have MsgType (35) as its third field", frame)
    return Message(fields)


def _split(frame: bytes) -> list[Field] | None:
    """The usual message needs only splitting, where simplefix goes a byte at a time."""
    text = frame.decode(errors="backslashreplace")
    if not _PLAIN.fullmatch(text):
        return None
    pairs = (field.split("=", 1) for field in text[:-1].split("\x01"))
    fields = [(int(tag), value) for tag, value in pairs]
    return fields if _SPECIAL_TAGS.isdisjoint(dict(fields[:-1])) else None


def _parse_fully(frame: bytes) -> list[Field]:
    parser = simplefix.FixParser(strip_fields_before_begin_string=False)
    parser.append_buffer(frame)
    try:
        parsed = parser.get_message()
    except (ParsingError, ValueError):
        parsed = None
    if parsed is None or parser.get_buffer():
        raise _garbled("has a field that is not of the form TAG=VALUE, or is misplaced", frame)
    return [(int(tag), text.decode(errors="backslashreplace")) for tag, text in parsed.pairs]


def show(data: bytes | bytearray) -> str:
    return quote(data[:1024].replace(b"\x01", b"|"))


def _garbled(complaint: str, data: bytes | bytearray) -> FixError:
    return FixError(f"a FIX message {complaint}: {show(data)}")
