"""Checks one line from an engine against the request that it answers."""

import re

import msgspec

from bookproof.adapters.failures import BadReply, WrongSeq
from bookproof.adapters.framing import broken_limit
from bookproof.spec.replies import Reply
from bookproof.spec.wire import Wire

_QUOTED_BYTES = 200
_decode = msgspec.json.Decoder(Reply).decode


def read_reply(line: bytes, seq: int, request: Wire) -> Reply:
    """The reply in `line`. If it breaks the protocol, a `BadReply` that says how."""
    kind, complaint = BadReply, broken_limit(line)
    if complaint is None:
        try:
            reply = _decode(line)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            complaint = _why_unreadable(line, error)
        else:
            complaint = _why_no_answer(reply, seq, request)
            if complaint is None:
                return reply
            kind = BadReply if reply.seq == seq else WrongSeq
    raise kind(f"the reply to {describe(seq, request)} {complaint}: {quote(line)}")


def describe(seq: int, request: Wire) -> str:
    return f"request {seq} (`{request.get('op')}`)"


def quote(line: bytes | bytearray) -> str:
    """The start of `line`, safe to print."""
    text = printable(line[:_QUOTED_BYTES].decode(errors="backslashreplace"))
    return f"{text}..." if len(line) > _QUOTED_BYTES else text or "(nothing)"


def printable(text: str, keep: str = "") -> str:
    """`text` with its control characters spelt out, so that it cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in keep else ascii(c)[1:-1] for c in text)


def _why_unreadable(line: bytes, error: Exception) -> str:
    if line.decode(errors="replace").encode() != line:
        return "is not UTF-8"
    if line.startswith(b"\xef\xbb\xbf"):
        return "begins with a byte-order mark; write plain UTF-8"
    if not line.lstrip().startswith(b"{"):
        return "is not a JSON object; send logs and blank lines to stderr"
    cause = printable(str(error)[:_QUOTED_BYTES])
    if isinstance(error, msgspec.ValidationError):
        if re.search(r"got `(float|int)` - at .*\.price", cause):
            return f'has a number for a price; write a decimal in quotes, such as "1.05" ({cause})'
        return f"has the wrong shape ({cause})"
    if re.search(rb"[:,\[]\s*-?(nan|inf)", line, re.IGNORECASE):
        return "holds NaN or Infinity, which JSON does not have"
    return f"is not one whole JSON object on one line ({cause})"


def _why_no_answer(reply: Reply, seq: int, request: Wire) -> str | None:
    if reply.seq != seq:
        if 0 < reply.seq == seq - 1:
            return f"has seq {reply.seq}, which was already answered; send one reply a request"
        return "has the wrong seq; copy each request's seq, and answer in order"
    refusals = (reply.error is not None) + (reply.unsupported is not None)
    if request.get("op") == "hello" and not refusals:
        missing = [
            key for key in ("protocol", "engine", "rulebooks") if getattr(reply, key) is None
        ]
        return f"lacks `{'`, `'.join(missing)}`" if missing else None
    answers = refusals + (reply.events is not None)
    if answers == 1:
        return None
    return f"has {'more than one' if answers else 'none'} of `events`, `error` and `unsupported`"
