"""What stands behind each clause in this release: its theorems, and the mutants it killed.

They are stored so that certifying needs no solver and no mutation run.
"""

from functools import cache
from importlib import resources

import msgspec
from msgspec import Struct

EVIDENCE_FILE = "evidence.json"


class Evidence(Struct):
    theorems: dict[str, list[str]] = {}
    mutants_killed: dict[str, int] = {}


@cache
def evidence() -> Evidence:
    stored = resources.files("bookproof.conformance").joinpath(EVIDENCE_FILE).read_bytes()
    return msgspec.json.decode(stored, type=Evidence)
