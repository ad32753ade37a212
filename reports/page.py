"""A result as one self-contained HTML page."""

from bookproof.conformance.result import Result
from bookproof.reports import overview, phrases, story
from bookproof.reports.chart import chart
from bookproof.reports.outline import outline
from bookproof.reports.templating import render_page


def report(result: Result) -> str:
    return render_page(
        "report.html.j2",
        result=result,
        rules=outline(result.clauses),
        clauses={clause.id: clause for clause in result.clauses},
        anchors={clause.id: f"clause-{n}" for n, clause in enumerate(result.clauses, start=1)},
        chart=chart,
        overview=overview,
        phrases=phrases,
        story=story,
    )
