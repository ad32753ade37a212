"""Cutting a byte stream into lines, and the limits on one line. Both ends of the wire use this."""

import re
from itertools import accumulate

MAX_LINE_BYTES = 16 * 1024 * 1024
MAX_NESTING = 64
READ_BYTES = 64 * 1024

TOO_LONG = f"is longer than the limit of {MAX_LINE_BYTES // 2**20} MiB"
TOO_DEEP = f"is nested deeper than the limit of {MAX_NESTING} levels"

_ESCAPE = re.compile(rb"\\.", re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
# As signed bytes: one level in, or one level out.
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")


class LineSplitter:
    """Holds a bounded amount. A line over the limit is handed on, cut short, as soon as it is
    known to be too long, and the rest of it is dropped."""

    def __init__(self) -> None:
        self.unfinished = bytearray()
        self._dropping = False

    def feed(self, chunk: bytes) -> list[bytes]:
        """The lines that `chunk` completes."""
        if self._dropping:
            _, newline, chunk = chunk.partition(b"\n")
            self._dropping = not newline
        *lines, rest = chunk.split(b"\n")
        if lines and self.unfinished:
            lines[0] = self._take() + lines[0]
        self.unfinished += rest
        if len(self.unfinished) > MAX_LINE_BYTES:
            lines.append(self._take())
            self._dropping = True
        return lines

    def _take(self) -> bytes:
        taken = bytes(self.unfinished)
        self.unfinished.clear()
        return taken


def broken_limit(line: bytes) -> str | None:
    """The end of a sentence about the limit that `line` breaks, if it breaks one."""
    if len(line) > MAX_LINE_BYTES:
        return TOO_LONG
    if line.count(b"{") + line.count(b"[") > MAX_NESTING and _nesting(line) > MAX_NESTING:
        return TOO_DEEP
    return None


def _nesting(line: bytes) -> int:
    outside_strings = b"".join(_ESCAPE.sub(b"", line).split(b'"')[::2])
    steps = memoryview(outside_strings.translate(_STEPS, _NOT_BRACKETS)).cast("b")
    return max(accumulate(steps), default=0)
