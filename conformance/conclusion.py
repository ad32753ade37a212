"""Turning the tally of a run into its result."""

from collections.abc import Mapping, Sequence

from bookproof.conformance.counterexamples import counterexamples
from bookproof.conformance.failures import failure_of
from bookproof.conformance.gate import blame_with_baseline, excuses, stale_entries
from bookproof.conformance.judging import Mismatch
from bookproof.conformance.older_text import older_texts
from bookproof.conformance.result import Failure, Result, Trouble
from bookproof.conformance.selection import clauses_of
from bookproof.conformance.session import Session
from bookproof.conformance.tally import Tally
from bookproof.conformance.verdict import Circumstances, clause_result, verdict_of
from bookproof.conformance.workload import Workload
from bookproof.spec.catalogue import CATALOGUE

_MOST_ERRORS = 10
Blamed = Mapping[str, Sequence[Mismatch]]


def conclude(result: Result, workload: Workload, tally: Tally, session: Session | None) -> None:
    """Fill in `result`. There is no session if the run stopped early; nothing is then shrunk."""
    options, profile = workload.options, workload.profile
    blamed = blame_with_baseline(_selected(result, workload, tally), tally.passes, options.baseline)
    try:
        result.failures = _failures(blamed, workload, session)
    except KeyboardInterrupt:
        result.errors.append(Trouble(case=None, diagnosis="the run was interrupted"))
        result.failures = _failures(blamed, workload, None)

    known = Circumstances(
        profile=profile,
        rulebooks=workload.rulebooks,
        selected=workload.selection.clauses,
        is_shard=options.shard is not None,
        stopped_early=session is None,
    )
    waivers = {waiver.clause: waiver for waiver in options.baseline}
    result.clauses = [
        clause_result(clause, tally, blamed.get(clause, ()), waivers.get(clause), known)
        for clause in clauses_of(workload.rulebooks)
    ]
    result.unobservable = [
        entry
        for entry in CATALOGUE.values()
        if entry.unobservable and not set(entry.rulebooks).isdisjoint(workload.rulebooks)
    ]
    result.steps, result.cases = tally.steps, tally.cases
    _report_troubles(result, tally)
    _report_unclaimed(result, tally, known)
    for former, clauses in older_texts(blamed, profile).items():
        result.older_text.append(former)
        result.notes.append(
            f"The engine follows the text before its amendment ({former}) on {', '.join(clauses)}."
        )
    if session is not None:
        result.stale_baseline = stale_entries(
            options.baseline,
            result.clauses,
            {case.id for case in workload.stored},
            tally.passed_cases,
            ran_everything=not (result.only or result.shard or result.errors),
        )
    result.verdict = verdict_of(result)


def _selected(result: Result, workload: Workload, tally: Tally) -> list[Mismatch]:
    counted = filter(workload.selection.counts, tally.mismatches)
    mismatches = sorted(counted, key=lambda each: each.case.id)
    if left_out := len(tally.mismatches) - len(mismatches):
        result.notes.append(f"{left_out} cases failed on clauses that the filter leaves out.")
    return mismatches


def _failures(blamed: Blamed, workload: Workload, session: Session | None) -> list[Failure]:
    waivers = {waiver.clause: waiver for waiver in workload.options.baseline}
    failures = []
    for clause, mismatches in blamed.items():
        waiver = waivers.get(clause)
        new = [each for each in mismatches if not excuses(waiver, each.case.id)]
        for example in counterexamples(clause, new or mismatches, session, workload.profile):
            decided = {each for each, _ in example.steps[-1].decided}
            others = [other for other in blamed if other in decided and other != clause]
            failure = failure_of(example, [clause, *others], workload.profile)
            failure.waived = None if new or waiver is None else waiver.reason
            failures.append(failure)
    return sorted(failures, key=lambda failure: failure.waived is not None)


def _report_troubles(result: Result, tally: Tally) -> None:
    troubles = sorted(tally.troubles, key=lambda trouble: trouble.case or "")
    result.errors[:0] = troubles[:_MOST_ERRORS]
    if len(troubles) > _MOST_ERRORS:
        result.notes.append(f"{len(troubles)} cases met an error; {_MOST_ERRORS} are listed.")


def _report_unclaimed(result: Result, tally: Tally, known: Circumstances) -> None:
    if missing := known.missing_features(known.rulebooks):
        result.unclaimed.append(f"The engine does not claim {', '.join(missing)}.")
    if tally.unsupported:
        case = min(tally.unsupported)
        result.unclaimed.append(
            f"The engine answered `unsupported` in {len(tally.unsupported)} cases, such as "
            f"{case}: {tally.unsupported[case]}"
        )
    # An engine that lacks a feature cannot be expected to have made its choices.
    undetermined = [each.id for each in result.readings if each.choice is None]
    if undetermined and not missing:
        result.unclaimed.append(f"No choice was found for the readings {', '.join(undetermined)}.")
    result.notes += result.unclaimed
    idle = [each.id for each in result.clauses if each.status == "not-run"]
    if known.profile.pinned and idle and not (result.only or result.shard or result.errors):
        result.notes.append(f"Not exercised under the pinned parameters: {', '.join(idle)}.")
