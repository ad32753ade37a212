"""Which clauses and cases a run takes: `--only` and `--shard`."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from zlib import crc32

from bookproof.conformance.blame import suspects
from bookproof.conformance.case import Case
from bookproof.conformance.judging import Mismatch
from bookproof.conformance.oracle import Script
from bookproof.conformance.result import Shard
from bookproof.spec.catalogue import CATALOGUE, judged_under
from bookproof.spec.errors import BadInput


def clauses_of(rulebooks: Iterable[str]) -> list[str]:
    """In the catalogue's order."""
    judged = {clause for rulebook in rulebooks for clause in judged_under(rulebook)}
    return [clause for clause in CATALOGUE if clause in judged]


class Selection:
    def __init__(self, globs: Sequence[str], rulebooks: Sequence[str], suite: Sequence[Case]):
        self.globs, every = globs, clauses_of(rulebooks)
        for glob in globs:
            names = (*every, *(case.id for case in suite))
            if not any(fnmatchcase(name, glob) for name in names):
                raise BadInput(
                    f"the filter {glob!r} selects no clause and no case of "
                    f"{', '.join(rulebooks)}. `bookproof clauses` lists the clauses; a glob "
                    "must match a whole id, as 'core/fok*' does"
                )
        self.clauses = {clause for clause in every if not globs or self.names(clause)}

    def names(self, name: str) -> bool:
        return any(fnmatchcase(name, glob) for glob in self.globs)

    def takes(self, script: Script) -> bool:
        if not self.globs or self.names(script.case.id):
            return True
        return not self.clauses.isdisjoint(script.clauses)

    def counts(self, mismatch: Mismatch) -> bool:
        """Under a filter, a mismatch counts if a selected clause had a part in it."""
        if not self.globs or self.names(mismatch.case.id):
            return True
        return not self.clauses.isdisjoint(suspects(mismatch))


def in_shard(name: str, shard: Shard | None) -> bool:
    return shard is None or crc32(name.encode()) % shard.count == shard.index - 1


def parse_shard(text: str) -> Shard:
    index, _, count = text.partition("/")
    if len(text) < 20 and index.isdecimal() and count.isdecimal() and 1 <= int(index) <= int(count):
        return Shard(int(index), int(count))
    raise BadInput(f"a shard is I/N with I from 1 to N, such as 2/4, not {text!r}")
