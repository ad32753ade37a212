"""A result as Markdown, small enough for a CI job's summary."""

import html
import re
from collections.abc import Iterable, Sequence

from bookproof.conformance.result import Result
from bookproof.reports import overview
from bookproof.reports.outline import Rule, outline
from bookproof.reports.story import tell_failure, tell_trouble
from bookproof.reports.text import count

# GitHub drops a step's summary above 1 MiB. A report has eight sections at most.
_SECTION_BYTES = 60_000
# Markup, and the places at which GitHub would start a link, a mention, an emoji or a formula.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|~&$@]|:(?=\S)|(?<=www)\.|^[-+#=]|(?<=^\d)[.)](?= )", re.I)


def report(result: Result) -> str:
    rulebooks = [
        (code(book.id), escape(book.title), "yes" if book.claimed else "no")
        for book in result.rulebooks
    ]
    readings = [
        (code(reading.id), escape(reading.question), escape(reading.meaning), reading.how)
        for reading in result.readings
    ]
    facts = [(label, code(value)) for label, value in overview.facts(result)]
    return document(
        f"# Bookproof: {result.verdict}",
        f"{overview.meaning(result)} Clauses: {overview.describe_tally(result.clauses)}.",
        bounded([f"- {escape(remark)}" for remark in overview.remarks(result)], "note"),
        table(facts, ("Run", "")),
        table(rulebooks, ("Rulebook", "Text", "Claimed")),
        overview.DISCLAIMER,
        section("Errors", bounded([_fenced(tell_trouble(e)) for e in result.errors], "error")),
        section(
            "Failures",
            bounded([_fenced(tell_failure(f, result.clauses)) for f in result.failures], "failure"),
        ),
        section("Coverage", bounded([_rule(rule) for rule in outline(result.clauses)], "rule")),
        section("Readings", table(readings, ("Reading", "Question", "Answer", "How found"))),
    )


def document(*blocks: str) -> str:
    return "\n\n".join(block.rstrip() for block in blocks if block) + "\n"


def section(title: str, body: str) -> str:
    return f"## {title}\n\n{body}" if body else ""


def bounded(blocks: Sequence[str], noun: str) -> str:
    """Those of `blocks` that fit in a section, and a count of the rest."""
    kept, room = [], _SECTION_BYTES
    for block in blocks:
        if (size := len(block.encode()) + 1) <= room:
            kept.append(block)
            room -= size
    if left_out := len(blocks) - len(kept):
        kept.append(f"\nLeft out for length: {count(left_out, noun)}. The HTML page has them all.")
    return "\n".join(kept)


def table(rows: Iterable[Sequence[str]], headers: Sequence[str]) -> str:
    """A table of cells that are already Markdown. With no rows it is empty."""
    body = bounded([_row(row) for row in rows], "row")
    return f"{_row(headers)}\n{_row(['---'] * len(headers))}\n{body}" if body else ""


def escape(text: str) -> str:
    return _SPECIAL.sub(lambda found: f"\\{found[0]}", text.strip())


def code(text: str) -> str:
    """`text` as a code span in a table's cell."""
    if "|" in text or "`" in text or not text.strip():
        return escape(text)
    return f"`{text}`"


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}\n"


def _rule(rule: Rule) -> str:
    rows = [
        (
            code(clause.id),
            f"**{clause.status}**" if clause.status in overview.NEEDS_ATTENTION else clause.status,
            *map(str, (clause.cases, len(clause.theorems), clause.mutants_killed)),
        )
        for clause in rule.clauses
    ]
    attention = any(clause.status in overview.NEEDS_ATTENTION for clause in rule.clauses)
    # Markdown is not read inside <summary>, so the text is escaped as HTML.
    title = html.escape(f"{rule.id}: {overview.describe_tally(rule.clauses)}")
    body = table(rows, ("Clause", "Status", "Cases", "Theorems", "Mutants killed"))
    opening = "<details open>" if attention else "<details>"
    return f"{opening}<summary>{title}</summary>\n\n{body}\n\n</details>\n"
