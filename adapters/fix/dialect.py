"""A gateway's tags and habits. Cboe's file has every key, and any other overrides a part of it."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import msgspec
from msgspec import Meta, Struct

from bookproof.adapters.fix.message import SESSION_TAGS, SESSION_TYPES, Field
from bookproof.spec.errors import BadInput
from bookproof.spec.rulebooks import FEATURES, rulebook_named
from bookproof.spec.suggest import did_you_mean
from bookproof.spec.text_files import read_text

DIALECT_FORMAT = 1
BUILT_IN = ("cboe", "ordermatch")
LONGEST_WAIT_MS = 60_000

_Table: TypeAlias = dict[str, Any]
_Text: TypeAlias = Annotated[str, Meta(pattern=r"^[ -~]+\Z")]
_Wait: TypeAlias = Annotated[int, Meta(ge=0, le=LONGEST_WAIT_MS)]

# No order can be sent or followed without these.
_ESSENTIAL = {
    "tags": (
        *("client_id", "original_client_id", "symbol", "side", "qty", "price", "order_type"),
        *("exec_type", "last_qty", "last_price"),
    ),
    "messages": ("new_order", "cancel", "execution_report"),
}


class SessionTerms(Struct, frozen=True):
    begin_string: Annotated[str, Meta(pattern=r"^FIX[!-~]{1,12}\Z")]
    sender: _Text
    target: _Text
    heartbeat_s: Annotated[int, Meta(ge=1, le=3600)]


class Habits(Struct, frozen=True):
    symbol: _Text
    symbol_length: Annotated[int, Meta(ge=4, le=32)]
    plain_symbols: bool
    silent_on_unknown_cancel: bool
    settle_ms: _Wait
    tolerance_ms: Annotated[int, Meta(ge=1, le=LONGEST_WAIT_MS)]
    rulebooks: tuple[str, ...]
    features: tuple[str, ...]

    def check_claims(self) -> None:
        if not self.rulebooks:
            raise BadInput("`rulebooks` must name at least one rulebook")
        for name in self.rulebooks:
            rulebook_named(name)
        for name in self.features:
            if name not in FEATURES:
                raise BadInput(f"there is no feature {name!r}{did_you_mean(name, FEATURES)}")


class _Settings(Struct):
    session: SessionTerms
    gateway: Habits


class Dialect:
    """The tables leave out whatever the gateway does not have."""

    def __init__(self, name: str, table: _Table) -> None:
        self.name = name
        settings = msgspec.convert(table, _Settings)
        self.session, self.gateway = settings.session, settings.gateway
        self.gateway.check_claims()
        for section, keys in _ESSENTIAL.items():
            for key in keys:
                if table[section][key] is False:
                    raise BadInput(f"`{section}.{key}` cannot be false: every order needs it")
        self.tags = _tags(table["tags"] | table["own_tags"])
        self.messages = _codes("messages", table["messages"], SESSION_TYPES)
        self.codes = {key: _codes(f"values.{key}", row) for key, row in table["values"].items()}
        self.message_names = _inverse(self.messages)
        self.meanings = {key: _inverse(row) for key, row in self.codes.items()}
        taken = {*self.tags.values(), *SESSION_TAGS}
        self.extra = {key: _fixed(key, row, taken) for key, row in table["extra"].items()}
        letters = (*self.codes["routing_book"].values(), *self.codes["routing_auction"].values())
        if any(len(letter) != 1 for letter in letters):
            raise BadInput("each value of `routing_book` and `routing_auction` is one letter")


def load_dialect(name_or_file: str | None = None) -> Dialect:
    """A built-in dialect, Cboe's by default, or the one in a TOML file."""
    name = name_or_file or BUILT_IN[0]
    if name not in BUILT_IN and re.fullmatch(r"[\w-]{1,100}", name) and not Path(name).exists():
        raise BadInput(
            f"there is no FIX dialect or file {name!r}{did_you_mean(name, BUILT_IN) or '.'} "
            f"The built-in dialects are {' and '.join(BUILT_IN)}"
        )
    text = _built_in_text(name) if name in BUILT_IN else read_text(Path(name))
    try:
        return Dialect(name, _complete(tomllib.loads(text)))
    except RecursionError:
        raise BadInput(f"the FIX dialect {name!r} is nested too deeply") from None
    except (ValueError, msgspec.ValidationError) as error:
        raise BadInput(f"in the FIX dialect {name!r}: {error}") from None


