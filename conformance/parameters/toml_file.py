"""A user's TOML file, as values that know which line they came from."""

import re
import tomllib
from bisect import bisect_left
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from bookproof.conformance.parameters.toml_repair import Cut, cuts, repair
from bookproof.conformance.parameters.typed_text import fold, read_whole, show
from bookproof.spec.errors import BadInput
from bookproof.spec.suggest import did_you_mean
from bookproof.spec.text_files import read_text

_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_HINTS = {
    "Invalid value": "text goes in quotes",
    "Expected '='": "a title or a note needs a # before it",
    "Cannot overwrite": "the key is given twice",
    "Unescaped '\\'": "write / in a path",
}


@dataclass(frozen=True)
class Node:
    """One value in a file. `steps` lead to it from the top, and `label` names it in messages."""

    file: Path
    source: str
    value: object
    steps: tuple[str | int, ...] = ()
    label: str = ""

    def error(self, cause: str) -> BadInput:
        return self._located(f"{self.label}: {cause}" if self.label else cause)

    @contextmanager
    def blamed(self, *, labelled: bool = True) -> Iterator[None]:
        """Add this value's place to any `BadInput` raised inside."""
        try:
            yield
        except BadInput as error:
            raise (self.error if labelled else self._located)(str(error)) from None

    def table(self, known: Collection[str], top_level: Collection[str] = ()) -> dict[str, "Node"]:
        """The values by key, in any letter case. A key that is not `known` is an error."""
        if not isinstance(self.value, dict):
            raise self.error(f"expected a table of {', '.join(known)}, got {show(self.value)}")
        found: dict[str, Node] = {}
        for key, value in self.value.items():
            name = fold(key)
            child = replace(self, value=value, steps=(*self.steps, key))
            if name in found:
                raise child.error(f"{name!r} is given twice, in different spellings")
            if name not in known and name in top_level:
                raise child.error(f"{name!r} does not belong here; move it above the first [table]")
            if name not in known:
                advice = did_you_mean(name, known) or f"; the keys are {', '.join(known)}"
                raise child.error(f"unknown key {show(key)}{advice}")
            found[name] = replace(child, label=f"{self.label}.{name}" if self.label else name)
        return found

    def items(self) -> list["Node"]:
        """The members of a list. Any other value stands for a list of one."""
        if not isinstance(self.value, list):
            return [self]
        return [
            replace(self, value=value, steps=(*self.steps, index))
            for index, value in enumerate(self.value)
        ]

    def _located(self, message: str) -> BadInput:
        # The parser keeps no positions, so find the shortest start of the file that has this value.
        places = list(cuts(self.source))
        line = places[bisect_left(places, True, key=self._comes_before)].line
        return BadInput(f"{self.file}: line {line}: {message}")

    def _comes_before(self, cut: Cut) -> bool:
        value: Any = _loads(self.source[: cut.offset] + cut.closers)
        try:
            for step in self.steps:
                value = value[step]
        except LookupError:
            return False
        return True


def read_toml(path: Path, known: Collection[str], newest_format: int) -> dict[str, Node]:
    """The file's top-level values, apart from its optional `format`, which is checked here."""
    text = read_text(path)
    source = repair(text)
    try:
        document = _loads(source)
    except tomllib.TOMLDecodeError as error:
        raise BadInput(f"{path}: {_syntax_error(str(error), text)}") from None
    except (ValueError, ArithmeticError):
        raise BadInput(f"{path}: holds a number that is too long to read") from None
    except RecursionError:
        raise BadInput(f"{path}: is nested too deeply") from None
    # The format comes first: a newer file is likely to have keys that are unknown here.
    for key, value in document.items():
        if fold(key) == "format":
            _check_format(Node(path, source, value, (key,), "format"), newest_format)
    found = Node(path, source, document).table([*known, "format"])
    found.pop("format", None)
    return found


def _loads(source: str) -> dict[str, Any]:
    return tomllib.loads(source, parse_float=Decimal)


def _check_format(node: Node, newest: int) -> None:
    with node.blamed():
        version = read_whole(node.value)
    if version > newest:
        raise node.error(
            f"{version} is newer than the format {newest} that this version reads; "
            "upgrade Bookproof"
        )
    if version < 1:
        raise node.error(f"there is no format {version}; write format = {newest}")


def _syntax_error(message: str, text: str) -> str:
    lines = text.rstrip("\n").split("\n")
    position = _POSITION.search(message)
    line = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    cause = _POSITION.sub("", message)[:200]
    hint = next((f"; {hint}" for start, hint in _HINTS.items() if cause.startswith(start)), "")
    return f"line {line}: {show(lines[line - 1].strip())} is not valid TOML ({cause}){hint}"
