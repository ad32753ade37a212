"""Finding out what an engine claims, and which choice it makes at each reading."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal

from msgspec import structs

from bookproof.conformance.case import Case
from bookproof.conformance.judging import Judgement, judge
from bookproof.conformance.oracle import Script, prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.result import ReadingResult
from bookproof.conformance.session import Session
from bookproof.spec.readings import READINGS, Reading
from bookproof.spec.rulebooks import FEATURES
from bookproof.spec.wire import Wire

_MOST_PROBES = 8


class Survey:
    """An engine's profile: the readings that it declares, and the others found by probing."""

    def __init__(
        self, session: Session, rulebooks: Sequence[str], suite: Sequence[Case], pinned: Wire
    ) -> None:
        self._session, self._suite = session, suite
        self.readings: list[ReadingResult] = []
        self.notes: list[str] = []
        # Probes that the engine did not answer.
        self.unanswered: list[Judgement] = []
        claimed, declared = session.hello.features, session.hello.readings or {}
        features = frozenset(FEATURES if claimed is None else claimed)
        relevant = [each for each in READINGS.values() if any(map(each.arises_in, rulebooks))]
        unknown = frozenset(reading.id for reading in relevant)
        self.profile = Profile(features, {}, unknown, {}, session.reach, pinned)
        for kind, strange in (
            ("features", features.difference(FEATURES)),
            ("readings", declared.keys() - READINGS.keys()),
        ):
            if strange:
                self.notes.append(f"The kit has no such {kind} as {_listed(sorted(strange))}.")
        for reading in relevant:
            self._find(reading, declared.get(reading.id))

    def _find(self, reading: Reading, declared: str | None) -> None:
        if reading.settled_by in self.profile.features:
            self.profile = _with_choice(self.profile, reading, reading.default)
        elif declared is not None and declared in reading.choices:
            self._report(reading, declared, "declared")
        else:
            if declared is not None:
                self.notes.append(
                    f"The engine declares {_listed([declared])} for the reading `{reading.id}`, "
                    f"whose choices are {_listed(list(reading.choices))}. It was probed instead."
                )
            choice = self._eliminate(reading)
            if choice is not None or reading.settled_by is None or "stop" in self.profile.features:
                self._report(reading, choice, "undetermined" if choice is None else "probed")

    def _report(
        self,
        reading: Reading,
        choice: str | None,
        how: Literal["declared", "probed", "undetermined"],
    ) -> None:
        meaning = "nothing that leans on it was judged"
        if choice is not None:
            self.profile = _with_choice(self.profile, reading, choice)
            meaning = reading.choices[choice]
        self.readings.append(ReadingResult(reading.id, reading.question, choice, meaning, how))

    def _eliminate(self, reading: Reading) -> str | None:
        """Put cases that separate the choices to the engine, until one choice is left."""
        left, probes = list(reading.choices), 0
        for case in self._candidates(reading):
            profiles = {choice: _assuming(self.profile, reading, choice) for choice in left}
            scripts = _common_start({c: prepare(case, profile) for c, profile in profiles.items()})
            if not _separates(reading, list(scripts.values())):
                continue
            replies, first = self._session.attempt(scripts[left[0]], profiles[left[0]])
            if first.trouble is not None or first.unsupported is not None:
                self.unanswered.append(first)
                return None
            fitting = [c for c in left if judge(scripts[c], replies, profiles[c]).mismatch is None]
            if not fitting:
                self.profile = structs.replace(
                    self.profile,
                    choices={**self.profile.choices, reading.id: left[0]},
                    contested={**self.profile.contested, reading.id: case.id},
                )
                return None
            left, probes = fitting, probes + 1
            if len(left) == 1 or probes == _MOST_PROBES:
                break
        return left[0] if len(left) == 1 else None

    def _candidates(self, reading: Reading) -> Iterator[Case]:
        """Witnesses first. Fixed parameters or few features can blunt them; others may serve."""
        witnesses = (case for case in self._suite if case.origin == "witness")
        yield from (case for case in witnesses if reading.id in case.readings)
        yield from self._leaning.get(reading.id, ())

    @cached_property
    def _leaning(self) -> dict[str, list[Case]]:
        profile = structs.replace(self.profile, undetermined=frozenset())
        leaning: dict[str, list[Case]] = {}
        for case in self._suite:
            for reading in {
                name for step in prepare(case, profile).steps for name in step.readings
            }:
                leaning.setdefault(reading, []).append(case)
        return leaning


def _common_start(scripts: dict[str, Script]) -> dict[str, Script]:
    length = min(len(script.steps) for script in scripts.values())
    return {choice: Script(each.case, each.steps[:length]) for choice, each in scripts.items()}


def _separates(reading: Reading, scripts: Sequence[Script]) -> bool:
    leans = any(reading.id in step.readings for script in scripts for step in script.steps)
    events = [[step.events for step in script.steps] for script in scripts]
    return leans and any(each != events[0] for each in events)


def _assuming(profile: Profile, reading: Reading, choice: str) -> Profile:
    """A reading that a feature settles is probed as if the engine had the feature."""
    features = profile.features | ({reading.settled_by} if reading.settled_by else set())
    return structs.replace(_with_choice(profile, reading, choice), features=features)


def _with_choice(profile: Profile, reading: Reading, choice: str) -> Profile:
    return structs.replace(
        profile,
        choices={**profile.choices, reading.id: choice},
        undetermined=profile.undetermined - {reading.id},
    )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(repr(name[:40]) for name in names[:10])
