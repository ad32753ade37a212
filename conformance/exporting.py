"""The stored suite as plain JSON, with what each request must cause, for use without Python."""

import json
from collections.abc import Sequence
from pathlib import Path

import msgspec

from bookproof.conformance.case import Case
from bookproof.conformance.case_files import dump_cases
from bookproof.conformance.options import Options
from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile, features_needed
from bookproof.conformance.runner import suite_of
from bookproof.conformance.schemas import ExportedCase, schemas
from bookproof.conformance.storage import write_atomically
from bookproof.spec.catalogue import CATALOGUE


def export(folder: Path, rulebooks: Sequence[str], profile: Profile) -> dict[str, int]:
    """Write a file for each rulebook, and the schemas. Returns the cases in each file."""
    counts = {}
    for name in rulebooks:
        suite = suite_of([name], Options(pinned=profile.pinned))
        cases = [each for case in suite if (each := _exported(case, profile)) is not None]
        write_atomically(folder / f"{name}.json", dump_cases(cases).encode())
        counts[f"{name}.json"] = len(cases)
    documents = {f"schema/{name}.json": schema for name, schema in schemas().items()}
    documents["clauses.json"] = {"clauses": msgspec.to_builtins(list(CATALOGUE.values()))}
    for file, document in documents.items():
        write_atomically(folder / file, f"{json.dumps(document, indent=2)}\n".encode())
    return counts


def _exported(case: Case, profile: Profile) -> ExportedCase | None:
    steps = prepare(case, profile).steps
    # Leg prices that are the engine's to choose cannot be written down beforehand.
    steps = steps[: next((i for i, step in enumerate(steps) if step.free_leg_prices), None)]
    if len(steps) < 2:
        return None
    clauses = {clause for step in steps for clause, _ in step.decided}
    features = {feature for clause in clauses if (feature := CATALOGUE[clause].feature)}
    readings = sorted({reading for step in steps for reading in step.readings})
    return ExportedCase(
        case.id,
        case.origin,
        [{**step.request, "expect": step.events} for step in steps],
        {reading: profile.all_choices[reading] for reading in readings},
        case.about,
        sorted(clauses),
        sorted(features.union(*(features_needed(step.request) for step in steps))),
    )
