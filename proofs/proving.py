"""Proving many theorems: which ones, in how many processes, and where their obligations go."""

import multiprocessing
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import partial
from itertools import chain
from pathlib import Path

from bookproof.proofs.family import prove_together
from bookproof.proofs.solver import Solver
from bookproof.proofs.theorem import Proof, Theorem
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


def runs(theorems: Sequence[Theorem]) -> dict[str, list[Theorem]]:
    """A family's theorems under its name, and every other theorem under its own."""
    found: dict[str, list[Theorem]] = {}
    for theorem in theorems:
        found.setdefault((theorem.family or theorem).name, []).append(theorem)
    return found


def prove_all(
    theorems: Sequence[Theorem], jobs: int = 1, smtlib: Path | None = None
) -> Iterator[Proof]:
    """`smtlib` is a folder that gets one script a run."""
    if smtlib is not None:
        with _writing(smtlib):
            smtlib.mkdir(parents=True, exist_ok=True)
    # A worker is sent names, as a theorem's body cannot be pickled.
    batches = [[theorem.name for theorem in run] for run in runs(theorems).values()]
    work = partial(_prove_run, smtlib)
    if jobs == 1 or len(batches) == 1:
        yield from chain.from_iterable(map(work, batches))
        return
    context = multiprocessing.get_context("spawn")
    # Ctrl-C then ends a worker at once and in silence.
    quiet = (signal.SIGINT, signal.SIG_DFL)
    pool = ProcessPoolExecutor(min(jobs, len(batches)), context, signal.signal, quiet)
    try:
        yield from chain.from_iterable(pool.map(work, batches))
    finally:
        pool.shutdown(cancel_futures=True)


def _matches(theorem: Theorem, glob: str) -> bool:
    return any(fnmatchcase(name, glob) for name in (theorem.name, *theorem.clauses))


def _prove_run(smtlib: Path | None, names: Sequence[str]) -> list[Proof]:
    members = [theorem for theorem in all_theorems() if theorem.name in names]
    solver = Solver(exporting=smtlib is not None)
    proofs = prove_together(members, solver=solver)
    if smtlib is not None:
        heading = "".join(f"; {proof.name}: {proof.result}\n" for proof in proofs)
        script = f"{heading}; Every check-sat must answer unsat.\n{solver.smtlib()}"
        with _writing(smtlib):
            path = smtlib / f"{proofs[0].shared_run or proofs[0].name}.smt2"
            path.write_text(script, encoding="utf-8")
    return proofs


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BadInput(f"cannot write into {folder}: {error.strerror}") from error
