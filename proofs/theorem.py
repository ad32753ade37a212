"""Theorems about the rule code, and what it takes to prove one.

    @theorem(c2_drill.LIMIT_ENDS, claims=("short of its limit",), bound=None)
    def a_restrained_order_is_short_of_its_limit(rules: Rules, given: Given) -> None:
        '''The English statement is the docstring.'''
        side = given.choice("side", tuple(rules.side.Side))
        drill = rules.drill.Drill(given.integer("price"), given.integer("buffer", least=0), 1)
        limit = given.integer("limit")
        if rules.drill.restrains(side, drill, limit):
            given.claim("short of its limit", side.sign * drill.price < side.sign * limit)

A body takes all rule code from `rules`, enums and structs too, so that it also runs on a broken
copy. Put it in any module of `proofs/theorems/`, and give it a broken copy that refutes it as
`tests/support/refutations.py` describes.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from inspect import getdoc
from time import process_time
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, cast

from msgspec import Struct

from bookproof.proofs.conditions import Condition, Model, all_of, conjuncts, negation
from bookproof.proofs.explore import Path, explore
from bookproof.proofs.solver import Solver, Undecided
from bookproof.proofs.sources import Excluded, Plain, Source
from bookproof.reference_impl.copies import REAL, Rules
from bookproof.spec.entry import ClauseId

if TYPE_CHECKING:
    from bookproof.proofs.family import Family

T = TypeVar("T")
Result: TypeAlias = Literal["proved", "refuted", "unknown"]


class Given(Source):
    """A theorem's inputs and premises, and the claims that it has made on this path."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.claims: list[tuple[str, bool]] = []
        self.chosen: dict[str, object] = {}
        self.error: Exception | None = None

    def integer(self, name: str, least: int | None = None, most: int | None = None) -> int:
        return self._source.integer(name, least, most)

    def choice(self, name: str, options: Sequence[T]) -> T:
        option = self.chosen[name] = self._source.choice(name, options)
        return option

    def assume(self, condition: bool) -> None:
        self._source.assume(condition)

    def claim(self, name: str, holds: bool) -> None:
        """`holds` for every input that gets here. Guard a claim with `if`, not with `implies`,
        where it matters that the guard can be met: a claim that is never reached fails."""
        self.claims.append((name, holds))


Body: TypeAlias = Callable[[Rules, Given], None]


class Theorem(Struct, frozen=True):
    name: str
    statement: str
    clauses: tuple[ClauseId, ...]
    # What is bounded, such as the depth of the book, or None if nothing is.
    bound: str | None
    claims: tuple[str, ...]
    body: Body
    family: "Family[Any] | None" = None


class Counterexample(Struct, frozen=True):
    inputs: dict[str, int]
    # The option that each choice among the inputs stands for.
    choices: dict[str, str]
    # What went wrong on plain integers: the claims that were false, or the error raised.
    broken: tuple[str, ...]
    error: str | None


class Proof(Struct, frozen=True):
    name: str
    statement: str
    clauses: tuple[ClauseId, ...]
    bound: str | None
    result: Result
    paths: int
    # Queries found unsatisfiable: a path's claims being false, or a branch being taken.
    obligations: int
    cpu_seconds: float
    counterexample: Counterexample | None = None
    # Why the result is `unknown`.
    reason: str | None = None
    # For each claim, inputs that meet the premises and reach it on plain integers.
    witnesses: dict[str, dict[str, int]] = {}
    # The family whose one run proved this theorem among others. The work counted is that run's.
    shared_run: str | None = None


def theorem(
    *clauses: ClauseId, claims: tuple[str, ...], bound: str | None
) -> Callable[[Body], Theorem]:
    """`claims` names every claim that the body makes, so that one never reached is noticed."""

    def state(body: Body) -> Theorem:
        statement = " ".join((getdoc(body) or "").split())
        if not (statement and clauses and claims):
            raise ValueError(f"{body.__name__} needs a docstring, clauses and claims")
        return Theorem(body.__name__, statement, clauses, bound, claims, body)

    return state


