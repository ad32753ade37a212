"""Integers whose values are not known yet, on which the rule code runs unchanged.

A symbol is a linear form over variables, products and quotients. Whatever works out to a
constant is a plain `int` or `bool`, and never reaches the solver.
"""

from __future__ import annotations

from collections.abc import Callable
from math import gcd
from typing import Any, Literal, NoReturn, TypeAlias, TypeVar, cast

from msgspec import Struct, structs

from bookproof.proofs.conditions import Condition, Model, NotSymbolic

T = TypeVar("T")
Relation: TypeAlias = Literal["<", "<=", ">", ">=", "==", "!="]
_OPPOSITE: dict[Relation, Relation] = {
    "<": ">=",
    "<=": ">",
    ">": "<=",
    ">=": "<",
    "==": "!=",
    "!=": "==",
}


class Atom(str):
    """A variable, a product or a quotient. It is its own SMT-LIB text."""

    value: Callable[[Model], int]


Form: TypeAlias = tuple[tuple[Atom, int], ...]


class Symbol:
    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[Atom, int], constant: int = 0) -> None:
        self.terms, self.constant = terms, constant

    @property
    def text(self) -> str:
        return _sum_text(tuple(sorted(self.terms.items())), self.constant)

    def value(self, model: Model) -> int:
        total = self.constant
        for atom, factor in self.terms.items():
            total += factor * atom.value(model)
        return total

    def _plus(self, other: object, sign: int) -> Any:
        if isinstance(other, int):
            return Symbol(self.terms, self.constant + sign * other)
        if not isinstance(other, Symbol):
            return NotImplemented
        terms = self.terms.copy()
        for atom, factor in other.terms.items():
            if total := terms.get(atom, 0) + sign * factor:
                terms[atom] = total
            else:
                del terms[atom]
        constant = self.constant + sign * other.constant
        return Symbol(terms, constant) if terms else constant

    def __add__(self, other: object) -> Any:
        return self._plus(other, 1)

    def __sub__(self, other: object) -> Any:
        return self._plus(other, -1)

    def __rsub__(self, other: object) -> Any:
        return (-self)._plus(other, 1)

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Symbol:
        return self

    def __abs__(self) -> Any:
        return self if self >= 0 else -self

    def __mul__(self, other: object) -> Any:
        if isinstance(other, Symbol):
            return _product(self, other)
        if not isinstance(other, int):
            return NotImplemented
        if other == 1:
            return self
        terms = {atom: factor * other for atom, factor in self.terms.items()}
        return Symbol(terms, self.constant * other) if other else 0

    def __floordiv__(self, other: object) -> Any:
        return _quotient(self, other) if isinstance(other, int | Symbol) else NotImplemented

    def __rfloordiv__(self, other: object) -> Any:
        return _quotient(other, self) if isinstance(other, int) else NotImplemented

    def __mod__(self, other: Any) -> Any:
        return self - other * (self // other)

    def __rmod__(self, other: Any) -> Any:
        return other - self * (other // self)

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def _compare(self, relation: Relation, other: object) -> Any:
        if isinstance(other, Condition):
            other = bool(other)
        if not isinstance(other, int | Symbol):
            if hasattr(other, "__float__"):
                raise NotSymbolic(f"{self} is compared with {other!r}, which is no integer")
            return NotImplemented
        return _comparison(self._plus(other, -1), relation)

    def __lt__(self, other: object) -> Any:
        return self._compare("<", other)

    def __le__(self, other: object) -> Any:
        return self._compare("<=", other)

    def __gt__(self, other: object) -> Any:
        return self._compare(">", other)

    def __ge__(self, other: object) -> Any:
        return self._compare(">=", other)

    def __eq__(self, other: object) -> Any:
        return self._compare("==", other)

    def __ne__(self, other: object) -> Any:
        return self._compare("!=", other)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __index__(self) -> NoReturn:
        raise NotSymbolic(f"the code hashes, counts with or converts the symbol {self}")

    def __repr__(self) -> str:
        return self.text

    __radd__, __rmul__, __hash__ = __add__, __mul__, __index__


class Comparison(Condition):
    """`gap relation 0`, where `gap` is the left operand less the right, as the code wrote them.

    The same in normal form, which all spellings share: `form == bound` if it `is_equation`, else
    `form <= bound`, and the opposite of that if not `sense`.
    """

    __slots__ = ("_text", "bound", "form", "gap", "is_equation", "relation", "sense")

    def __init__(
        self, gap: Symbol, relation: Relation, form: Form, bound: int, sense: bool
    ) -> None:
        self.gap, self.relation = gap, relation
        self.form, self.bound, self.sense = form, bound, sense
        self.is_equation = relation in ("==", "!=")
        self._text = ""

    @property
    def text(self) -> str:
        if not self._text:
            operator = "=" if self.is_equation else "<="
            text = f"({operator} {_sum_text(self.form, 0)} {_numeral(self.bound)})"
            self._text = text if self.sense else f"(not {text})"
        return self._text

    def holds(self, model: Model) -> bool:
        return _PLAIN[self.relation](self.gap.value(model))

    def negated(self) -> Comparison:
        opposite = _OPPOSITE[self.relation]
        return Comparison(self.gap, opposite, self.form, self.bound, not self.sense)


_PLAIN: dict[Relation, Callable[[int], bool]] = {
    "<": lambda gap: gap < 0,
    "<=": lambda gap: gap <= 0,
    ">": lambda gap: gap > 0,
    ">=": lambda gap: gap >= 0,
    "==": lambda gap: gap == 0,
    "!=": lambda gap: gap != 0,
}


def variable(name: str) -> int:
    """Typed as the `int` that it stands in for. Stories get theirs from a `Source`."""
    return cast(int, _atom(variable_text(name), lambda model: model[name]))


def variable_text(name: str) -> str:
    # The mark keeps a name such as `abs` apart from the solver's own words.
    return f"|${name}|"


def evaluate(value: T, model: Model) -> T:
    """`value` with integers for its symbols, through tuples, lists, dicts and frozen structs."""
    plain: Any = value
    if isinstance(value, Symbol):
        plain = value.value(model)
    elif isinstance(value, Condition):
        plain = value.holds(model)
    elif type(value) in (tuple, list):
        plain = type(plain)(evaluate(item, model) for item in plain)
    elif isinstance(value, dict):
        plain = {key: evaluate(item, model) for key, item in value.items()}
    elif isinstance(value, Struct) and value.__struct_config__.frozen:
        plain = structs.replace(value, **evaluate(structs.asdict(value), model))
    return cast(T, plain)


def _comparison(gap: Symbol | int, relation: Relation) -> Comparison | bool:
    if isinstance(gap, int):
        return _PLAIN[relation](gap)
    terms = sorted(gap.terms.items())
    scale = gcd(*gap.terms.values()) * (1 if terms[0][1] > 0 else -1)
    form = tuple(terms if scale == 1 else [(atom, factor // scale) for atom, factor in terms])
    if relation in ("==", "!="):
        if gap.constant % scale:
            return relation == "!="
        return Comparison(gap, relation, form, -gap.constant // scale, relation == "==")
    # The comparison, or else its opposite, says that scale * form <= most.
    most = -gap.constant - (relation in ("<", ">="))
    sense = relation in ("<", "<=")
    if scale > 0:
        return Comparison(gap, relation, form, most // scale, sense)
    return Comparison(gap, relation, form, -(most // -scale) - 1, not sense)


def _atom(text: str, value: Callable[[Model], int]) -> Symbol:
    atom = Atom(text)
    atom.value = value
    return Symbol({atom: 1})


def _product(left: Symbol, right: Symbol) -> Any:
    """Multiplied out, so that equal products cancel however they were written."""
    total = left * right.constant + Symbol(right.terms) * left.constant
    for first, factor in left.terms.items():
        for second, other_factor in right.terms.items():
            total += _atom_product(*sorted((first, second))) * (factor * other_factor)
    return total


def _atom_product(first: Atom, second: Atom) -> Symbol:
    return _atom(f"(* {first} {second})", lambda model: first.value(model) * second.value(model))


def _quotient(dividend: Any, divisor: Any) -> Any:
    """Python's `//`, which SMT-LIB's `div` agrees with when the divisor is positive."""
    if divisor <= 0:
        if divisor == 0:
            raise ZeroDivisionError("integer division or modulo by zero")
        dividend, divisor = -dividend, -divisor
    whole: Any = 0
    if isinstance(divisor, int):
        terms = dividend.terms.items()
        exact = {atom: factor // divisor for atom, factor in terms if factor % divisor == 0}
        whole = (Symbol(exact) if exact else 0) + dividend.constant // divisor
        dividend -= whole * divisor
        if isinstance(dividend, int):
            return whole
    text = f"(div {_text(dividend)} {_text(divisor)})"
    return whole + _atom(text, lambda model: evaluate(dividend, model) // evaluate(divisor, model))


def _text(value: Symbol | int) -> str:
    return _numeral(value) if isinstance(value, int) else value.text


def _numeral(value: int) -> str:
    return f"{value:d}" if value >= 0 else f"(- {-value:d})"


def _sum_text(form: Form, constant: int) -> str:
    parts = [atom if factor == 1 else f"(* {_numeral(factor)} {atom})" for atom, factor in form]
    if constant:
        parts.append(_numeral(constant))
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(parts)})"
