"""An audit as plain text."""

from bookproof.conformance.audit.findings import Audit, Gap, Violation
from bookproof.reports.phrases import describe_events, describe_request
from bookproof.reports.text import cleaned, count, wrapped
from bookproof.spec.catalogue import CATALOGUE

_MOST_TOLD, _MOST_DIFFERENCES = 50, 10


def tell_audit(audit: Audit) -> str:
    audit = cleaned(audit)
    blocks = [_tell_violation(each) for each in audit.violations[:_MOST_TOLD]]
    blocks += _more(audit.violation_count, "violation")
    if audit.gaps:
        gaps = sorted(audit.gaps, key=lambda gap: not gap.is_error)[:_MOST_TOLD]
        lines = ["Not judged:", *map(_tell_gap, gaps), *_more(audit.gap_count, "gap")]
        blocks.append("\n".join(lines))
    if audit.readings:
        choices = ", ".join(f"{name}={choice}" for name, choice in audit.readings.items())
        blocks.append(wrapped(choices, "Readings: "))
    blocks.append(
        f"{audit.verdict.upper()}: {count(audit.violation_count, 'violation')} in "
        f"{count(audit.judged, 'request')} judged, under {count(len(audit.clauses), 'clause')}; "
        f"{audit.not_judged:,} not judged."
    )
    return "\n\n".join(blocks)


def _tell_violation(violation: Violation) -> str:
    entry = CATALOGUE[violation.clause]
    rows = [
        ("Request", f"line {violation.request_line}: {describe_request(violation.request)}"),
        ("Expected", describe_events(violation.expected)),
        ("Actual", describe_events(violation.actual)),
        *(("Differs", each) for each in violation.differences[:_MOST_DIFFERENCES]),
    ]
    lines = [f"line {violation.line}: {entry.id}", wrapped(f"{entry.citation}: {entry.text}", "  ")]
    return "\n".join(lines + [wrapped(text, f"  {label + ':':<10}") for label, text in rows])


def _tell_gap(gap: Gap) -> str:
    is_one = gap.first_line == gap.last_line
    where = f"line {gap.first_line}" if is_one else f"lines {gap.first_line}-{gap.last_line}"
    return wrapped(f"{'ERROR, ' if gap.is_error else ''}{gap.cause}", f"  {where}: ")


def _more(total: int, noun: str) -> list[str]:
    left_out = total - _MOST_TOLD
    return [f"And {count(left_out, f'more {noun}')}; --json lists more."] if left_out > 0 else []
