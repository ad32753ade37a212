"""A user's text file, however it was saved."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from bookproof.spec.errors import BadInput

MAX_BYTES = 128 * 2**20

# UTF-32 comes first, as its little-endian mark begins with UTF-16's.
_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
    "utf-8": codecs.BOM_UTF8,
}
_WIDE = [encoding for encoding in _MARKS if encoding != "utf-8"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_NOT_TEXT = "is not a text file; save it as UTF-8 text"


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with `\\n` ending its lines."""
    try:
        text = _decode(_read_bytes(path))
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    # DOS tools end a file with Ctrl-Z, and Windows text mode turns a CRLF into CR CR LF.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise IsADirectoryError
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise BadInput("no such file") from None
    except IsADirectoryError:
        raise BadInput("is a directory, not a file") from None
    except (OSError, ValueError) as error:
        raise BadInput(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_BYTES:
        raise BadInput(f"is too large: the limit is {MAX_BYTES // 2**20} MiB")
    return data


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark at the start of a file declares."""
    return next((encoding for encoding, mark in _MARKS.items() if start.startswith(mark)), None)


def _decode(data: bytes) -> str:
    if (encoding := marked_encoding(data)) is not None:
        return _decode_marked(data, encoding)
    if b"\0" in data:
        return _decode_wide(data)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        if _is_mostly_utf8(data):
            raise _damaged(error, "UTF-8") from None
    with suppress(UnicodeDecodeError):
        # Nearly any bytes decode as Windows-1252, so control characters are the sign of binary.
        text = data.decode("cp1252")
        if not _CONTROL.search(text):
            return text
    raise BadInput(_NOT_TEXT)


def _decode_marked(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise _damaged(error, encoding.upper()) from None
    if "\0" in text:
        raise BadInput(_NOT_TEXT)
    return text


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether stray bytes are outnumbered by the UTF-8 letters that Windows-1252 would garble."""
    text = data.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - stray >= stray


def _damaged(error: UnicodeDecodeError, encoding: str) -> BadInput:
    line = error.object[: error.start].decode(encoding).count("\n") + 1
    return BadInput(f"line {line}: the file is {encoding} but is damaged ({error.reason})")


def _decode_wide(data: bytes) -> str:
    """Unmarked UTF-16 or UTF-32. Read in the wrong width or byte order, text has little ASCII."""
    candidates = []
    for encoding in _WIDE:
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if not _CONTROL.search(text):
                candidates.append(text)
    best = max(candidates, key=_ascii_share, default=None)
    if best is None or _ascii_share(best) < 0.25:
        raise BadInput(_NOT_TEXT)
    return best


def _ascii_share(text: str) -> float:
    return len(text.encode("ascii", "ignore")) / len(text)
