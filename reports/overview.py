"""What every report says of a run as a whole."""

from collections import Counter
from collections.abc import Iterable

from bookproof.conformance.result import ClauseResult, Result, Status, Verdict
from bookproof.reports.phrases import describe_settings
from bookproof.reports.text import count

DISCLAIMER = (
    "The rule texts are dated and may since have been amended. This report is Bookproof's own: "
    "no certificate is issued or endorsed by Cboe."
)
VERDICT_MEANINGS: dict[Verdict, str] = {
    "certified": "Every clause of these rulebooks that an engine can show passed.",
    "partial": "All that ran passed, but something was unclaimed, filtered or waived. "
    "This is not a certificate.",
    "failed": "The engine did not do what a clause requires.",
    "incomplete": "No clause failed, but the run could not be completed. "
    "This is not a certificate.",
}
STATUS_WORDS: dict[Status, str] = {
    "pass": "passed",
    "fail": "failed",
    "error": "in error",
    "waived": "waived",
    "not-claimed": "not claimed",
    "not-run": "not run",
}
NEEDS_ATTENTION: tuple[Status, ...] = ("fail", "error", "waived")


def meaning(result: Result) -> str:
    if result.verdict == "failed" and result.stale_baseline and not tally(result.clauses)["fail"]:
        return "No clause failed anew, but the baseline is out of date."
    return VERDICT_MEANINGS[result.verdict]


def engine_name(result: Result) -> str:
    return f"{result.engine.name} {result.engine.version}".strip() or "(unnamed)"


def tally(clauses: Iterable[ClauseResult]) -> Counter[Status]:
    return Counter(clause.status for clause in clauses)


def describe_tally(clauses: Iterable[ClauseResult]) -> str:
    """Such as "24 passed, 2 failed"."""
    counts = tally(clauses)
    parts = [f"{counts[status]} {word}" for status, word in STATUS_WORDS.items() if counts[status]]
    return ", ".join(parts) or "none"


def describe_work(result: Result) -> str:
    seconds, ms = divmod(result.duration_ms, 1000)
    judged = f"{count(result.steps, 'request')} in {count(result.cases, 'case')}"
    return f"{judged}, {seconds}.{ms // 100} s"


def facts(result: Result) -> list[tuple[str, str]]:
    """What is needed to tell this run from another, and to repeat it."""
    shard = result.shard
    rows = {
        "Engine": engine_name(result),
        "Reached by": result.engine_command or "the built-in reference, in process",
        "Features": ", ".join(result.features),
        "Judged": describe_work(result),
        "Started": result.started,
        "Kit version": result.kit_version,
        "Seed": str(result.seed),
        "Generated": f"{result.examples:,} cases a rulebook" if result.examples else "",
        "Suite digest": result.suite_digest,
        "Only": ", ".join(result.only),
        "Shard": f"{shard.index} of {shard.count}" if shard else "",
        "Pinned settings": describe_settings(result.config),
    }
    return [(label, value) for label, value in rows.items() if value]


def remarks(result: Result) -> list[str]:
    """The run's notes, and any stale baseline entry or older text that they do not mention."""
    notes = " ".join(result.notes)
    return [
        *result.notes,
        *(
            f"Stale baseline entry: {entry}"
            for entry in result.stale_baseline
            if entry not in notes
        ),
        *(
            f"The failures match {rulebook}, the text before its amendment."
            for rulebook in result.older_text
            if rulebook not in notes
        ),
    ]
