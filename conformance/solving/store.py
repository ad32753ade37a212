"""The stored solved cases: what they lack, and adding it."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import msgspec

from bookproof.conformance.case import Case
from bookproof.conformance.case_files import CaseFile, dump_cases
from bookproof.conformance.solving.cover import Cover
from bookproof.conformance.solving.story import story_of
from bookproof.conformance.solving.telling import Outline
from bookproof.proofs.solver import Solver
from bookproof.reference_impl.copies import REAL, Rules
from bookproof.spec.errors import BadInput
from bookproof.spec.wire import parse_request

FOLDER = Path(__file__).parent.parent / "cases" / "solved"


def stored(outline: Outline, folder: Path = FOLDER) -> list[Case]:
    """The cases in the outline's file, which other outlines share."""
    path = folder / outline.file
    if not path.exists():
        return []
    try:
        return msgspec.json.decode(path.read_bytes(), type=CaseFile).cases
    except msgspec.DecodeError as error:
        raise BadInput(f"{path} is not a case file: {error}") from None


def gaps(outline: Outline, cases: Iterable[Case], rules: Rules = REAL) -> list[str]:
    """The paths and boundaries of the story that none of the cases reaches."""
    found = (
        f"{cover.story.telling}: {name}" + ("" if gap is None else f" is {gap}")
        for cover in _covers(outline, cases, rules)
        for name, gap in cover.missing
    )
    return sorted(found, key=lambda text: (len(text), text))


def add_missing(outline: Outline, folder: Path = FOLDER) -> list[Case]:
    """Write the cases that the story lacks, and return them. No stored case is ever changed."""
    cases = stored(outline, folder)
    known = {case.id for case in cases}
    solved = {case.id: case for cover in _covers(outline, cases, REAL) for case in cover.cases()}
    added = [case for case in solved.values() if case.id not in known]
    if added:
        _write(folder / outline.file, [*cases, *added])
    return added


def _covers(outline: Outline, cases: Iterable[Case], rules: Rules) -> Iterator[Cover]:
    existing = [
        [parse_request(request) for request in case.requests]
        for case in cases
        if (case.rulebook, story_of(case)) == (outline.rulebook, outline.name)
    ]
    solver = Solver()
    for story in outline.stories():
        yield Cover(story, existing, solver, rules=rules)


def _write(path: Path, cases: Sequence[Case]) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dump_cases(cases), encoding="utf-8", newline="\n")
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
