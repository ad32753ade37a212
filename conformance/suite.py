"""The stored cases, and which of them make up the suite for some rulebooks."""

from collections.abc import Iterator, Sequence
from functools import cache
from hashlib import sha256
from importlib import resources
from importlib.resources.abc import Traversable

import msgspec

from bookproof.conformance.case import Case
from bookproof.conformance.case_files import CaseFile
from bookproof.conformance.oracle import without_expect
from bookproof.spec.rulebooks import RULEBOOKS, rulebook_named

_FOLDERS = ("worked", "hardening", "solved")


def _files() -> Iterator[Traversable]:
    root = resources.files("bookproof.conformance").joinpath("cases")
    for folder in map(root.joinpath, _FOLDERS):
        if folder.is_dir():
            files = (file for file in folder.iterdir() if file.name.endswith(".json"))
            yield from sorted(files, key=lambda file: file.name)


@cache
def stored_cases() -> tuple[Case, ...]:
    decode = msgspec.json.Decoder(CaseFile).decode
    return tuple(case for file in _files() for case in decode(file.read_bytes()).cases)


@cache
def suite_digest() -> str:
    digest = sha256()
    for file in _files():
        digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


def rebased(case: Case, rulebook: str) -> Case:
    """The same requests under another rulebook, where only the reference can say what follows."""
    reset, *rest = map(without_expect, case.requests)
    requests = [{**reset, "rulebook": rulebook}, *rest]
    return Case(f"{rulebook}/{case.id}", case.origin, requests, case.readings)


def suite_for(rulebooks: Sequence[str], cases: Sequence[Case] | None = None) -> list[Case]:
    """Each rulebook's own cases. An exchange rulebook also takes `core`'s worked cases, or all
    of `core`'s if it is the first and `core` is not run. A former text takes its successor's."""
    cases = stored_cases() if cases is None else cases
    suite: list[Case] = []
    for name in rulebooks:
        amended = rulebook_named(name).amended
        takes_all_core = name == rulebooks[0] and "core" not in rulebooks
        for case in cases:
            home = case.rulebook
            if home == name:
                suite.append(case)
            elif home == amended or (
                home == "core" and (takes_all_core or case.origin in ("worked", "witness"))
            ):
                suite.append(rebased(case, name))
    return suite


def case_named(name: str) -> Case | None:
    rulebook = name.partition("/")[0]
    suite = suite_for([rulebook]) if rulebook in RULEBOOKS else []
    return next((case for case in suite if case.id == name), None)
