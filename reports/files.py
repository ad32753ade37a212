"""Writes a result and its reports into a directory."""

from pathlib import Path

from bookproof.conformance.result import Result
from bookproof.conformance.saved_failures import save_failures
from bookproof.conformance.storage import RESULT_FILE, save_result, write_atomically
from bookproof.reports import badge, junit, markdown, page, side_by_side, spreadsheet
from bookproof.reports.comparison import Comparison
from bookproof.reports.text import cleaned

_REPORTS = {
    "report.html": page.report,
    "report.md": markdown.report,
    "junit.xml": junit.report,
    "badge.svg": badge.report,
    "coverage.csv": spreadsheet.report,
}


def write_run(result: Result, out: Path) -> None:
    """All that a run leaves: its saved failures, its result and its reports."""
    save_failures(result, out)
    write_reports(result, out)


def write_reports(result: Result, out: Path) -> None:
    # The result goes first: the rest can be drawn again from it.
    save_result(result, out / RESULT_FILE)
    draw_reports(result, out)


def draw_reports(result: Result, out: Path) -> None:
    """Write every file but the result itself."""
    result = cleaned(result)
    for name, draw in _REPORTS.items():
        write_atomically(out / name, draw(result).encode())


def write_comparison(comparison: Comparison, out: Path) -> None:
    write_atomically(out / "comparison.html", side_by_side.as_page(comparison).encode())
    write_atomically(out / "comparison.md", side_by_side.as_markdown(comparison).encode())
