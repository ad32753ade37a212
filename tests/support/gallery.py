"""A bench for the tests of the gallery, and ways to try an engine on a part of the suite."""

from zlib import crc32

from bookproof.strength.gallery import FAULTS, FaultyEngine
from bookproof.strength.gallery.bench import ALL_RULEBOOKS, bench


def stored_bench():
    """The stored cases alone; `bookproof gallery` adds generated ones."""
    return bench(ALL_RULEBOOKS, 0, 0)


def one_in(count, script):
    return crc32(script.case.id.encode()) % count == 0


def result_of(*names):
    """The faults on those cases of their own rulebooks in which their clauses decide something,
    and on a sample of the others there."""
    faults = [FAULTS[name] for name in names]
    rulebooks = {fault.rulebook for fault in faults}
    clauses = {clause for fault in faults for clause in (fault.clause, *fault.also_breaks)}

    def may_differ(script):
        return script.case.rulebook in rulebooks and (
            one_in(20, script) or not clauses.isdisjoint(script.clauses)
        )

    return stored_bench().certify(lambda: FaultyEngine(faults), may_differ)


def failed(result):
    return {clause.id for clause in result.clauses if clause.status == "fail"}
