"""Writing and reading application fields by the names that a dialect gives them."""

import re
from collections.abc import Callable

from bookproof.adapters.fix.dialect import Dialect
from bookproof.adapters.fix.message import Field
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.prices import is_decimal


class Draft:
    """A message being written. Raises `Unsupported` for what the dialect cannot say."""

    def __init__(self, dialect: Dialect, message: str) -> None:
        self.dialect = dialect
        if message not in dialect.messages:
            raise self.lacks(f"`{message}` message")
        self.type = dialect.messages[message]
        self.fields: list[Field] = []

    def put(self, name: str, value: str | None, *, optional: bool = False) -> None:
        """None is left out. So is an `optional` value, if the dialect has no tag for it."""
        tag = self.dialect.tags.get(name)
        if value is None or (tag is None and optional):
            return
        if tag is None:
            raise self.lacks(f"tag for `{name}`")
        if not value or not value.isprintable():
            raise Unsupported(f"FIX cannot carry {value[:80]!r} as `{name}`")
        self.fields.append((tag, value))

    def choose(self, name: str, choice: str | None, *, optional: bool = False) -> None:
        table = _table(name)
        if choice is not None and not (optional and choice not in self.dialect.codes[table]):
            self.put(name, self.code(table, choice), optional=optional)

    def code(self, table: str, choice: str) -> str:
        if choice not in self.dialect.codes[table]:
            raise self.lacks(f"value for `{choice}` in `{table}`")
        return self.dialect.codes[table][choice]

    def lacks(self, what: str) -> Unsupported:
        return Unsupported(f"the FIX dialect {self.dialect.name!r} has no {what}")


class View:
    """A message, or one leg of it, being read. Raises `BadInput` for a malformed field."""

    def __init__(self, dialect: Dialect, lookup: Callable[[int], str | None]) -> None:
        self.dialect, self._lookup = dialect, lookup

    def get(self, name: str) -> str | None:
        return self._lookup(self.dialect.tags[name]) if name in self.dialect.tags else None

    def need(self, name: str) -> str:
        value = self.get(name)
        if value is None:
            raise self.wrong(name, "is missing")
        return value

    def choice(self, name: str) -> str | None:
        code = self.get(name)
        return None if code is None else self.meaning(name, _table(name), code)

    def need_choice(self, name: str) -> str:
        return self.meaning(name, _table(name), self.need(name))

    def means(self, name: str) -> str | None:
        """Like `choice`, for a tag with values of no interest that the dialect does not list."""
        return self.dialect.meanings[name].get(self.get(name) or "")

    def meaning(self, name: str, table: str, code: str) -> str:
        if code not in self.dialect.meanings[table]:
            raise self.wrong(name, f"has {code[:40]!r}, which the dialect does not list")
        return self.dialect.meanings[table][code]

    def whole(self, name: str) -> int:
        """FIX quantities are decimals, so `5.0` is five."""
        match = re.fullmatch(r"(-?[0-9]{1,18})(\.0*)?", self.need(name))
        if match is None:
            raise self.wrong(name, "is not a whole number")
        return int(match[1])

    def decimal(self, name: str) -> str | None:
        text = self.get(name)
        if text is not None and not is_decimal(text):
            raise self.wrong(name, "is not a decimal")
        return text

    def wrong(self, name: str, complaint: str) -> BadInput:
        return BadInput(f"`{name}` (tag {self.dialect.tags.get(name, 'none')}) {complaint}")


def _table(name: str) -> str:
    """A leg's tag has the values of the order's, except for `leg_kind`, which has no twin."""
    return name if name == "leg_kind" else name.removeprefix("leg_")
