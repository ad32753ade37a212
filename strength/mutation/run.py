"""One measurement of the suite, in this process or shared among several."""

import gc
import multiprocessing
import random
import signal
from collections.abc import Callable, Iterator, Sequence
from functools import cache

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


def chosen(sample: int | None, seed: int = 0) -> list[Mutant]:
    """All the mutants, or a sample of them, in the order of the source."""
    mutants = all_mutants()
    if sample is None:
        return list(mutants)
    if sample < 1:
        raise BadInput(f"a sample is one mutant or more, not {sample}")
    picked = random.Random(seed).sample(range(len(mutants)), min(sample, len(mutants)))
    return [mutants[index] for index in sorted(picked)]


def measure(
    mutants: Sequence[Mutant], jobs: int = 1, progress: Callable[[int, int], object] | None = None
) -> Score:
    """The score is the same however many jobs share the work."""
    if jobs < 1:
        raise BadInput(f"there must be one job or more, not {jobs}")
    reasons = recorded_reasons()
    by_place: dict[str, list[Mutant]] = {}
    for mutant in mutants:
        by_place.setdefault(mutant.place, []).append(mutant)
    fates: Fates = {}
    for each in _shared(sorted(by_place.values(), key=len, reverse=True), jobs):
        fates |= each
        if progress is not None:
            progress(len(fates), len(mutants))
    return score_of(mutants, fates, reasons, len(_suite()))


def fates_of(mutants: Sequence[Mutant], bench: Bench | None = None) -> Fates:
    """Every mutant meets the suite, so a case can refute a reason that is recorded for it."""
    kills = (bench or stored_bench()).kills(mutants)
    return {each.key: kill or _spared(each) for each, kill in zip(mutants, kills, strict=True)}


@cache
def stored_bench() -> Bench:
    return Bench(_suite())


@cache
def _suite() -> list[Case]:
    return suite_for(list(RULEBOOKS))


def _spared(mutant: Mutant) -> Spared:
    where = (mutant.key, mutant.file, mutant.line)
    proof, reason = prove_equivalent(mutant), recorded_reasons().get(mutant.key)
    if proof is not None and proof.result == "proved":
        return Spared(*where, "proved", proof.bound)
    if reason is not None:
        return Spared(*where, reason.verdict, reason.why)
    return Spared(*where, "survived")


def _shared(groups: Sequence[Sequence[Mutant]], jobs: int) -> Iterator[Fates]:
    if min(jobs, len(groups)) <= 1:
        yield from map(fates_of, groups)
        return
    context = multiprocessing.get_context("spawn")
    with context.Pool(min(jobs, len(groups)), _start_worker) as pool:
        yield from pool.imap_unordered(fates_of, groups)


def _start_worker() -> None:
    # The parent hears Ctrl-C, and ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The bench is large and lives for good, so the collector need not keep going through it.
    gc.set_threshold(50_000, 20, 100)
