"""Why a mutant that no case kills, and that the solver cannot settle, does no harm."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib import resources
from typing import Annotated, Literal

import msgspec
from msgspec import Meta, Struct

from bookproof.spec.errors import BadInput


class Reason(Struct, frozen=True, forbid_unknown_fields=True):
    # equivalent: no reply differs. outside: replies differ only where no engine is judged.
    verdict: Literal["equivalent", "outside"]
    why: Annotated[str, Meta(min_length=1)]
    mutants: Annotated[tuple[str, ...], Meta(min_length=1)]


class _ReasonFile(Struct, forbid_unknown_fields=True):
    reason: list[Reason]


@cache
def recorded_reasons() -> dict[str, Reason]:
    """By the mutant's key."""
    files = resources.files("bookproof.strength.mutation").joinpath("recorded").iterdir()
    texts = {file.name: file.read_text("utf-8") for file in files if file.name.endswith(".toml")}
    return parse_reasons(sorted(texts.items()))


def parse_reasons(files: Iterable[tuple[str, str]]) -> dict[str, Reason]:
    reasons: dict[str, Reason] = {}
    for name, text in files:
        try:
            listed = msgspec.convert(tomllib.loads(text), _ReasonFile).reason
        except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
            raise BadInput(f"{name} is no file of reasons: {error}") from None
        for reason in listed:
            for key in reason.mutants:
                if key in reasons:
                    raise BadInput(f"{name} gives a second reason for {key!r}")
                reasons[key] = reason
    return reasons
