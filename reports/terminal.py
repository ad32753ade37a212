"""A result as plain text for a terminal."""

from collections.abc import Iterable, Sequence

from tabulate import tabulate

from bookproof.conformance.result import Result
from bookproof.reports import overview
from bookproof.reports.outline import outline
from bookproof.reports.story import tell_failure, tell_trouble
from bookproof.reports.text import cleaned, count, wrapped


def summary(result: Result, *, all_clauses: bool) -> str:
    """Coverage, readings, errors, failures and notes, with the verdict on the last line.

    The table has a row for every clause if `all_clauses` is set. Otherwise it has one for each
    rule, and one for each clause that failed, met an error or is waived."""
    result = cleaned(result)
    blocks = [
        _heading(result),
        "" if all_clauses else _rules(result),
        _clauses(result, all_clauses),
        _readings(result),
        *map(tell_trouble, result.errors),
        *(tell_failure(failure, result.clauses) for failure in result.failures),
        "\n".join(wrapped(remark, "Note: ") for remark in overview.remarks(result)),
        _verdict(result),
    ]
    return "\n\n".join(block for block in blocks if block)


def table(rows: Iterable[Sequence[object]], headers: Sequence[str], *, counts: int = 0) -> str:
    """A table whose last `counts` columns are numbers. With no rows it is empty."""
    cells = [[str(cell) for cell in row] for row in rows]
    align = ["left"] * (len(headers) - counts) + ["right"] * counts
    return tabulate(cells, headers, colalign=align, disable_numparse=True) if cells else ""


def _heading(result: Result) -> str:
    rulebooks = ", ".join(rulebook.id for rulebook in result.rulebooks) or "no rulebook"
    return (
        f"{overview.engine_name(result)} against {rulebooks}\n"
        f"Bookproof {result.kit_version}, seed {result.seed}, suite {result.suite_digest}"
    )


def _rules(result: Result) -> str:
    rows = [
        (rule.id, overview.describe_tally(rule.clauses), min(c.cases for c in rule.clauses))
        for rule in outline(result.clauses)
    ]
    return table(rows, ("Rule", "Clauses", "Fewest cases"), counts=1)


def _clauses(result: Result, all_clauses: bool) -> str:
    rows = [
        (
            clause.id,
            clause.status if clause.status == "pass" else clause.status.upper(),
            clause.cases,
        )
        for clause in result.clauses
        if all_clauses or clause.status in overview.NEEDS_ATTENTION
    ]
    return table(rows, ("Clause", "Status", "Cases"), counts=1)


def _readings(result: Result) -> str:
    rows = [(reading.id, reading.choice or "-", reading.how) for reading in result.readings]
    return table(rows, ("Reading", "Choice", "How found"))


def _verdict(result: Result) -> str:
    clauses = f"{count(len(result.clauses), 'clause')}: {overview.describe_tally(result.clauses)}"
    return f"{clauses}. Judged {overview.describe_work(result)}.\nVerdict: {result.verdict}"
