"""Mends what word processors and habit do to TOML. Valid TOML is never changed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bookproof.conformance.parameters.typed_text import INVISIBLE

_DOUBLE = "\u201c\u201d\u201e"
_SINGLE = "\u2018\u2019\u201a"
_TOKEN = re.compile(
    "|".join(
        [
            r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*"{0,5}',
            r"'''(?:[^']|'(?!''))*'{0,5}",
            r'"(?:[^"\\\n]|\\.)*"',
            r"'[^'\n]*'",
            rf'["{_DOUBLE}](?P<double>[^"{_DOUBLE}\n]*)["{_DOUBLE}]',
            rf"['{_SINGLE}](?P<single>[^'{_SINGLE}\n]*)['{_SINGLE}]",
            r"""[#"'].*""",
            rf"(?P<space>(?:[^\S\n]|[{INVISIBLE}])+)",
            # Digits on both sides of a comma are one word: `0,10`.
            r"(?P<word>[\w$%.+-]+(?:(?<=[0-9]),[0-9][\w$%.]*)*)",
            r"[\s\S]",
        ]
    )
)
_UNQUOTED = re.compile(r"\$[0-9.,]+|[0-9.,]+[$%]|\.[0-9]+|[0-9]+(,[0-9.]+)+")
_CLOSERS = {"[": "]", "{": "}"}


class Cut(NamedTuple):
    """The text before `offset`, with `closers` added, is a document of its own."""

    offset: int
    closers: str
    line: int


def repair(text: str) -> str:
    """Straighten quotes and spaces outside strings, and quote values such as `$0.10`."""
    pieces = []
    previous = ""
    open_brackets: list[str] = []
    for token in _TOKEN.finditer(text):
        piece = token[0]
        if token["space"]:
            pieces.append("".join(c if c in " \t" else " " for c in piece if c not in INVISIBLE))
            continue
        if token["double"] is not None:
            piece = f'"{token["double"]}"'
        elif token["single"] is not None:
            piece = f"'{token['single']}'"
        elif token["word"] and previous == "=":
            piece = _mend_value(piece, in_table=bool(open_brackets))
        _track(open_brackets, piece)
        pieces.append(piece)
        previous = piece
    return "".join(pieces)


def cuts(text: str) -> Iterator[Cut]:
    """The end of each line of a valid document, but for those inside a string."""
    open_brackets: list[str] = []
    line, start = 1, 0
    for token in _TOKEN.finditer(text + "\n"):
        _track(open_brackets, token[0])
        if token[0] == "\n":
            yield Cut(token.end(), "".join(reversed(open_brackets)), line)
            line += text.count("\n", start, token.end())
            start = token.end()


def _mend_value(word: str, in_table: bool) -> str:
    if word.lower() in ("true", "false"):
        return word.lower()
    # In an inline table a comma also parts the keys, so `0,10` is left for the parser to refuse.
    if _UNQUOTED.fullmatch(word) and not (in_table and "," in word):
        return f'"{word}"'
    return word


def _track(open_brackets: list[str], token: str) -> None:
    if token in _CLOSERS:
        open_brackets.append(_CLOSERS[token])
    elif open_brackets[-1:] == [token]:
        open_brackets.pop()