def prove(theorem: Theorem, rules: Rules = REAL, solver: Solver | None = None) -> Proof:
    """`proved` if no input on any path breaks a claim or raises, and some input reaches each
    claim; `refuted` if one does so on plain integers; otherwise `unknown`."""
    solver, started = solver or Solver(), process_time()
    earlier_obligations = solver.obligations
    paths, witnesses = 0, dict[str, dict[str, int]]()
    counterexample = reason = None
    try:
        for path in explore(lambda source: _run(theorem, rules, source), solver):
            paths += 1
            counterexample = _counterexample(theorem, rules, path)
            if counterexample is not None:
                break
            if any(name not in witnesses for name, _ in path.result.claims):
                witnesses = _witnessed(theorem, rules, path) | witnesses
        else:
            reason = _vacuity(theorem, paths, set(witnesses))
    except Undecided as error:
        reason = str(error)
    return Proof(
        theorem.name,
        theorem.statement,
        theorem.clauses,
        theorem.bound,
        "refuted" if counterexample else "unknown" if reason else "proved",
        paths,
        solver.obligations - earlier_obligations,
        round(process_time() - started, 2),
        counterexample,
        reason,
        {name: witnesses[name] for name in theorem.claims if name in witnesses},
    )


def replay(theorem: Theorem, rules: Rules, inputs: Model) -> Counterexample | None:
    """Run the theorem on plain integers, with no solver. None if nothing goes wrong."""
    try:
        given = _run(theorem, rules, Plain(inputs))
    except Excluded:
        return None
    broken = tuple(dict.fromkeys(name for name, holds in given.claims if not holds))
    error = None if given.error is None else repr(given.error)
    choices = {name: label(option) for name, option in given.chosen.items()}
    return Counterexample(dict(inputs), choices, broken, error) if broken or error else None


def label(option: object) -> str:
    return getattr(option, "__name__", str(option))


def _run(theorem: Theorem, rules: Rules, source: Source) -> Given:
    given = Given(source)
    try:
        theorem.body(rules, given)
    except Undecided:
        raise
    except Exception as error:
        given.error = error
    return given


def _counterexample(theorem: Theorem, rules: Rules, path: Path[Given]) -> Counterexample | None:
    error = path.result.error
    holds = error is None and all_of(holds for _, holds in path.result.claims)
    inputs = path.solve(negation(_still_to_show(holds, path)))
    if inputs is None:
        return None
    found = replay(theorem, rules, inputs)
    if found is None or (found.error is None) != (error is None):
        raise Undecided(f"{error or 'a claim is false'} on symbols, but not on integers: {inputs}")
    return found


def _still_to_show(claims: bool, path: Path[Given]) -> bool:
    """The claims, each part once, and none that is word for word a premise of the path."""
    if not isinstance(cast(object, claims), Condition):
        return claims
    premises = {part.text for condition in path.condition for part in conjuncts(condition)}
    parts = {part.text: cast(bool, part) for part in conjuncts(claims)}
    return all_of(part for text, part in parts.items() if text not in premises)


def _witnessed(theorem: Theorem, rules: Rules, path: Path[Given]) -> dict[str, dict[str, int]]:
    """That the premises can be met is shown by running the code, not taken from the solver."""
    expected = [(name, True) for name, _ in path.result.claims]
    with suppress(Excluded):
        given = _run(theorem, rules, Plain(path.model))
        if given.error is None and [(name, bool(c)) for name, c in given.claims] == expected:
            return {name: dict(path.model) for name, _ in expected}
    raise Undecided(f"symbols and integers take different paths on {path.model}")


def _vacuity(theorem: Theorem, paths: int, reached: set[str]) -> str | None:
    if paths == 0:
        return "no input meets the premises"
    if unreached := [name for name in theorem.claims if name not in reached]:
        return f"no input reaches the claims {unreached}"
    if unlisted := sorted(reached.difference(theorem.claims)):
        return f"the theorem does not list the claims {unlisted}"
    return None
