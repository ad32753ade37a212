"""Saving each failure as a case that `bookproof replay` opens."""

import re
import shlex
from hashlib import sha256
from pathlib import Path

from bookproof.conformance.case import Case
from bookproof.conformance.case_files import dump_cases
from bookproof.conformance.result import Result
from bookproof.conformance.storage import write_atomically


def save_failures(result: Result, out: Path) -> None:
    """Write the files, and note in the result where they are and how to replay them."""
    for failure in result.failures:
        case = Case(
            failure.case, "generated", failure.requests, failure.readings, clauses=failure.clauses
        )
        text = dump_cases([case]).encode()
        name = re.sub(r"[^a-z0-9-]", "", failure.clauses[0].rpartition("#")[2])
        failure.file = f"failures/{name}-{sha256(text).hexdigest()[:8]}.json"
        write_atomically(out / failure.file, text)
        engine = [] if result.engine_command is None else ["--engine", result.engine_command]
        failure.replay = shlex.join(["bookproof", "replay", str(out / failure.file), *engine])
