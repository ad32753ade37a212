"""The verdict as an SVG badge. It names the rulebooks, since a verdict holds for those alone."""

from bookproof.conformance.result import Result, Verdict
from bookproof.reports.templating import environment
from bookproof.reports.text import shown

_COLOURS: dict[Verdict, str] = {
    "certified": "#17692f",
    "partial": "#7a5200",
    "failed": "#b3261e",
    "incomplete": "#6a3fa0",
}


def report(result: Result) -> str:
    rulebooks = shown(", ".join(rulebook.id for rulebook in result.rulebooks))
    parts = [("bookproof", "#30363d"), (result.verdict, _COLOURS[result.verdict])]
    if rulebooks:
        parts.append((rulebooks, "#57606a"))
    return environment().get_template("badge.svg.j2").render(parts=parts)
