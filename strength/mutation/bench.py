"""The stored suite, arranged so that a mutant meets only the cases that could kill it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from bookproof.conformance.case import Case
from bookproof.spec.errors import BadInput
from bookproof.spec.rulebooks import RULEBOOKS
from bookproof.strength.mutation.loading import METER, mutated, watched
from bookproof.strength.mutation.mutants import Mutant
from bookproof.strength.mutation.trials import Kill, Trial, trials_of


class Bench:
    def __init__(self, cases: Iterable[Case]) -> None:
        """The unchanged rules go first, and must pass: else every mutant would seem killed."""
        ranked = []
        paths: Counter[bytes] = Counter()
        with watched() as (rules, self._places):
            for trial in chain.from_iterable(map(trials_of, cases)):
                METER.reached = bytearray(len(self._places))
                if (kill := trial.put_to(rules)) is not None:
                    raise BadInput(f"the unchanged rules fail {kill.case}, so no score is possible")
                reached = bytes(METER.reached)
                paths[reached] += 1
                # A case that takes a new path is likelier to kill than one that repeats a path.
                ranked.append(((_is_unusual(trial), paths[reached]), trial, reached))
        ranked.sort(key=lambda each: each[0])
        self._trials = [(trial, reached) for _, trial, reached in ranked]

    def reaching(self, mutant: Mutant) -> Iterator[Trial]:
        if mutant.statement is None:
            return (trial for trial, _ in self._trials)
        place = self._places[mutant.file, mutant.statement]
        return (trial for trial, reached in self._trials if reached[place])

    def kills(self, mutants: Sequence[Mutant]) -> list[Kill | None]:
        """For mutants of one function. What killed one of them is tried first on the others."""
        killers: list[Trial] = []
        return [self._kill(mutant, killers) for mutant in mutants]

    def _kill(self, mutant: Mutant, killers: list[Trial]) -> Kill | None:
        with mutated(mutant) as rules:
            for trial in chain(reversed(killers), self.reaching(mutant)):
                if (kill := trial.put_to(rules)) is not None:
                    if trial not in killers and not _is_unusual(trial):
                        killers.append(trial)
                    return kill
        return None


def _is_unusual(trial: Trial) -> bool:
    """Few engines declare another reading or ask for a former text, so those cases come last."""
    return bool(trial.profile.choices) or RULEBOOKS[trial.script.case.rulebook].before
