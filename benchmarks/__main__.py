"""Runs the benchmarks, and exits 1 if a target is missed."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

NAMES = ("judging", "engine", "audit", "commands")


def main(names: list[str]) -> int:
    if unknown := sorted(set(names) - set(NAMES)):
        sys.exit(f"there is no benchmark {unknown[0]!r}; they are {', '.join(NAMES)}")
    if len(names) != 1:
        # A child's peak memory starts at its parent's, so each benchmark gets a fresh process.
        return max(
            subprocess.call([sys.executable, "-m", "benchmarks", name]) for name in names or NAMES
        )
    missed = False
    with TemporaryDirectory() as scratch:
        for figure in import_module(f"benchmarks.{names[0]}").figures(Path(scratch)):
            status = "" if figure.met else "  MISSED"
            print(f"{figure.name:<42}{figure.measured:>22}  {figure.target}{status}".rstrip())
            missed |= not figure.met
    return missed


sys.exit(main(sys.argv[1:]))
