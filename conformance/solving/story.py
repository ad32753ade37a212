"""A story: a few requests in which some prices, sizes and times are not known yet."""

import json
from collections.abc import Iterator, Sequence
from hashlib import sha256
from math import gcd

from msgspec import Struct, structs

from bookproof.conformance.case import Case
from bookproof.proofs.conditions import Model, any_of
from bookproof.proofs.sources import Source
from bookproof.proofs.symbols import Symbol, evaluate, variable, variable_text
from bookproof.spec.readings import Choices
from bookproof.spec.requests import Action, Request, Reset
from bookproof.spec.wire import Wire, to_wire


class Unknown(Struct, frozen=True):
    """A whole number of units. It may skip some, as prices do above the edge of a tick band."""

    name: str
    # Rising runs of values.
    runs: tuple[range, ...]

    @property
    def unit(self) -> int:
        return gcd(*(run.step for run in self.runs), *(run.start for run in self.runs))

    @property
    def least(self) -> int:
        return self.runs[0][0] // self.unit

    @property
    def most(self) -> int:
        return self.runs[-1][-1] // self.unit

    @property
    def stride(self) -> int:
        """The most units in one step."""
        return max(run.step for run in self.runs) // self.unit

    @property
    def value(self) -> int:
        return self.unit * variable(self.name)

    def declare(self, source: Source) -> None:
        value = self.unit * source.integer(self.name, self.least, self.most)
        if self.stride > 1:
            source.assume(
                any_of(
                    (value >= run[0]) & (value <= run[-1]) & ((value - run[0]) % run.step == 0)
                    for run in self.runs
                )
            )


class Story(Struct, frozen=True):
    """One telling of a story: for one side, one set of parameters, and so on."""

    name: str
    # What sets this telling apart from the others of its name.
    telling: str
    reset: Reset
    # The parameters that its cases state. `reset` also has those that a venue has pinned.
    own_config: Wire
    actions: tuple[Action, ...]
    unknowns: tuple[Unknown, ...]
    readings: Choices

    def case(self, model: Model, steps: int) -> Case:
        """The first `steps` actions, with the model's values."""
        reset = to_wire(evaluate(self.reset, model))
        reset.pop("config", None)
        if self.own_config:
            reset["config"] = self.own_config
        requests = [reset, *(to_wire(evaluate(each, model)) for each in self.actions[:steps])]
        return Case(case_id(self.name, requests), "solved", requests, dict(self.readings))

    def model_of(self, requests: Sequence[Request]) -> Model | None:
        """The values that make the story, or its start, into these requests, if any do."""
        told = (self.reset, *self.actions)[: len(requests)]
        unknowns = {variable_text(each.name): each for each in self.unknowns}
        model: dict[str, int] = {}
        for symbol, value in _symbols_beside(told, tuple(requests)):
            (atom, factor), *others = symbol.terms.items()
            if not others:
                model.setdefault(unknowns[atom].name, (value - symbol.constant) // factor)
        model = {each.name: model.get(each.name, each.least) for each in self.unknowns}
        in_range = all(
            any(model[each.name] * each.unit in run for run in each.runs) for each in self.unknowns
        )
        fits = all(
            evaluate(one, model) == other for one, other in zip(told, requests, strict=False)
        )
        return model if in_range and fits and len(told) == len(requests) else None


def case_id(story: str, requests: Sequence[Wire]) -> str:
    """An id always means the same requests."""
    digest = sha256(json.dumps(requests, sort_keys=True).encode()).hexdigest()[:8]
    return f"{requests[0]['rulebook']}/solved/{story}-{digest}"


def story_of(case: Case) -> str:
    return case.id.rpartition("/")[2].rpartition("-")[0]


def _symbols_beside(told: object, plain: object) -> Iterator[tuple[Symbol, int]]:
    if isinstance(told, Symbol) and isinstance(plain, int):
        yield told, plain
    elif isinstance(told, Struct) and isinstance(plain, type(told)):
        yield from _symbols_beside(structs.astuple(told), structs.astuple(plain))
    elif isinstance(told, tuple) and isinstance(plain, tuple):
        for one, other in zip(told, plain, strict=False):
            yield from _symbols_beside(one, other)
