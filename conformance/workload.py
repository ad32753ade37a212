"""The cases of a run, in pieces that are the same however many processes share them."""

from collections.abc import Iterator, Sequence
from itertools import count
from time import time

from msgspec import Struct

from bookproof.conformance.case import Case
from bookproof.conformance.judging import Judgement
from bookproof.conformance.options import Options
from bookproof.conformance.oracle import Script, prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.selection import Selection, in_shard
from bookproof.conformance.session import Session

_EXAMPLES_A_DRAW = 15


class Draw(Struct, frozen=True):
    """One run of the state machine."""

    rulebook: str
    seed: int
    examples: int

    @property
    def name(self) -> str:
        return f"{self.rulebook}/generated/{self.seed}"

    def cases(self, profile: Profile) -> list[Case]:
        from bookproof.conformance.generation import generate

        return generate(self.rulebook, profile, self.seed, self.examples)


def draws(rulebooks: Sequence[str], seed: int, examples: int | None) -> Iterator[Draw]:
    """Enough for `examples` cases a rulebook, or without end."""
    for number in count():
        left = _EXAMPLES_A_DRAW if examples is None else examples - number * _EXAMPLES_A_DRAW
        if left <= 0:
            return
        # Cantor's pairing keeps the draws of different seeds apart.
        paired = (seed + number) * (seed + number + 1) // 2 + number
        yield from (Draw(name, paired, min(left, _EXAMPLES_A_DRAW)) for name in rulebooks)


class Workload(Struct):
    options: Options
    rulebooks: Sequence[str]
    stored: Sequence[Case]
    selection: Selection
    profile: Profile

    @property
    def size(self) -> int:
        """About how many cases there are, for a progress bar."""
        options = self.options
        total = len(self.stored) + options.examples * len(self.rulebooks)
        return total // (options.shard.count if options.shard else 1)

    def run(self, session: Session, part: int = 0, parts: int = 1) -> Iterator[Judgement]:
        return session.run(self.scripts(part, parts), self.profile)

    def scripts(self, part: int = 0, parts: int = 1) -> Iterator[Script]:
        """Those in which there is something to judge."""
        scripts = (prepare(case, self.profile) for case in self._cases(part, parts))
        return (each for each in scripts if len(each.steps) > 1 and self.selection.takes(each))

    def _cases(self, part: int, parts: int) -> Iterator[Case]:
        options = self.options
        yield from (case for case in self.stored[part::parts] if in_shard(case.id, options.shard))
        planned = list(draws(self.rulebooks, options.seed, options.examples))
        for draw in planned[part::parts]:
            if in_shard(draw.name, options.shard):
                yield from draw.cases(self.profile)
        deadline = time() + options.soak
        for number, draw in enumerate(draws(self.rulebooks, options.seed, None)):
            if time() >= deadline:
                return
            is_new = number >= len(planned) and number % parts == part
            if is_new and in_shard(draw.name, options.shard):
                yield from draw.cases(self.profile)
