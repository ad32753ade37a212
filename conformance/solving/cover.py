"""The goals of a story, and a few cases that reach them all.

A goal is a sight of some path, or a boundary at a gap of zero or at the nearest gap on either
side. Goals and values are both defined without regard to which model the solver happens to give.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeAlias
from zlib import crc32

from bookproof.conformance.case import Case
from bookproof.conformance.solving.routes import Boundary, Route, routes_through
from bookproof.conformance.solving.story import Story, Unknown
from bookproof.proofs.conditions import Model, any_of
from bookproof.proofs.solver import Solver
from bookproof.proofs.symbols import variable
from bookproof.reference_impl.copies import REAL, Rules
from bookproof.spec.readings import DEFAULT_CHOICES, Choices
from bookproof.spec.requests import Request

# A sight and None, or a boundary and its gap.
Goal: TypeAlias = tuple[str, int | None]


class Cover:
    """`existing` are the requests of cases that there are already, of this story or any other."""

    def __init__(
        self,
        story: Story,
        existing: Iterable[Sequence[Request]],
        solver: Solver,
        choices: Choices = DEFAULT_CHOICES,
        rules: Rules = REAL,
    ) -> None:
        self.story = story
        self._routes = routes_through(story, choices, rules, solver)
        # For each boundary and sign, the nearest gap known to be possible.
        self._nearest: dict[tuple[str, int], int] = {}
        reached: set[Goal] = set()
        for requests in existing:
            if (model := story.model_of(requests)) is not None:
                for route in self._routes:
                    if route.result.steps < len(requests) and route.result.takes(model):
                        reached |= _reached(route, model)
                        self._note_gaps(route, model)
                        break
        for route in self._routes:
            while (model := route.solve(self._is_nearer(route))) is not None:
                self._note_gaps(route, model)
        goals: set[Goal] = {(name, gap) for (name, _), gap in self._nearest.items()}
        goals |= {(sight, None) for route in self._routes for sight in route.result.sights}
        self.missing = goals - reached

    def cases(self) -> list[Case]:
        """Cases that reach the missing goals, each of which has one that no other reaches."""
        left = set(self.missing)
        found: list[tuple[Case, set[Goal]]] = []
        for route in self._routes:
            while (model := self._aim(route, left, len(found))) is not None:
                reached = _reached(route, model) & self.missing
                found.append((self.story.case(model, route.result.steps), reached))
                left -= reached
        counts = Counter(goal for _, reached in found for goal in reached)
        needed = []
        for case, reached in found:
            if all(counts[goal] > 1 for goal in reached):
                counts.subtract(reached)
            else:
                needed.append(case)
        return needed

    def _note_gaps(self, route: Route, model: Model) -> None:
        for name, boundary in route.result.boundaries.items():
            gap = boundary.gap.value(model)
            sign = (gap > 0) - (gap < 0)
            if abs(gap) < self._distance(name, sign, boundary):
                self._nearest[name, sign] = gap

    def _distance(self, name: str, sign: int, boundary: Boundary) -> int:
        return abs(self._nearest.get((name, sign), boundary.reach + 1))

    def _is_nearer(self, route: Route) -> bool:
        """Whether some gap is nearer to its boundary than any known on its side."""
        ways = []
        for name, boundary in route.result.boundaries.items():
            gap = boundary.gap
            if (name, 0) not in self._nearest:
                ways.append(gap == 0)
            for sign in (-1, 1):
                ways.append((sign * gap > 0) & (sign * gap < self._distance(name, sign, boundary)))
        return any_of(ways)

    def _aim(self, route: Route, left: set[Goal], serial: int) -> Model | None:
        """Values on this route that reach as many goals as go together, or None if none do."""
        aims: list[bool] = []
        for name, boundary in route.result.boundaries.items():
            for sign in (0, 1, -1):
                gap = self._nearest.get((name, sign))
                if gap is None or (name, gap) not in left:
                    continue
                if route.solve(*aims, boundary.gap == gap) is not None:
                    aims.append(boundary.gap == gap)
                    break
        if not aims and not any((sight, None) in left for sight in route.result.sights):
            return None
        model: dict[str, int] = {}
        for unknown in self.story.unknowns:
            seed = crc32(f"{self.story.telling} {serial} {unknown.name}".encode())
            wish = unknown.least + seed % (unknown.most - unknown.least + 1)
            model[unknown.name] = _value_near(wish, unknown, route, aims)
            aims.append(variable(unknown.name) == model[unknown.name])
        return model


def _reached(route: Route, model: Model) -> set[Goal]:
    course = route.result
    gaps = ((name, boundary.gap.value(model)) for name, boundary in course.boundaries.items())
    return {*gaps, *((sight, None) for sight in course.sights)}


def _value_near(wish: int, unknown: Unknown, route: Route, aims: Sequence[bool]) -> int:
    """The least possible value from `wish` up, or else the greatest below it."""
    sign, value = 1, variable(unknown.name)
    model = route.solve(*aims, value >= wish)
    if model is None:
        sign, model = -1, route.solve(*aims)
    assert model is not None
    # The distance from the wish is at least `low`, and can be `high`.
    distance, low, high = sign * (value - wish), 0, sign * (model[unknown.name] - wish)
    # The aims often leave one value only, so the first look is just short of the one found.
    middle = high - 1
    while low < high:
        model = route.solve(*aims, distance >= low, distance <= middle)
        if model is None:
            low = middle + 1
        else:
            high = sign * (model[unknown.name] - wish)
        middle = (low + high - 1) // 2
    return wish + sign * high
