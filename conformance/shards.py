"""Merging the results of `--shard` runs into the result of the whole."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeVar

from msgspec import structs

from bookproof.conformance.gate import unneeded
from bookproof.conformance.result import ClauseResult, Failure, Result, Status
from bookproof.conformance.verdict import verdict_of
from bookproof.spec.errors import BadInput

T = TypeVar("T")

_MUST_MATCH = (
    "kit_version",
    "suite_digest",
    "seed",
    "examples",
    "engine",
    "rulebooks",
    "features",
    "readings",
    "only",
    "config",
    "baseline",
)
_WORST_FIRST: tuple[Status, ...] = ("fail", "error", "waived", "pass", "not-claimed", "not-run")


def merge(named: Sequence[tuple[str, Result]]) -> Result:
    """Raises `BadInput` unless these are all the shards of one run, each once."""
    _check(named)
    shards = sorted((result for _, result in named), key=lambda r: r.shard.index if r.shard else 0)
    merged = structs.replace(
        shards[0],
        shard=None,
        started=min(each.started for each in shards),
        duration_ms=sum(each.duration_ms for each in shards),
        steps=sum(each.steps for each in shards),
        cases=sum(each.cases for each in shards),
        clauses=[_merge_clause(each) for each in zip(*(s.clauses for s in shards), strict=True)],
        failures=_failures_told_once(shards),
        errors=[error for each in shards for error in each.errors],
        notes=_once(each.notes for each in shards),
        unclaimed=_once(each.unclaimed for each in shards),
        stale_baseline=_once(each.stale_baseline for each in shards),
        older_text=_once(each.older_text for each in shards),
    )
    statuses = {clause.id: clause.status for clause in merged.clauses}
    if not (merged.only or merged.errors):
        complaints = (
            unneeded(clause, statuses) for clause in merged.baseline if clause in statuses
        )
        merged.stale_baseline += filter(None, complaints)
    merged.verdict = verdict_of(merged)
    return merged


def _check(named: Sequence[tuple[str, Result]]) -> None:
    first_name, first = named[0]
    seen: dict[int, str] = {}
    for name, result in named:
        if result.shard is None or first.shard is None:
            raise BadInput(f"{name} is not a shard: it was run without --shard")
        if result.shard.count != first.shard.count:
            counts = f"{first.shard.count} and {result.shard.count}"
            raise BadInput(f"{first_name} and {name} are from runs of {counts} shards")
        for field in _MUST_MATCH:
            if getattr(result, field) != getattr(first, field):
                raise BadInput(f"{first_name} and {name} are not of one run: `{field}` differs")
        if [each.id for each in result.clauses] != [each.id for each in first.clauses]:
            raise BadInput(f"{first_name} and {name} are not of one run: their clauses differ")
        if result.shard.index in seen:
            twice = f"{seen[result.shard.index]} and {name}"
            raise BadInput(f"shard {result.shard.index} is given twice: {twice}")
        seen[result.shard.index] = name
    assert first.shard is not None
    missing = next((i for i in range(1, first.shard.count + 1) if i not in seen), None)
    if missing is not None:
        raise BadInput(f"shard {missing}/{first.shard.count} is missing")


def _merge_clause(parts: Sequence[ClauseResult]) -> ClauseResult:
    return structs.replace(
        min(parts, key=lambda part: _WORST_FIRST.index(part.status)),
        cases=sum(part.cases for part in parts),
        origins=dict(sorted(sum((Counter(part.origins) for part in parts), Counter()).items())),
        failed_cases=sorted(case for part in parts for case in part.failed_cases),
    )


def _failures_told_once(shards: Sequence[Result]) -> list[Failure]:
    """For each clause, the failures of the shard with the most, and then the shortest. New
    failures come before waived ones."""
    told: dict[tuple[bool, str], list[list[Failure]]] = {}
    for shard in shards:
        own: dict[tuple[bool, str], list[Failure]] = {}
        for failure in shard.failures:
            own.setdefault((failure.waived is not None, failure.clauses[0]), []).append(failure)
        for key, failures in own.items():
            told.setdefault(key, []).append(failures)
    return [
        failure
        for key in sorted(told, key=lambda key: key[0])
        for failure in min(told[key], key=lambda each: (-len(each), len(each[0].requests)))
    ]


def _once(lists: Iterable[Sequence[T]]) -> list[T]:
    return list(dict.fromkeys(item for each in lists for item in each))
