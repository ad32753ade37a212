"""Truth values that are not known yet.

`bool(condition)`, and so `if`, `and`, `or` and `not`, makes the explorer follow both outcomes.
`&`, `|` and the functions here build one larger condition instead, which is much cheaper. They
work on plain booleans too, so a story that uses them can be replayed on integers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from typing import Any, TypeAlias, cast

Model: TypeAlias = Mapping[str, int]

decider: ContextVar[Callable[[Condition], bool]] = ContextVar("decider")


class NotSymbolic(Exception):
    """The code needs the value of a symbol: to hash it, to index with it, and so on."""


class Condition:
    __slots__ = ()

    @property
    def text(self) -> str:
        """As SMT-LIB."""
        raise NotImplementedError

    def holds(self, model: Model) -> bool:
        raise NotImplementedError

    def negated(self) -> Condition:
        raise NotImplementedError

    def __bool__(self) -> bool:
        decide = decider.get(None)
        if decide is None:
            raise NotSymbolic(f"{self} has a truth value only while a story is being explored")
        return decide(self)

    def __and__(self, other: bool) -> bool:
        return all_of((cast(bool, self), other))

    def __or__(self, other: bool) -> bool:
        return any_of((cast(bool, self), other))

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, Condition | bool):
            return bool(bool(self) == other)
        this, that = cast(bool, self), cast(bool, other)
        return implies(this, that) & implies(that, this)

    def __ne__(self, other: Any) -> bool:
        return negation(self == other)

    # Python's booleans are also numbers, as in `sum(a < b for ...)` or in a sort key.
    def __add__(self, other: Any) -> Any:
        return bool(self) + other

    def __lt__(self, other: Any) -> Any:
        return bool(self) < other

    def __gt__(self, other: Any) -> Any:
        return bool(self) > other

    def __hash__(self) -> int:
        return hash(bool(self))

    def __repr__(self) -> str:
        return self.text

    __rand__, __ror__, __radd__ = __and__, __or__, __add__


class Junction(Condition):
    """All of the parts or, if not `every`, any of them."""

    __slots__ = ("_text", "every", "parts")

    def __init__(self, every: bool, parts: list[Condition]) -> None:
        self.every, self.parts, self._text = every, parts, ""

    @property
    def text(self) -> str:
        if not self._text:
            parts = " ".join([part.text for part in self.parts])
            self._text = f"({'and' if self.every else 'or'} {parts})"
        return self._text

    def holds(self, model: Model) -> bool:
        return (all if self.every else any)(part.holds(model) for part in self.parts)

    def negated(self) -> Condition:
        return Junction(not self.every, [part.negated() for part in self.parts])


def all_of(conditions: Iterable[bool]) -> bool:
    return _join(True, conditions)


def any_of(conditions: Iterable[bool]) -> bool:
    return _join(False, conditions)


def conjuncts(condition: object) -> Iterator[Condition]:
    """The parts that must all hold, however deeply `all_of` has nested them."""
    if isinstance(condition, Junction) and condition.every:
        for part in condition.parts:
            yield from conjuncts(part)
    elif isinstance(condition, Condition):
        yield condition


def negation(condition: bool) -> bool:
    unknown: object = condition
    return cast(bool, unknown.negated()) if isinstance(unknown, Condition) else not condition


def implies(premise: bool, conclusion: bool) -> bool:
    return any_of((negation(premise), conclusion))


def _join(every: bool, conditions: Iterable[object]) -> bool:
    parts = []
    for condition in conditions:
        if isinstance(condition, Condition):
            parts.append(condition)
        elif bool(condition) != every:
            return not every
    if not parts:
        return every
    return cast(bool, parts[0] if len(parts) == 1 else Junction(every, parts))
