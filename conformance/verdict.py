"""From what happened in a run to each clause's status, and the verdict."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct

from bookproof.conformance.baseline_file import Waiver
from bookproof.conformance.evidence import evidence
from bookproof.conformance.gate import excuses
from bookproof.conformance.judging import Mismatch
from bookproof.conformance.profile import Profile
from bookproof.conformance.result import ClauseResult, Result, Status, Verdict
from bookproof.conformance.tally import Tally
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.entry import Entry
from bookproof.spec.rulebooks import RULEBOOKS

EXIT_CODES: dict[Verdict, int] = {"certified": 0, "partial": 1, "failed": 1, "incomplete": 3}


class Circumstances(Struct, kw_only=True):
    """What may explain why a clause decided no case."""

    profile: Profile
    rulebooks: Sequence[str]
    # Those that `--only` lets through.
    selected: set[str]
    is_shard: bool
    stopped_early: bool

    def missing_features(self, rulebooks: Sequence[str]) -> list[str]:
        needed = (
            f for name in rulebooks if name in self.rulebooks for f in RULEBOOKS[name].features
        )
        return list(dict.fromkeys(f for f in needed if f not in self.profile.features))


def clause_result(
    clause: str,
    tally: Tally,
    mismatches: Sequence[Mismatch],
    waiver: Waiver | None,
    circumstances: Circumstances,
) -> ClauseResult:
    entry = CATALOGUE[clause]
    origins = Counter(tally.covered.get(clause, ()))
    for each in mismatches:
        if not any(clause == c for step in each.steps[:-1] for c, _ in step.decided):
            origins[each.case.origin] += 1
    failed = [each.case.id for each in mismatches]
    status: Status
    if failed:
        new = [case for case in failed if not excuses(waiver, case)]
        status = "fail" if new else "waived"
        note = "" if waiver is None else waiver.reason
        if new and waiver is not None:
            note = f"The baseline does not list {len(new)} of the failing cases, such as {new[0]}."
    elif clause in tally.troubled_clauses:
        status, note = "error", "The engine did not answer a step that this clause decides."
    elif origins and (clause in circumstances.selected or not circumstances.selected):
        status, note = "pass", ""
    else:
        status, note = _why_not(entry, tally, circumstances)
    return ClauseResult(
        id=clause,
        kind=entry.kind,
        citation=entry.citation,
        text=entry.text,
        status=status,
        cases=origins.total(),
        origins=dict(sorted(origins.items())),
        failed_cases=failed,
        note=note,
        theorems=evidence().theorems.get(clause, []),
        mutants_killed=evidence().mutants_killed.get(clause, 0),
    )


def _why_not(entry: Entry, tally: Tally, known: Circumstances) -> tuple[Status, str]:
    profile = known.profile
    if entry.id not in known.selected:
        return "not-run", "The filter leaves it out."
    if entry.feature is not None and entry.feature not in profile.features:
        return "not-claimed", f"The engine does not claim `{entry.feature}`."
    if profile.reach.ops is not None or not profile.reach.configurable:
        return "not-run", "No case that this connection can carry exercises it."
    if entry.id in tally.unsupported_clauses:
        return "not-claimed", "The engine answered `unsupported` to its cases."
    if known.stopped_early:
        return "not-run", "The run stopped before it."
    if any(entry.id == clause for each in tally.mismatches for clause, _ in each.steps[-1].decided):
        return "not-run", "Each of its cases failed on another clause."
    if missing := known.missing_features(entry.rulebooks):
        return "not-claimed", f"Its cases need some of these features: {', '.join(missing)}."
    if tally.unsupported:
        return "not-claimed", "The engine answered `unsupported` on the way to it."
    if known.is_shard:
        return "not-run", "None of its cases is in this shard."
    if tally.mismatches or tally.troubles:
        return "not-run", "Its cases ended early, at another clause."
    if profile.pinned:
        return "not-run", "The pinned parameters cannot exercise it."
    return "not-run", "No case that was run exercises it."


def verdict_of(result: Result) -> Verdict:
    statuses = {clause.status for clause in result.clauses}
    if "fail" in statuses or result.stale_baseline:
        return "failed"
    if result.errors or statuses.isdisjoint(("pass", "waived")):
        return "incomplete"
    is_whole = statuses == {"pass"} and not (result.only or result.shard or result.unclaimed)
    return "certified" if is_whole else "partial"


def exit_code(result: Result, *, allow_partial: bool) -> int:
    """Whoever asks for a filter or a shard expects only a part."""
    allow_partial = allow_partial or bool(result.only or result.shard)
    return 0 if allow_partial and result.verdict == "partial" else EXIT_CODES[result.verdict]
