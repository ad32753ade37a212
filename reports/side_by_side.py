"""A comparison as text for a terminal, as Markdown and as an HTML page."""

from collections.abc import Callable

from bookproof.reports import markdown, overview, terminal
from bookproof.reports.comparison import Comparison
from bookproof.reports.templating import render_page
from bookproof.reports.text import wrapped


def as_text(comparison: Comparison) -> str:
    marks = [run.mark for run in comparison.runs]
    runs = [
        (run.label, run.result.verdict, overview.describe_tally(run.result.clauses), run.source)
        for run in comparison.runs
    ]
    readings = [(reading.id, *choices) for reading, choices in comparison.readings]
    blocks = [
        terminal.table(runs, ("Run", "Verdict", "Clauses", "File")),
        terminal.table(*_changed(comparison, marks, str)),
        terminal.table(readings, ("Reading", *marks)),
        *(wrapped(warning, "Warning: ") for warning in comparison.warnings),
        comparison.headline,
    ]
    return "\n\n".join(block for block in blocks if block)


def as_markdown(comparison: Comparison) -> str:
    escape, code, table = markdown.escape, markdown.code, markdown.table
    labels = [escape(run.label) for run in comparison.runs]
    facts = [(label, *map(escape, values)) for label, values in comparison.facts.items()]
    readings = [(code(r.id), *map(escape, choices)) for r, choices in comparison.readings]
    return markdown.document(
        f"# Bookproof: {len(labels)} results side by side",
        comparison.headline,
        *(f"**Warning.** {warning}" for warning in comparison.warnings),
        table(facts, ("Run", *labels)),
        overview.DISCLAIMER,
        markdown.section("Clauses that differ", table(*_changed(comparison, labels, code))),
        markdown.section("Readings that differ", table(readings, ("Reading", *labels))),
    )


def as_page(comparison: Comparison) -> str:
    return render_page("comparison.html.j2", comparison=comparison, disclaimer=overview.DISCLAIMER)


def _changed(
    comparison: Comparison, labels: list[str], write_id: Callable[[str], str]
) -> tuple[list[list[str]], list[str]]:
    """The rows and the headers of the table of clauses that differ."""
    headers = ["Clause", *labels, "Change"] if len(labels) == 2 else ["Clause", *labels]
    rows = [[write_id(row.clause.id), *row.statuses, row.change] for row in comparison.changed]
    return [row[: len(headers)] for row in rows], headers
