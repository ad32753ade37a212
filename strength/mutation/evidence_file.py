"""Writing what stands behind each clause, for `conformance/evidence.py` to read."""

import json
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

import msgspec

from bookproof.conformance.evidence import EVIDENCE_FILE, Evidence
from bookproof.proofs.theorems import all_theorems
from bookproof.spec.errors import BadInput

PATH = Path(str(resources.files("bookproof.conformance"))) / EVIDENCE_FILE


def theorems_by_clause() -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for theorem in sorted(all_theorems(), key=lambda theorem: theorem.name):
        for clause in dict.fromkeys(theorem.clauses):
            names.setdefault(clause, []).append(theorem.name)
    return names


def write_evidence(mutants_killed: Mapping[str, int], path: Path) -> None:
    killed = {clause: count for clause, count in mutants_killed.items() if count}
    stored = msgspec.to_builtins(Evidence(theorems_by_clause(), killed))
    try:
        path.write_text(json.dumps(stored, indent=1, sort_keys=True) + "\n", "utf-8", newline="\n")
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
