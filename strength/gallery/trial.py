"""Putting a faulty engine to the kit, and checking what the kit says of it."""

from typing import ClassVar

from msgspec import Struct

from bookproof.conformance.result import Result
from bookproof.spec.entry import ClauseId
from bookproof.strength.gallery.bench import ALL_RULEBOOKS, bench
from bookproof.strength.gallery.engine import fault_named, faulty_engine
from bookproof.strength.gallery.fault import Fault

# Requests in a counterexample, with its `reset`.
LONGEST_COUNTEREXAMPLE = 10


class Trial(Struct, kw_only=True):
    fault: str
    caught: bool
    blamed: ClauseId | None
    requests: int | None
    also_red: list[ClauseId]
    # Those of them that the fault does not break.
    unrelated: list[ClauseId] = []
    # Where the kit fell short, in sentences.
    shortfalls: list[str]


def try_fault(name: str, *, examples: int, seed: int = 0) -> Trial:
    """Under all four rulebooks."""
    fault = fault_named(name)
    result = bench(ALL_RULEBOOKS, seed, examples).certify(
        lambda: faulty_engine(name), lambda script: fault.shows_under(script.case.rulebook)
    )
    return trial_of(fault, result)


def trial_of(fault: Fault, result: Result) -> Trial:
    first = result.failures[0] if result.failures else None
    blamed = None if first is None else first.clauses[0]
    trial = Trial(
        fault=fault.name,
        caught=result.verdict == "failed",
        blamed=blamed,
        requests=None if first is None else len(first.requests),
        also_red=[c.id for c in result.clauses if c.status == "fail" and c.id != blamed],
        shortfalls=[f"the run met an error: {each.diagnosis}" for each in result.errors[:1]],
    )
    if not trial.caught:
        trial.shortfalls.append(f"the verdict is {result.verdict}")
    elif blamed != fault.clause:
        trial.shortfalls.append(f"{fault.clause} should be blamed first")
    if (trial.requests or 0) > LONGEST_COUNTEREXAMPLE:
        trial.shortfalls.append(f"the counterexample has over {LONGEST_COUNTEREXAMPLE} requests")
    trial.unrelated = [c for c in trial.also_red if c not in (fault.clause, *fault.also_breaks)]
    if trial.unrelated:
        trial.shortfalls.append(f"unrelated clauses fail: {', '.join(trial.unrelated)}")
    if fault.is_old_text and result.older_text != [f"{fault.rulebook}.before"]:
        trial.shortfalls.append("the result does not say that the engine follows the older text")
    return trial


class GalleryResult(Struct):
    faults: int
    caught: int
    blamed_rightly: int
    longest_counterexample: int
    # Faults that turned an unrelated clause red.
    spilled: int
    trials: list[Trial]

    columns: ClassVar = ("fault", "blamed first", "requests", "others red")

    @classmethod
    def of(cls, trials: list[Trial]) -> "GalleryResult":
        return cls(
            faults=len(trials),
            caught=sum(each.caught for each in trials),
            blamed_rightly=sum(each.blamed == fault_named(each.fault).clause for each in trials),
            longest_counterexample=max(each.requests or 0 for each in trials),
            spilled=sum(bool(each.unrelated) for each in trials),
            trials=trials,
        )

    @property
    def rows(self) -> list[tuple[object, ...]]:
        return [(t.fault, t.blamed, t.requests, len(t.also_red)) for t in self.trials]

    @property
    def shortfalls(self) -> list[str]:
        return [f"{each.fault}: {text}." for each in self.trials for text in each.shortfalls]

    @property
    def summary(self) -> str:
        return (
            f"Faults: {self.faults}. Caught: {self.caught}. Right clause blamed first: "
            f"{self.blamed_rightly}. With an unrelated clause red: {self.spilled}. "
            f"Longest counterexample: {self.longest_counterexample} requests."
        )
