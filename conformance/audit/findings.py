"""What an audit found, as `audit --json` prints it."""

from typing import Literal

from msgspec import Struct

from bookproof.spec.replies import Event, Identity
from bookproof.spec.wire import Wire

AUDIT_FORMAT = 1


class Violation(Struct, kw_only=True):
    # The lines of the reply and of its request.
    line: int
    request_line: int
    clause: str
    request: Wire
    expected: list[Event]
    actual: list[Event]
    differences: list[str]


class Gap(Struct):
    """Lines that were not judged, and why the first of them was not."""

    first_line: int
    last_line: int
    cause: str
    # Whether the log or the engine is at fault, and not just the text silent.
    is_error: bool = False


class Audit(Struct, kw_only=True):
    format: int = AUDIT_FORMAT
    verdict: Literal["clean", "failed", "incomplete"] = "incomplete"
    engine: Identity | None = None
    judged: int = 0
    not_judged: int = 0
    # The two lists are cut short on a long log; the counts are not.
    violation_count: int = 0
    violations: list[Violation] = []
    gap_count: int = 0
    error_count: int = 0
    gaps: list[Gap] = []
    # The readings whose choice was declared, or that the log settles.
    readings: dict[str, str] = {}
    # By clause, the requests that it decided and that passed.
    clauses: dict[str, int] = {}
