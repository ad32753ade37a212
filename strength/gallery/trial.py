"""Putting a faulty engine to the kit, and checking what the kit says of it."""

from collections.abc import Sequence

from msgspec import Struct

from bookproof.conformance.options import Options
from bookproof.conformance.result import Result
from bookproof.conformance.runner import certify
from bookproof.spec.entry import ClauseId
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
    # Where the kit fell short, in sentences.
    shortfalls: list[str]


def try_fault(name: str, *, examples: int, seed: int = 0, rulebooks: Sequence[str] = ()) -> Trial:
    """By default the engine is put to all four rulebooks."""
    options = Options(
        engine=lambda: faulty_engine(name), rulebooks=rulebooks, seed=seed, examples=examples
    )
    return trial_of(fault_named(name), certify(options))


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
    if unrelated := [c for c in trial.also_red if c not in (fault.clause, *fault.also_breaks)]:
        trial.shortfalls.append(f"unrelated clauses fail: {', '.join(unrelated)}")
    if fault.is_old_text and result.older_text != [f"{fault.rulebook}.before"]:
        trial.shortfalls.append("the result does not say that the engine follows the older text")
    return trial
