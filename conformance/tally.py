"""The running totals of a run."""

from collections import Counter, defaultdict

from bookproof.conformance.blame import parts_played
from bookproof.conformance.judging import Judgement, Mismatch
from bookproof.conformance.result import Trouble

# A long soak of a broken engine must not fill the memory.
_MOST_GENERATED_MISMATCHES = 2000


class Tally:
    def __init__(self) -> None:
        self.steps = self.cases = 0
        # By clause and origin, the cases in which the clause decided a step that passed.
        self.covered: dict[str, Counter[str]] = defaultdict(Counter)
        # The same, and apart from them the cases in which it was weighed, for `assign_blame`.
        self.passes: Counter[str] = Counter()
        self.passed_cases: set[str] = set()
        self.mismatches: list[Mismatch] = []
        self._generated_mismatches = 0
        self.troubles: list[Trouble] = []
        self.troubled_clauses: set[str] = set()
        # By case, what the engine said it does not support.
        self.unsupported: dict[str, str] = {}
        self.unsupported_clauses: set[str] = set()

    def add(self, judgement: Judgement) -> None:
        self.steps += judgement.steps
        self.cases += judgement.steps > 1
        for clause in judgement.decided:
            self.covered[clause][judgement.origin] += 1
        self.passes.update(parts_played(judgement.decided, judgement.weighed))
        is_generated = judgement.origin == "generated"
        if judgement.mismatch is not None:
            self._generated_mismatches += is_generated
            if not is_generated or self._generated_mismatches <= _MOST_GENERATED_MISMATCHES:
                self.mismatches.append(judgement.mismatch)
        if judgement.trouble is not None:
            self.troubles.append(judgement.trouble)
            self.troubled_clauses |= judgement.unanswered
        elif judgement.unsupported is not None:
            self.unsupported[judgement.case] = judgement.unsupported
            self.unsupported_clauses |= judgement.unanswered
        elif judgement.mismatch is None and not is_generated:
            self.passed_cases.add(judgement.case)
