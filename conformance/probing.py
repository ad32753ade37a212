"""Finding out what an engine claims, and which choice it makes at each reading."""

from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import Struct, structs

from bookproof.conformance.case import Case
from bookproof.conformance.judging import judge
from bookproof.conformance.oracle import Script, prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.result import ReadingResult
from bookproof.conformance.session import Session
from bookproof.spec.readings import READINGS, Reading
from bookproof.spec.rulebooks import FEATURES, rulebook_named
from bookproof.spec.wire import Wire

_MOST_PROBES = 8


class Findings(Struct):
    profile: Profile
    readings: list[ReadingResult] = []
    notes: list[str] = []


def probe(
    session: Session, rulebooks: Sequence[str], suite: Sequence[Case], pinned: Wire
) -> Findings:
    """Take the readings that the engine declares, and find the others in probing order."""
    hello = session.hello
    features = frozenset(FEATURES if hello.features is None else hello.features)
    amended = {rulebook_named(name).amended for name in rulebooks}
    relevant = [each for each in READINGS.values() if amended.intersection(each.rulebooks)]
    unknown = frozenset(reading.id for reading in relevant)
    found = Findings(Profile(features, {}, unknown, {}, session.reach, pinned))
    if strange := sorted(features.difference(FEATURES)):
        found.notes.append(f"The engine claims features that the kit lacks: {_listed(strange)}.")
    declared = hello.readings or {}
    if strange := sorted(declared.keys() - READINGS.keys()):
        found.notes.append(f"The engine declares readings that the kit lacks: {_listed(strange)}.")

    for reading in relevant:
        if reading.settled_by in features:
            _settle(found, reading, reading.default)
            continue
        choice = declared.get(reading.id)
        if choice in reading.choices:
            _settle(found, reading, choice)
            found.readings.append(_result(reading, choice, "declared"))
            continue
        if choice is not None:
            found.notes.append(
                f"The engine declares {choice[:40]!r} for the reading `{reading.id}`, whose "
                f"choices are {_listed(list(reading.choices))}. It was probed instead."
            )
        choice = _eliminate(session, found, reading, suite)
        found.readings.append(_result(reading, choice, "probed" if choice else "undetermined"))
    return found


def _eliminate(
    session: Session, found: Findings, reading: Reading, suite: Sequence[Case]
) -> str | None:
    """Put cases that separate the choices to the engine, until one choice is left."""
    left, probes = list(reading.choices), 0
    for case in _candidates(reading, suite):
        profiles = {choice: _assuming(found.profile, reading, choice) for choice in left}
        scripts = {choice: prepare(case, profiles[choice]) for choice in left}
        length = min(len(script.steps) for script in scripts.values())
        scripts = {choice: Script(case, each.steps[:length]) for choice, each in scripts.items()}
        if not _separates(reading, list(scripts.values())):
            continue
        replies = session.ask(scripts[left[0]].requests)
        verdicts = {choice: judge(scripts[choice], replies, profiles[choice]) for choice in left}
        fitting = [choice for choice in left if verdicts[choice].mismatch is None]
        if not fitting:
            choices = {**found.profile.choices, reading.id: left[0]}
            contested = {**found.profile.contested, reading.id: case.id}
            found.profile = structs.replace(found.profile, choices=choices, contested=contested)
            return None
        left, probes = fitting, probes + 1
        if len(left) == 1:
            _settle(found, reading, left[0])
            return left[0]
        if probes == _MOST_PROBES:
            break
    return None


def _candidates(reading: Reading, suite: Sequence[Case]) -> Iterator[Case]:
    """The witnesses first. Fixed parameters can blunt them, and another case may then serve."""
    cases = (case for case in suite if _amended(case.rulebook) in reading.rulebooks)
    yield from (case for case in suite if case.origin == "witness" and reading.id in case.readings)
    yield from cases


def _amended(rulebook: str) -> str:
    return rulebook_named(rulebook).amended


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


def _settle(found: Findings, reading: Reading, choice: str) -> None:
    found.profile = _with_choice(found.profile, reading, choice)


def _result(
    reading: Reading, choice: str | None, how: Literal["declared", "probed", "undetermined"]
) -> ReadingResult:
    meaning = "nothing that leans on it was judged" if choice is None else reading.choices[choice]
    return ReadingResult(reading.id, reading.question, choice, meaning, how)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(repr(name[:40]) for name in names[:10])
