"""The reference beside a log, under every choice of readings that still fits the replies."""

from collections.abc import Iterator, Sequence
from itertools import islice

from msgspec import Struct

from bookproof.conformance.audit.account import Account
from bookproof.conformance.ledger import Difference
from bookproof.conformance.oracle import Oracle, Step
from bookproof.conformance.profile import Profile
from bookproof.spec.errors import BadInput
from bookproof.spec.wire import Wire

_MOST_WORLDS = 64
# For each reading, the choices that the engine may still be following.
Candidates = dict[str, list[str]]


class _World(Struct):
    """The reference under one set of choices for the readings that it has leaned on."""

    assumed: dict[str, str]
    oracle: Oracle


class Followed(Struct):
    """One request: the step as the reference took it, and how the reply differs, if it does."""

    step: Step
    differences: list[Difference] = []


class Follower:
    """Narrows `candidates` as the replies rule choices out."""

    def __init__(self, reset: Wire, candidates: Candidates) -> None:
        self._candidates = candidates
        # Requests and replies that lead here, on which to try another choice; None if let go.
        self._journal: list[tuple[Wire, Sequence[Wire]]] | None = [(reset, ())]
        self._worlds = [self._world({})]
        # Requests followed since the journal was last cut short.
        self.age = 0

    @classmethod
    def reaching(cls, steps: Sequence[Step], candidates: Candidates) -> "Follower | None":
        """A follower that has taken `steps`, if they cause just their events and no timer."""
        follower = cls(steps[0].request, candidates)
        for step in steps[1:]:
            try:
                taken = follower._take_all(step.request, step.events)
            except BadInput:
                return None
            if any(each.beyond or each.events != step.events for _, each in taken):
                return None
            follower._keep(taken, step.request, step.events)
        return follower if follower.is_idle else None

    @property
    def is_idle(self) -> bool:
        """Whether no period or auction is running."""
        return not any(world.oracle.market.timers for world in self._worlds)

    def follow(self, request: Wire, actual: Sequence[Wire], account: Account) -> Followed:
        """After a step that differs or is `beyond`, the follower is of no further use."""
        taken = self._take_all(request, actual)
        account.note_request(request)
        fitting, misfits = [], []
        for world, step in taken:
            if step.beyond is not None:
                return Followed(step)
            if step.events != actual and (found := account.ledger.differences(step.events, actual)):
                misfits.append(Followed(step, found))
            else:
                fitting.append((world, step))
        if not fitting:
            return min(misfits, key=lambda misfit: len(misfit.differences))
        self._keep(fitting, request, actual)
        if misfits:
            self._narrow()
        return Followed(fitting[0][1])

    def shorten_journal(self, restated: "Follower | None") -> None:
        """Take the journal of a follower that reached this state more directly, or keep none."""
        self._journal, self.age = None if restated is None else restated._journal, 0

    def _take_all(self, request: Wire, actual: Sequence[Wire]) -> list[tuple[_World, Step]]:
        forks = (each for world in self._worlds for each in self._take(world, request, actual))
        taken = list(islice(forks, _MOST_WORLDS + 1))
        if len(taken) > _MOST_WORLDS:
            taken[0][1].beyond = "too many readings are still open; give some with --reading"
        return taken

    def _keep(
        self, taken: list[tuple[_World, Step]], request: Wire, actual: Sequence[Wire]
    ) -> None:
        self._worlds = [world for world, _ in taken]
        self.age += 1
        if self._journal is not None:
            self._journal.append((request, actual))

    def _take(
        self, world: _World, request: Wire, actual: Sequence[Wire]
    ) -> Iterator[tuple[_World, Step]]:
        step = world.oracle.step(request, actual)
        open_readings = (name for name in step.readings if name not in world.assumed)
        reading = next((name for name in open_readings if len(self._candidates[name]) > 1), None)
        if reading is None:
            yield world, step
        elif self._journal is None:
            step.beyond = f"the choice for the reading `{reading}` is not known; give --reading"
            yield world, step
        else:
            for choice in self._candidates[reading]:
                fork = self._world({**world.assumed, reading: choice})
                yield from self._take(fork, request, actual)

    def _world(self, assumed: dict[str, str]) -> _World:
        assert self._journal is not None
        choices = {name: choices[0] for name, choices in self._candidates.items()} | assumed
        oracle = Oracle(self._journal[0][0], Profile(choices=choices))
        for request, actual in self._journal[1:]:
            oracle.step(request, actual)
        return _World(assumed, oracle)

    def _narrow(self) -> None:
        for reading in self._worlds[0].assumed:
            left = {world.assumed.get(reading) for world in self._worlds}
            if None not in left:
                self._candidates[reading] = [c for c in self._candidates[reading] if c in left]
