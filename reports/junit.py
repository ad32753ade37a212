"""A result as JUnit XML: a test suite for each rule, and a test case for each clause."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bookproof.conformance.result import ClauseResult, Result
from bookproof.reports import overview
from bookproof.reports.outline import outline
from bookproof.reports.story import tell_failure, tell_trouble

_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def report(result: Result) -> str:
    seconds, ms = divmod(result.duration_ms, 1000)
    root = Element("testsuites", name="bookproof", time=f"{seconds}.{ms:03}")
    for rule in outline(result.clauses):
        suite = SubElement(root, "testsuite", name=rule.id)
        for clause in rule.clauses:
            _add_clause(suite, clause, result)
    if len(run := _run_suite(result)):
        root.append(run)
    for element in (root, *root):
        for attribute, tag in _COUNTED.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _add_clause(suite: Element, clause: ClauseResult, result: Result) -> None:
    case = _add_case(suite, clause.id)
    if clause.status == "fail":
        failures = [failure for failure in result.failures if clause.id in failure.clauses]
        stories = "\n\n".join(tell_failure(failure, result.clauses) for failure in failures)
        outcome = SubElement(case, "failure", message=f"{clause.citation}: {clause.text}")
        outcome.text = stories or f"Failed in: {', '.join(clause.failed_cases)}"
    elif clause.status != "pass":
        message = ": ".join(filter(None, (overview.STATUS_WORDS[clause.status], clause.note)))
        SubElement(case, "error" if clause.status == "error" else "skipped", message=message)


def _run_suite(result: Result) -> Element:
    """What is wrong with the run but belongs to no clause. Without it, a CI page shows green."""
    suite = Element("testsuite", name="run")
    for number, trouble in enumerate(result.errors, start=1):
        case = _add_case(suite, f"engine error {number}")
        SubElement(case, "error", message=trouble.diagnosis).text = tell_trouble(trouble)
    for entry in result.stale_baseline:
        case = _add_case(suite, f"baseline: {entry}")
        SubElement(case, "failure", message="This entry now passes, or matches nothing.")
    unexplained = not len(suite) and not overview.tally(result.clauses)["fail"]
    if unexplained and result.verdict in ("failed", "incomplete"):
        tag = "failure" if result.verdict == "failed" else "error"
        outcome = SubElement(_add_case(suite, "verdict"), tag, message=overview.meaning(result))
        outcome.text = "\n".join(result.notes)
    return suite


def _add_case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", classname=suite.attrib["name"], name=name)
