"""Runs a story on symbols, once for each path that some input can take.

    def story(source: Source) -> int:
        side = source.choice("side", tuple(REAL.side.Side))
        price, limit = source.integer("price", least=1), source.integer("limit", least=1)
        return limit if side.beyond(price, limit) else price

    for path in explore(story):
        assert story(Plain(path.model)) == evaluate(path.result, path.model)
        for branch in path.branches:
            on_the_boundary = path.solve(branch.gap == 0)  # a model, or None

A story must be deterministic, and build all its mutable state afresh each time that it runs.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from bookproof.proofs.conditions import Condition, Junction, Model, all_of, conjuncts, decider
from bookproof.proofs.ranges import Ranges
from bookproof.proofs.solver import Solver, Undecided
from bookproof.proofs.sources import Excluded, Source
from bookproof.proofs.symbols import Comparison, variable

T = TypeVar("T")
MOST_PATHS = 200_000
MOST_TESTS_ON_A_PATH = 20_000


@dataclass(frozen=True, eq=False)
class Path(Generic[T]):
    result: T
    # An input takes this path if it makes these choices and meets every part of the condition.
    choices: Model
    condition: tuple[Condition, ...]
    # Each comparison that the code branched on, turned so that it is true on this path. Those
    # that earlier ones had settled are here too, since they may have another boundary.
    branches: tuple[Comparison, ...]
    # One such input, choices included.
    model: Model
    solver: Solver

    def solve(self, *conditions: bool) -> Model | None:
        """An input that takes this path and also meets the conditions, if there is one."""
        wanted: object = all_of(conditions)
        if not isinstance(wanted, Condition):
            return self.model if wanted else None
        if wanted.holds(self.model):
            return self.model
        return _solve(self.solver, self.model, self.choices, (*self.condition, wanted))


def explore(
    story: Callable[[Source], T], solver: Solver | None = None, most_paths: int = MOST_PATHS
) -> Iterator[Path[T]]:
    """Raises `Undecided` rather than leave out a path, and lets the story's own errors through."""
    solver = solver or Solver()
    pending = [_Start({}, ())]
    for _ in range(most_paths):
        run = _Run(solver, pending.pop(), pending)
        token = decider.set(run.decide)
        try:
            path = run.finish(story(run))
        except Excluded:
            path = None
        finally:
            decider.reset(token)
        if path is not None:
            yield path
        if not pending:
            return
    raise Undecided(f"the story has more than {most_paths} paths")


@dataclass(frozen=True)
class _Start:
    """An input for a path not yet taken, and the steps that it shares with one that was."""

    model: Model
    steps: tuple[str, ...]


class _Run(Source):
    """Follows one input. At each new step it looks for an input that goes the other way."""

    def __init__(self, solver: Solver, start: _Start, pending: list[_Start]) -> None:
        self._solver, self._pending, self._shared = solver, pending, start.steps
        self._model = dict(start.model)
        self._choices: dict[str, int] = {}
        self._steps: list[str] = []
        self._condition: list[Condition] = []
        self._branches: list[Comparison] = []
        self._ranges = Ranges()

    def integer(self, name: str, least: int | None = None, most: int | None = None) -> int:
        if name in self._choices or not name.isprintable() or "|" in name or "\\" in name:
            raise ValueError(f"{name!r} cannot name an integer")
        self._model.setdefault(name, next((b for b in (least, most) if isinstance(b, int)), 0))
        return self._assume_within(variable(name), least, most)

    def choice(self, name: str, options: Sequence[T]) -> T:
        if name not in self._choices:
            is_new = self._step(name)
            if is_new and name in self._model:
                raise ValueError(f"{name!r} names an integer already")
            for index in reversed(range(1, len(options))) if is_new else ():
                self._pending.append(_Start(self._model | {name: index}, tuple(self._steps)))
            self._choices[name] = self._model.setdefault(name, 0)
        return options[self._choices[name]]

    def assume(self, condition: Any) -> None:
        if not isinstance(condition, Condition):
            if not condition:
                raise Excluded
            return
        if not condition.holds(self._model):
            model = self._solve(condition)
            if model is None:
                raise Excluded
            self._model = model
        self._condition.append(condition)
        for part in conjuncts(condition):
            if isinstance(part, Comparison):
                self._ranges.learn(part)

    def decide(self, condition: Condition) -> bool:
        if isinstance(condition, Junction):
            return (all if condition.every else any)(condition.parts)
        assert isinstance(condition, Comparison)
        if len(self._branches) == MOST_TESTS_ON_A_PATH:
            raise Undecided(f"a path makes more than {MOST_TESTS_ON_A_PATH} comparisons")
        known = self._ranges.verdict(condition)
        outcome = condition.holds(self._model) if known is None else known
        fact = condition if outcome else condition.negated()
        self._branches.append(fact)
        if known is None:
            if self._step(fact.text):
                other = fact.negated()
                if (model := self._solve(other)) is not None:
                    self._pending.append(_Start(model, (*self._steps[:-1], other.text)))
            self._condition.append(fact)
            self._ranges.learn(fact)
        return outcome

    def finish(self, result: T) -> Path[T]:
        if len(self._steps) < len(self._shared):
            raise Undecided("the story is not deterministic: it ended early on a second run")
        condition, branches = tuple(self._condition), tuple(self._branches)
        return Path(result, self._choices, condition, branches, self._model, self._solver)

    def _step(self, step: str) -> bool:
        """Record a step, and say whether its alternatives are still to be looked for."""
        index = len(self._steps)
        self._steps.append(step)
        if index < len(self._shared) and self._shared[index] != step:
            raise Undecided(f"the story is not deterministic: {self._shared[index]} became {step}")
        return index >= len(self._shared)

    def _solve(self, condition: Condition) -> dict[str, int] | None:
        return _solve(self._solver, self._model, self._choices, (*self._condition, condition))


def _solve(
    solver: Solver, inputs: Model, choices: Model, conditions: Sequence[Condition]
) -> dict[str, int] | None:
    names = [name for name in inputs if name not in choices]
    values = solver.solve(names, [condition.text for condition in conditions])
    return None if values is None else {**inputs, **values}
