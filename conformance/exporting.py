"""The stored suite as plain JSON, with what each request must cause, for use without Python."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec

from bookproof.conformance.case import CASE_FORMAT, Case
from bookproof.conformance.case_files import dump_cases
from bookproof.conformance.options import Options
from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile, features_needed
from bookproof.conformance.runner import suite_of
from bookproof.conformance.storage import write_atomically
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.prices import DECIMAL_PATTERN
from bookproof.spec.replies import Reply
from bookproof.spec.requests import Request
from bookproof.spec.wire import Wire

_DIALECT = "https://json-schema.org/draft/2020-12/schema"


class ExportedCase(Case, omit_defaults=True):
    """Each request has `expect`. `readings` are the choices that those events lean on, `clauses`
    decided them, and `features` are what an engine needs to be put to the case."""

    features: list[str] = []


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


def schemas() -> dict[str, Wire]:
    """JSON Schema for a request, a reply and a file of cases, from the types that the kit uses."""
    (request, reply, case), definitions = msgspec.json.schema_components(
        [Request, Reply, ExportedCase], schema_hook=_price_schema, ref_template="#/$defs/{name}"
    )
    for definition in definitions.values():
        for field in definition.get("properties", {}).values():
            # Prices are held as integers, so such a default would not be in the wire's form.
            if _has_price(field) or "Config" in json.dumps(field):
                field.pop("default", None)
    expect = {"type": "array", "items": {"$ref": "#/$defs/Event"}}
    step = {**request, "properties": {"expect": expect}, "required": ["expect"]}
    definitions["ExportedCase"]["properties"]["requests"] = {"type": "array", "items": step}
    roots = {
        "request": {**request, "properties": {"seq": {"type": "integer"}}, "required": ["seq"]},
        "reply": reply,
        "suite": {
            "type": "object",
            "properties": {
                "format": {"const": CASE_FORMAT},
                "cases": {"type": "array", "items": case},
            },
            "required": ["format", "cases"],
        },
    }
    return {
        name: {"$schema": _DIALECT, **root, "$defs": definitions} for name, root in roots.items()
    }


def _price_schema(_: type) -> dict[str, Any]:
    return {"type": "string", "pattern": DECIMAL_PATTERN}


def _has_price(field: Wire) -> bool:
    return "pattern" in json.dumps(field)
