"""A failure, or an engine's error, as a short story in plain text."""

import textwrap
from collections.abc import Iterable

from bookproof.conformance.result import ClauseResult, Failure, Trouble
from bookproof.reports.phrases import (
    describe_book_line,
    describe_events,
    describe_request,
    describe_settings,
)
from bookproof.reports.text import cleaned, wrapped

__all__ = ["describe_events", "describe_request", "tell_failure", "tell_trouble"]

_MOST_DIFFERENCES = 20
_STDERR_LINES = 12


def tell_failure(failure: Failure, clauses: Iterable[ClauseResult] = ()) -> str:
    """The story of `failure`. Its clause is paraphrased if it is among `clauses`."""
    failure = cleaned(failure)
    blamed = blamed_clause(failure)
    lines = [f"{'FAIL' if failure.waived is None else 'WAIVED'} {blamed}"]
    lines += [
        wrapped(f"{clause.citation}: {clause.text}", "  ")
        for clause in (cleaned(clause) for clause in clauses if clause.id == blamed)
    ]
    lines += ["", *_sequence(failure), ""]
    rows = [("Book before", "; ".join(map(describe_book_line, failure.book)) or "empty")]
    for step in failure.steps[-1:]:
        rows += [
            ("Expected", describe_events(step.expected)),
            ("Actual", describe_events(step.actual)),
        ]
    rows += [("Differs", sentence) for sentence in differences(failure)]
    rows += context(failure)
    lines += [wrapped(text, f"  {label + ':':<13}") for label, text in rows]
    if failure.replay:
        # Never wrapped, so that it can be pasted.
        lines.append(f"  {'Replay:':<13}{failure.replay}")
    return "\n".join(lines)


def tell_trouble(trouble: Trouble) -> str:
    trouble = cleaned(trouble)
    lines = ["ERROR" if trouble.case is None else f"ERROR in {trouble.case}"]
    lines.append(wrapped(trouble.diagnosis, "  "))
    if trouble.request is not None:
        lines.append(wrapped(describe_request(trouble.request), "  Request: "))
    if tail := trouble.stderr_tail.splitlines()[-_STDERR_LINES:]:
        lines += ["  The end of its stderr:", textwrap.indent("\n".join(tail), "  | ", bool)]
    return "\n".join(lines)


def blamed_clause(failure: Failure) -> str:
    return failure.clauses[0] if failure.clauses else "(no clause)"


def differences(failure: Failure) -> list[str]:
    first = failure.differences[:_MOST_DIFFERENCES]
    left_out = len(failure.differences) - len(first)
    return [*first, f"And {left_out:,} more."] if left_out else first


def context(failure: Failure) -> list[tuple[str, str]]:
    """What a reader needs beside the orders, as labelled rows."""
    config = failure.requests[0].get("config") if failure.requests else None
    rows = {
        "Also fails": ", ".join(failure.clauses[1:]),
        "Settings": describe_settings(config) if isinstance(config, dict) else "",
        "Readings": ", ".join(f"{name}: {choice}" for name, choice in failure.readings.items()),
        "Waived": failure.waived or "",
        "Case": failure.case,
    }
    return [(label, text) for label, text in rows.items() if text]


def _sequence(failure: Failure) -> list[str]:
    lines = []
    for number, step in enumerate(failure.steps, start=1):
        lines.append(wrapped(describe_request(step.request), f"  {number:>2}. "))
        if step.actual and number < len(failure.steps):
            lines.append(wrapped(describe_events(step.actual), "        -> "))
    return lines