def _built_in_text(name: str) -> str:
    return files("bookproof.adapters.fix").joinpath(f"{name}.toml").read_text("utf-8")


def _complete(changes: _Table) -> _Table:
    version = changes.get("format")
    if type(version) is not int or version != DIALECT_FORMAT:
        found = "is missing" if version is None else f"is {version!r}"
        raise BadInput(f"`format` {found}; this kit reads `format = {DIALECT_FORMAT}`")
    parent = changes.pop("extends", BUILT_IN[0])
    if parent not in BUILT_IN:
        raise BadInput(f"`extends` is {parent!r}, but must be {' or '.join(map(repr, BUILT_IN))}")
    base = tomllib.loads(_built_in_text(parent))
    return _overlay(base if parent == BUILT_IN[0] else _complete(base), changes, "")


def _overlay(base: _Table, changes: _Table, path: str) -> _Table:
    merged = dict(base)
    for key, value in changes.items():
        if key not in base and not re.fullmatch(r"extra\.\w+\.", path):
            raise BadInput(f"unknown key {path + key!r}{_hint(key, base, path)}")
        if isinstance(base.get(key), dict):
            if not isinstance(value, dict):
                raise BadInput(f"`{path}{key}` must be a table")
            value = _overlay(base[key], value, f"{path}{key}.")
        merged[key] = value
    return merged


def _hint(key: str, base: _Table, path: str) -> str:
    known = [*base] if path else [*base, "extends"]
    return did_you_mean(key, known) or f"; the keys there are {', '.join(known)}"


def _tags(row: _Table) -> dict[str, int]:
    tags = {key: tag for key, tag in row.items() if tag is not False}
    for key, tag in tags.items():
        if type(tag) is not int or not 0 < tag < 10**9:
            raise BadInput(f"the tag `{key}` is {tag!r}, but must be a number above zero, or false")
    _refuse_clashes("the tag", tags, SESSION_TAGS)
    return tags


def _codes(path: str, row: _Table, reserved: Iterable[str] = ()) -> dict[str, str]:
    codes = _texts(path, row)
    _refuse_clashes(f"in `{path}`, the value", codes, reserved)
    return codes


def _fixed(section: str, row: _Table, taken: set[int]) -> list[Field]:
    for key in row:
        if not re.fullmatch(r"[1-9][0-9]{0,8}", key):
            raise BadInput(f"the key {key!r} in `extra.{section}` must be a tag number")
        if int(key) in taken:
            raise BadInput(f"`extra.{section}` sets the tag {key}, which the kit fills in itself")
    return [(int(tag), text) for tag, text in _texts(f"extra.{section}", row).items()]


def _texts(path: str, row: _Table) -> dict[str, str]:
    texts = {key: text for key, text in row.items() if text is not False}
    for key, text in texts.items():
        if not (isinstance(text, str) and text and text.isprintable()):
            raise BadInput(f"`{path}.{key}` must be printable text in quotes, or false")
    return texts


def _refuse_clashes(what: str, row: Mapping[str, object], reserved: Iterable[object]) -> None:
    owners = dict.fromkeys(reserved, "the session layer")
    for key, value in row.items():
        if value in owners:
            raise BadInput(f"{what} {value!r} is used by both {owners[value]} and `{key}`")
        owners[value] = f"`{key}`"


def _inverse(row: dict[str, str]) -> dict[str, str]:
    return {code: key for key, code in row.items()}
