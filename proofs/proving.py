"""Proving many theorems: which ones, in how many processes, and where their obligations go."""

import multiprocessing
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from bookproof.proofs.solver import Solver
from bookproof.proofs.theorem import Proof, Theorem, prove
from bookproof.proofs.theorems import all_theorems
from bookproof.spec.errors import BadInput
from bookproof.spec.suggest import did_you_mean


def select(globs: Sequence[str]) -> list[Theorem]:
    """The theorems that a glob matches by name or by one of their clauses. No glob: all."""
    theorems = all_theorems()
    for glob in globs:
        if not any(_matches(theorem, glob) for theorem in theorems):
            hint = did_you_mean(glob, (theorem.name for theorem in theorems)) or "."
            raise BadInput(
                f"the filter {glob!r} selects no theorem{hint} A glob must match a whole name "
                "or clause id, as 'c2_*' and 'edgx-2023/*' do"
            )
    return [each for each in theorems if not globs or any(_matches(each, g) for g in globs)]


def prove_all(
    theorems: Sequence[Theorem], jobs: int = 1, smtlib: Path | None = None
) -> Iterator[Proof]:
    """In the order given. `smtlib` is a folder that gets one script a theorem."""
    work, names = partial(_prove_named, smtlib), [theorem.name for theorem in theorems]
    if jobs == 1 or len(names) == 1:
        yield from map(work, names)
        return
    context = multiprocessing.get_context("spawn")
    # Ctrl-C then ends a worker at once and in silence.
    quiet = (signal.SIGINT, signal.SIG_DFL)
    pool = ProcessPoolExecutor(min(jobs, len(names)), context, signal.signal, quiet)
    try:
        yield from pool.map(work, names)
    finally:
        pool.shutdown(cancel_futures=True)


def _matches(theorem: Theorem, glob: str) -> bool:
    return any(fnmatchcase(name, glob) for name in (theorem.name, *theorem.clauses))


def _prove_named(smtlib: Path | None, name: str) -> Proof:
    theorem = next(each for each in all_theorems() if each.name == name)
    solver = Solver(exporting=smtlib is not None)
    proof = prove(theorem, solver=solver)
    if smtlib is not None:
        heading = f"; {name}: {proof.result}. Every check-sat must answer unsat.\n"
        try:
            smtlib.mkdir(parents=True, exist_ok=True)
            (smtlib / f"{name}.smt2").write_text(heading + solver.smtlib(), encoding="utf-8")
        except OSError as error:
            raise BadInput(f"cannot write into {smtlib}: {error.strerror}") from error
    return proof
