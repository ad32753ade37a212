"""The `bookproof` command, as a user runs it."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

BOOKPROOF = [sys.executable, "-P", "-m", "bookproof.cli.main"]
PATIENCE_S = 300


def bookproof(*arguments, cwd=None):
    """Whatever it is given, the command never ends in a traceback."""
    done = subprocess.run(
        [*BOOKPROOF, *map(str, arguments)],
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=PATIENCE_S,
    )
    assert "Traceback (most recent call last)" not in done.stderr
    return done


def served(*arguments):
    """The reference in a subprocess, as `--engine` takes it."""
    return shlex.join([*BOOKPROOF, "serve", *arguments])


def result_in(folder):
    return json.loads((Path(folder) / "result.json").read_bytes())


def timeless(result):
    """A result without what differs between two runs that are the same."""
    failures = [{**failure, "replay": ""} for failure in result["failures"]]
    return {**result, "started": "", "duration_ms": 0, "failures": failures}


def statuses(result):
    return {clause["id"]: clause["status"] for clause in result["clauses"]}
