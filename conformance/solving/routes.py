"""The paths of the reference through a story, and what a case on each could show."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import FrameType
from typing import Any

from msgspec import Struct

from bookproof.conformance.solving.story import Story, Unknown
from bookproof.proofs.conditions import Condition, Model, decider
from bookproof.proofs.explore import Path, explore
from bookproof.proofs.solver import Solver
from bookproof.proofs.sources import Source
from bookproof.proofs.symbols import Comparison, Symbol, variable_text
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.trace import Trace
from bookproof.spec.readings import Choices

MOST_PATHS = 2000


class Boundary(Struct, frozen=True):
    """A comparison in the rules: `gap` is a symbol for one operand less the other."""

    gap: Any
    # The most by which one step in one unknown moves the gap.
    reach: int


class Course(Struct):
    """The steps of a path that may be judged."""

    steps: int = 0
    # Every comparison made, as it came out.
    facts: list[Condition] = []
    # The path so far, after each step, and the clauses that decided it. Paths that differ only
    # inside the notes, which keep the books on coverage, have the same sights.
    sights: set[str] = set()
    # By the step, what it caused and the gap: a boundary counts anew wherever it ends otherwise.
    boundaries: dict[str, Boundary] = {}

    def takes(self, model: Model) -> bool:
        return all(fact.holds(model) for fact in self.facts)


Route = Path[Course]


def routes_through(story: Story, choices: Choices, rules: Rules, solver: Solver) -> list[Route]:
    """Longest first, in an order that does not depend on the solver."""
    paths = explore(lambda source: _run(story, choices, rules, source), solver, MOST_PATHS)
    return sorted(
        (path for path in paths if path.result.steps),
        key=lambda path: (-path.result.steps, [each.text for each in path.condition]),
    )


def _run(story: Story, choices: Choices, rules: Rules, source: Source) -> Course:
    for unknown in story.unknowns:
        unknown.declare(source)
    unknowns = {variable_text(each.name): each for each in story.unknowns}
    market = rules.engine.start(story.reset, {**choices, **story.readings})
    course, plot = Course(), ""
    for action in story.actions:
        with _watching(f"{rules.package}.notes") as compared:
            trace = rules.engine.apply(market, action)
        decided, _, silence = rules.scope.in_scope(market.rulebook, trace)
        if silence is not None:
            break
        course.steps += 1
        compared = [each for each in compared if not _is_far_off(each[0].gap, unknowns)]
        caused = f"step {course.steps} causes {_outcomes(trace)}"
        turns = dict.fromkeys(fact.text for fact, by_a_rule in compared if by_a_rule)
        plot += f"{caused}{' given ' if turns else ''}{' '.join(turns)}. "
        course.sights |= {plot, *(f"{clause} decides" for clause, _ in decided)}
        for fact, by_a_rule in compared:
            course.facts.append(fact)
            if by_a_rule:
                gap = fact.gap if min(fact.gap.terms.items())[1] > 0 else -fact.gap
                course.boundaries[f"{caused}, where {gap}"] = Boundary(gap, _reach(gap, unknowns))
    return course


def _reach(gap: Symbol, unknowns: Mapping[str, Unknown]) -> int:
    return max(
        abs(factor) * (unknowns[atom].stride if atom in unknowns else 1)
        for atom, factor in gap.terms.items()
    )


def _is_far_off(gap: Symbol, unknowns: Mapping[str, Unknown]) -> bool:
    """Whether no values come within a step of the boundary, as with most edges of a long table."""
    least = most = gap.constant
    for atom, factor in gap.terms.items():
        if atom not in unknowns:
            return False
        ends = factor * unknowns[atom].least, factor * unknowns[atom].most
        least, most = least + min(ends), most + max(ends)
    return max(least, -most) > _reach(gap, unknowns)


def _outcomes(trace: Trace) -> str:
    parts = ((each.kind, each.id, each.qty, each.price, each.prices) for each in trace.outcomes)
    events = (" ".join(str(part) for part in each if part is not None) for each in parts)
    return ", ".join([*events, *sorted(set(trace.readings))]) or "nothing"


@contextmanager
def _watching(notes: str) -> Iterator[list[tuple[Comparison, bool]]]:
    """Each comparison as it comes out, and whether a rule made it rather than the notes."""
    compared: list[tuple[Comparison, bool]] = []
    decide = decider.get()

    def watch(condition: Condition) -> bool:
        holds = decide(condition)
        if isinstance(condition, Comparison):
            fact = condition if holds else condition.negated()
            compared.append((fact, not _is_inside(notes, sys._getframe())))
        return holds

    token = decider.set(watch)
    try:
        yield compared
    finally:
        decider.reset(token)


def _is_inside(package: str, frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code is not _run.__code__:
        if frame.f_globals.get("__package__") == package:
            return True
        frame = frame.f_back
    return False
