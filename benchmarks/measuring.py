"""What the benchmarks share."""

import os
import subprocess
import sys
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

BOOKPROOF = str(Path(sys.executable).with_name("bookproof"))
# The fastest of a few runs is the one that other work on the machine disturbed least.
REPEATS = 3


class Figure(NamedTuple):
    name: str
    measured: str
    target: str = ""
    met: bool = True


class Cost(NamedTuple):
    seconds: float
    # Of the largest single process.
    peak_mb: float


def at_least(name: str, ratio: float, target: float) -> Figure:
    return Figure(name, f"{ratio:.2f} times", f"at least {target:g}", ratio >= target)


def at_most(name: str, value: float, target: float, unit: str = "times") -> Figure:
    return Figure(name, f"{value:.2f} {unit}", f"at most {target:g}", value <= target)


def cost_of(*command: str | Path) -> Cost:
    """Wall time from the start of the process, which must succeed, to its end."""
    began = perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"exit status {process.returncode} from: {' '.join(map(str, command))}")
    units_a_mb = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(perf_counter() - began, usage.ru_maxrss / units_a_mb)
