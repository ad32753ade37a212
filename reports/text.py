"""Text that is safe to show, whatever an engine or a result file put in it."""

import textwrap
from typing import Any, TypeVar

import msgspec

from bookproof.adapters.reply_reader import printable

S = TypeVar("S", bound=msgspec.Struct)

_LONGEST_TEXT = 4000
_LONGEST_NAME = 120
_TERMINAL_WIDTH = 100


def cleaned(record: S) -> S:
    """`record` with control characters spelt out and overlong texts cut, in every field."""
    return msgspec.convert(_clean(msgspec.to_builtins(record), ""), type(record))


def _clean(value: Any, key: str) -> Any:
    if isinstance(value, dict):
        return {shown(name): _clean(item, name) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_clean(item, key) for item in value]
    if not isinstance(value, str):
        return value
    if key == "stderr_tail":
        return printable(value[-_LONGEST_TEXT:].replace("\r\n", "\n"), keep="\n\t")
    return shown(value, _LONGEST_NAME if key in ("name", "version") else _LONGEST_TEXT)


def shown(text: str, longest: int = _LONGEST_NAME) -> str:
    """`text` as one printable line of bounded length."""
    line = printable(text[: longest + 1])
    return line if len(line) <= longest else f"{line[: longest - 3]}..."


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def wrapped(text: str, label: str = "") -> str:
    """`label` and `text` at a terminal's width, with later lines hanging under the text."""
    return textwrap.fill(
        text or "-",
        _TERMINAL_WIDTH,
        initial_indent=label,
        subsequent_indent=" " * len(label),
        break_long_words=False,
        break_on_hyphens=False,
    )
