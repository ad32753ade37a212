"""A result as one self-contained HTML page."""

from bookproof.conformance.result import Result
from bookproof.reports.templating import environment
from bookproof.reports.terminal import summary


def report(result: Result) -> str:
    template = '<!doctype html><meta charset="utf-8"><title>Bookproof</title><pre>{{ text }}</pre>'
    return environment().from_string(template).render(text=summary(result, all_clauses=True))
