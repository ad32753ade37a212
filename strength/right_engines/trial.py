"""Putting a right engine to the kit, and checking that the kit finds nothing against it."""

from typing import ClassVar

from msgspec import Struct

from bookproof.conformance.result import Result, Verdict
from bookproof.spec.entry import ClauseId
from bookproof.strength.gallery.bench import ALL_RULEBOOKS, bench
from bookproof.strength.right_engines.engine import RightEngine, Variant
from bookproof.strength.right_engines.variants import variant_named


class RightTrial(Struct, kw_only=True):
    engine: str
    verdict: Verdict
    requests: int
    false_failures: list[ClauseId]
    # Where the kit fell short, in sentences.
    shortfalls: list[str]


def try_right_engine(name: str, *, examples: int, seed: int = 0) -> RightTrial:
    """Under all four rulebooks."""
    variant = variant_named(name)
    result = bench(ALL_RULEBOOKS, seed, examples).certify(lambda: RightEngine(variant))
    return trial_of(variant, result)


def trial_of(variant: Variant, result: Result) -> RightTrial:
    failed = [clause.id for clause in result.clauses if clause.status == "fail"]
    shortfalls = [f"the run met an error: {each.diagnosis}" for each in result.errors[:1]]
    shortfalls += [f"{each.clauses[0]} fails in {each.case}" for each in result.failures[:1]]
    if result.verdict != ("partial" if variant.lacks else "certified"):
        unpassed = next(
            (f" ({c.id}: {c.status})" for c in result.clauses if c.status != "pass"), ""
        )
        shortfalls.append(f"the verdict is {result.verdict}{unpassed}")
    how = "declared" if variant.declares else "probed"
    shortfalls += [
        f"the reading {each.id} is listed as {each.choice} ({each.how})"
        for each in result.readings
        if (each.choice, each.how) != (variant.all_choices[each.id], how)
        # Without a feature, the cases that separate a reading's choices may not be sendable.
        and not (variant.lacks and each.choice is None)
    ]
    return RightTrial(
        engine=variant.name,
        verdict=result.verdict,
        requests=result.steps,
        false_failures=failed,
        shortfalls=shortfalls,
    )


class RightResult(Struct):
    engines: int
    certified: int
    # Clauses that failed, summed over the engines.
    false_failures: int
    requests: int
    trials: list[RightTrial]

    columns: ClassVar = ("engine", "verdict", "requests judged", "false failures")

    @classmethod
    def of(cls, trials: list[RightTrial]) -> "RightResult":
        return cls(
            engines=len(trials),
            certified=sum(each.verdict == "certified" for each in trials),
            false_failures=sum(len(each.false_failures) for each in trials),
            requests=sum(each.requests for each in trials),
            trials=trials,
        )

    @property
    def rows(self) -> list[tuple[object, ...]]:
        return [(t.engine, t.verdict, t.requests, len(t.false_failures)) for t in self.trials]

    @property
    def shortfalls(self) -> list[str]:
        return [f"{each.engine}: {text}." for each in self.trials for text in each.shortfalls]

    @property
    def summary(self) -> str:
        lacking = sum(
            each.verdict == "partial" and bool(variant_named(each.engine).lacks)
            for each in self.trials
        )
        aside = f" Partial, since their choice rules out a feature: {lacking}." if lacking else ""
        return (
            f"Right engines: {self.engines}. Certified: {self.certified}.{aside} "
            f"False failures: {self.false_failures}, in {self.requests:,} requests judged."
        )
