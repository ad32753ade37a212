"""What became of each mutant, and the sums."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Literal

from msgspec import Struct

from bookproof.conformance.selection import clauses_of
from bookproof.spec.rulebooks import RULEBOOKS
from bookproof.strength.mutation.mutants import Mutant, all_mutants
from bookproof.strength.mutation.trials import Kill


class Spared(Struct, frozen=True):
    """A mutant that no case killed."""

    mutant: str
    file: str
    line: int
    verdict: Literal["proved", "equivalent", "outside", "survived"]
    # The recorded reason, or what a proof was limited to.
    why: str | None = None


class FileScore(Struct):
    mutants: int = 0
    killed: int = 0
    equivalent: int = 0


class Score(Struct, kw_only=True):
    mutants: int
    killed: int
    # Proved equivalent, or with a recorded reason: all that `harmless` lists.
    equivalent: int
    survivors: list[Spared]
    # How many mutants there are in all, and how many cases the suite has.
    population: int
    cases: int
    killed_how: dict[str, int]
    equivalent_how: dict[str, int]
    # A mutant counts for the clauses that decided the first step seen to kill it.
    by_clause: dict[str, int]
    by_file: dict[str, FileScore]
    harmless: list[Spared]
    # Keys with a recorded reason that no mutant has, or whose mutant was killed or proved.
    stale_reasons: list[str]

    @property
    def passes(self) -> bool:
        return not (self.survivors or self.stale_reasons)


def score_of(
    mutants: Sequence[Mutant], fates: Mapping[str, Kill | Spared], keys: Collection[str], cases: int
) -> Score:
    """`keys` are those that have a recorded reason."""
    in_order = [fates[mutant.key] for mutant in mutants]
    kills = [fate for fate in in_order if isinstance(fate, Kill)]
    spared = [fate for fate in in_order if isinstance(fate, Spared)]
    harmless = [each for each in spared if each.verdict != "survived"]
    by_file: dict[str, FileScore] = {}
    for mutant, fate in zip(mutants, in_order, strict=True):
        row = by_file.setdefault(mutant.file, FileScore())
        row.mutants += 1
        row.killed += isinstance(fate, Kill)
        row.equivalent += isinstance(fate, Spared) and fate.verdict != "survived"
    credits = Counter(clause for kill in kills for clause in kill.clauses)
    used = {each.mutant for each in harmless if each.verdict != "proved"}
    untried = {mutant.key for mutant in all_mutants()} - fates.keys()
    return Score(
        mutants=len(mutants),
        killed=len(kills),
        equivalent=len(harmless),
        survivors=[each for each in spared if each.verdict == "survived"],
        population=len(all_mutants()),
        cases=cases,
        killed_how=_counts([each.how for each in kills], "wrong", "crashed", "endless"),
        equivalent_how=_counts([e.verdict for e in harmless], "proved", "equivalent", "outside"),
        by_clause={clause: credits[clause] for clause in clauses_of(RULEBOOKS)},
        by_file=by_file,
        harmless=harmless,
        stale_reasons=sorted(set(keys) - used - untried),
    )


def _counts(values: Sequence[str], *names: str) -> dict[str, int]:
    return {name: values.count(name) for name in names}
