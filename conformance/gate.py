"""Holding a run to a baseline of known failures."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from bookproof.conformance.baseline_file import Waiver
from bookproof.conformance.blame import assign_blame, suspects
from bookproof.conformance.judging import Mismatch
from bookproof.conformance.result import ClauseResult, Result
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.errors import BadInput


def is_generated(case: str) -> bool:
    return "/generated/" in case


def blame_with_baseline(
    mismatches: Sequence[Mismatch], passes: Counter[str], baseline: Sequence[Waiver]
) -> dict[str, list[Mismatch]]:
    """A known failure keeps the clause that the baseline gives it, whatever the seed or shard."""
    listed = {case: waiver.clause for waiver in baseline for case in waiver.cases}
    waived = [waiver.clause for waiver in baseline]
    known: dict[str, list[Mismatch]] = {}
    fresh: list[Mismatch] = []
    for mismatch in mismatches:
        case = mismatch.case.id
        clause = listed.get(case)
        if is_generated(case) and waived:
            ties = suspects(mismatch)
            clause = max((c for c in waived if c in ties), key=ties.__getitem__, default=None)
        (fresh if clause is None else known.setdefault(clause, [])).append(mismatch)
    blamed = assign_blame(fresh, passes, known=list(known))
    for clause, explained in known.items():
        blamed.setdefault(clause, []).extend(explained)
    return blamed


def excuses(waiver: Waiver | None, case: str) -> bool:
    """Generated cases change with the seed, so a baseline never lists them."""
    return waiver is not None and (not waiver.cases or case in waiver.cases or is_generated(case))


def stale_entries(
    baseline: Sequence[Waiver],
    clauses: Sequence[ClauseResult],
    suite: Collection[str],
    passed_cases: Collection[str],
    *,
    ran_everything: bool,
) -> list[str]:
    """Entries that now pass or match nothing, as far as this run can tell."""
    statuses = {clause.id: clause.status for clause in clauses}
    stale = []
    for waiver in baseline:
        if waiver.clause not in statuses:
            stale.append(f"{waiver.clause} is no clause of the rulebooks that were run")
        elif ran_everything and (complaint := unneeded(waiver.clause, statuses)):
            stale.append(complaint)
        else:
            for case in waiver.cases:
                if case in passed_cases:
                    stale.append(f"{waiver.clause}: the case {case} now passes")
                elif case not in suite:
                    stale.append(f"{waiver.clause}: there is no case {case} in this suite")
    return stale


def unneeded(clause: str, statuses: Mapping[str, str]) -> str | None:
    if statuses[clause] == "pass":
        return f"{clause} now passes"
    if statuses[clause] in ("not-claimed", "not-run"):
        return f"{clause} did not run, so its entry matches nothing"
    return None


def waivers_for(result: Result, old: Sequence[Waiver], reason: str | None) -> list[Waiver]:
    """A baseline of the result's failures. Entries that `old` has keep their reasons."""
    if result.errors or result.only or result.shard:
        cause = "met an error" if result.errors else "was filtered" if result.only else "is a shard"
        raise BadInput(f"a baseline is written from a whole run, and this one {cause}")
    reasons = {waiver.clause: waiver.reason for waiver in old}
    left_out = CATALOGUE.keys() - {clause.id for clause in result.clauses}
    if elsewhere := sorted(left_out & reasons.keys()):
        raise BadInput(
            f"the baseline lists {elsewhere[0]}, whose rulebook this run left out; "
            "run that rulebook too, or give another --out"
        )
    waivers = []
    for clause in result.clauses:
        if clause.status in ("fail", "waived"):
            why = reasons.get(clause.id, reason or "")
            if not why.strip():
                raise BadInput(f"{clause.id} is a new failure; give its --reason")
            cases = [case for case in clause.failed_cases if not is_generated(case)]
            waivers.append(Waiver(clause.id, why, cases))
    return waivers
