"""What differs between several results: vendors, or one engine before and after."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from bookproof.conformance.result import ClauseResult, ReadingResult, Result
from bookproof.reports import overview
from bookproof.reports.text import cleaned, count, shown

ABSENT = "absent"

# What must be the same for a difference in status to be the engines' own.
_TERMS: dict[str, Callable[[Result], object]] = {
    "suites": lambda result: result.suite_digest,
    "kit versions": lambda result: result.kit_version,
    "rulebooks": lambda result: {book.id for book in result.rulebooks},
    "seeds": lambda result: result.seed,
    "numbers of generated cases": lambda result: result.examples,
    "--only filters": lambda result: set(result.only),
    "shards": lambda result: result.shard,
    "pinned settings": lambda result: result.config,
}


class Run(Struct):
    # Its place in the comparison, as `(1)`, and the file that it came from.
    mark: str
    source: str
    result: Result

    @property
    def label(self) -> str:
        return f"{self.mark} {overview.engine_name(self.result)}"


class Row(Struct):
    clause: ClauseResult
    # One for each run: a status, or `ABSENT` if the run's rulebooks do not hold the clause.
    statuses: list[str]

    @property
    def needs_attention(self) -> bool:
        return any(status in overview.NEEDS_ATTENTION for status in self.statuses)

    @property
    def change(self) -> str:
        """From the first of two runs to the second. A waived clause still fails."""
        match self.statuses:
            case ["pass", "fail" | "waived"]:
                return "now fails"
            case ["fail" | "waived", "pass"]:
                return "now passes"
            case ["pass" | "fail" | "waived", "error" | "not-claimed" | "not-run" | "absent"]:
                return "no longer judged"
            case ["error" | "not-claimed" | "not-run" | "absent", "pass" | "fail" | "waived"]:
                return "newly judged"
        return ""


class Comparison(Struct, kw_only=True):
    runs: list[Run]
    warnings: list[str]
    # By label, one value for each run.
    facts: dict[str, list[str]]
    rows: list[Row]
    # Only the readings on which the runs differ.
    readings: list[tuple[ReadingResult, list[str]]]

    @property
    def changed(self) -> list[Row]:
        return [row for row in self.rows if len(set(row.statuses)) > 1]

    @property
    def headline(self) -> str:
        return f"The status differs in {len(self.changed)} of {count(len(self.rows), 'clause')}."


def compare(sources: Sequence[tuple[str, Result]]) -> Comparison:
    """Each result comes with the name of its file."""
    runs = [
        Run(f"({number})", shown(source), cleaned(result))
        for number, (source, result) in enumerate(sources, start=1)
    ]
    results = [run.result for run in runs]
    return Comparison(
        runs=runs,
        warnings=_warnings(results),
        facts=_facts(runs),
        rows=_rows(results),
        readings=_readings(results),
    )


def _warnings(results: Sequence[Result]) -> list[str]:
    unlike = [
        name for name, term in _TERMS.items() if any(term(r) != term(results[0]) for r in results)
    ]
    warning = (
        f"These runs had different {', '.join(unlike)}. A difference below may come from that, "
        "and not from the engines."
    )
    return [warning] if unlike else []


def _facts(runs: Sequence[Run]) -> dict[str, list[str]]:
    columns = [
        {
            "Verdict": run.result.verdict,
            "Clauses": overview.describe_tally(run.result.clauses),
            "Rulebooks": "; ".join(book.title for book in run.result.rulebooks),
            **dict(overview.facts(run.result)),
            "Notes": " ".join(overview.remarks(run.result)),
            "File": run.source,
        }
        for run in runs
    ]
    labels = dict.fromkeys(label for column in columns for label, text in column.items() if text)
    return {label: [column.get(label) or "-" for column in columns] for label in labels}


def _rows(results: Sequence[Result]) -> list[Row]:
    clauses = {clause.id: clause for result in results for clause in result.clauses}
    statuses = [{clause.id: clause.status for clause in result.clauses} for result in results]
    return [Row(c, [of_run.get(c.id, ABSENT) for of_run in statuses]) for c in clauses.values()]


def _readings(results: Sequence[Result]) -> list[tuple[ReadingResult, list[str]]]:
    readings = {reading.id: reading for result in results for reading in result.readings}
    choices = [{r.id: r.choice or "undetermined" for r in result.readings} for result in results]
    rows = [(r, [of_run.get(r.id, ABSENT) for of_run in choices]) for r in readings.values()]
    return [(reading, row) for reading, row in rows if len(set(row) - {ABSENT}) > 1]
