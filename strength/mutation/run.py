"""One measurement of the suite, in this process or shared among several."""

import gc
import multiprocessing
import random
import signal
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from bookproof.conformance.case import Case
from bookproof.conformance.suite import suite_for
from bookproof.spec.errors import BadInput
from bookproof.spec.rulebooks import RULEBOOKS
from bookproof.strength.mutation.bench import Bench
from bookproof.strength.mutation.equivalence import prove_equivalent
from bookproof.strength.mutation.mutants import Mutant, all_mutants
from bookproof.strength.mutation.reasons import recorded_reasons
from bookproof.strength.mutation.score import Score, Spared, score_of
from bookproof.strength.mutation.trials import Kill

Fates = dict[str, Kill | Spared]
_worker_cases: list[Case] = []


def chosen(sample: int | None, seed: int = 0) -> list[Mutant]:
    """All the mutants, or a sample of them, in the order of the source."""
    mutants = all_mutants()
    if sample is None:
        return list(mutants)
    if sample < 1:
        raise BadInput(f"a sample is one mutant or more, not {sample}")
    picked = random.Random(seed).sample(range(len(mutants)), min(sample, len(mutants)))
    return [mutants[index] for index in sorted(picked)]


def whole_suite() -> list[Case]:
    return suite_for(list(RULEBOOKS))


def measure(
    mutants: Sequence[Mutant],
    cases: Sequence[Case],
    jobs: int = 1,
    progress: Callable[[int, int], object] | None = None,
) -> Score:
    """The score is the same however many jobs share the work."""
    if jobs < 1:
        raise BadInput(f"there must be one job or more, not {jobs}")
    reasons = recorded_reasons()
    by_place: dict[str, list[Mutant]] = {}
    for mutant in mutants:
        by_place.setdefault(mutant.place, []).append(mutant)
    groups = sorted(by_place.values(), key=len, reverse=True)
    fates: Fates = {}
    for each in _shared(groups, cases, min(jobs, len(groups))):
        fates |= each
        if progress is not None:
            progress(len(fates), len(mutants))
    return score_of(mutants, fates, reasons, len(cases))


def _fates(bench: Bench, mutants: Sequence[Mutant]) -> Fates:
    """Every mutant meets the suite, so a case can refute a reason that is recorded for it."""
    kills = bench.kills(mutants)
    return {each.key: kill or _spared(each) for each, kill in zip(mutants, kills, strict=True)}


def _spared(mutant: Mutant) -> Spared:
    where = (mutant.key, mutant.file, mutant.line)
    proof, reason = prove_equivalent(mutant), recorded_reasons().get(mutant.key)
    if proof is not None and proof.result == "proved":
        return Spared(*where, "proved", proof.bound)
    if reason is not None:
        return Spared(*where, reason.verdict, reason.why)
    return Spared(*where, "survived")


def _shared(groups: list[list[Mutant]], cases: Sequence[Case], jobs: int) -> Iterator[Fates]:
    if jobs <= 1:
        yield from map(partial(_fates, Bench(cases)), groups)
        return
    with multiprocessing.get_context("spawn").Pool(jobs, _start_worker, (cases,)) as pool:
        yield from pool.imap_unordered(_work, groups)


def _start_worker(cases: Sequence[Case]) -> None:
    # The parent hears Ctrl-C, and ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _worker_cases.extend(cases)


def _work(mutants: Sequence[Mutant]) -> Fates:
    return _fates(_worker_bench(), mutants)


@cache
def _worker_bench() -> Bench:
    """Not made as the worker starts, where an error would never reach the parent."""
    bench = Bench(_worker_cases)
    # It is large and lives for good, so the collector need not keep going through it.
    gc.freeze()
    return bench
