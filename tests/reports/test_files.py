import csv
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from msgspec import structs
from support.results import BLAMED, MARKUP, failing, failure, passing, with_markup, with_status

from bookproof.conformance.result import Trouble
from bookproof.conformance.storage import load_result
from bookproof.reports.files import write_reports
from bookproof.spec.replies import Identity

FILES = {"result.json", "report.html", "report.md", "junit.xml", "badge.svg", "coverage.csv"}


@pytest.fixture
def drawn(tmp_path):
    def draw(result, name):
        write_reports(result, tmp_path)
        return (tmp_path / name).read_text(encoding="utf-8-sig")

    return draw


@pytest.mark.parametrize("result", [with_markup(), passing(clauses=[], rulebooks=[])])
def test_every_file_is_written_and_the_result_is_kept_as_it_was(tmp_path, result):
    write_reports(result, tmp_path / "out")
    assert {path.name for path in (tmp_path / "out").iterdir()} == FILES
    assert load_result(tmp_path / "out") == result


def test_junit_has_a_test_case_for_each_clause(drawn):
    result = with_status(failing(), "core/ioc#remainder-cancelled", "not-claimed", note="no ioc")
    root = ElementTree.fromstring(drawn(result, "junit.xml"))
    cases = {case.get("name"): case for case in root.iter("testcase")}
    assert cases.keys() == {clause.id for clause in result.clauses}
    assert "buy 10 A at 1.50 (b1)" in cases[BLAMED].find("failure").text
    assert cases["core/ioc#remainder-cancelled"][0].get("message") == "not claimed: no ioc"
    counts = [int(root.get(name)) for name in ("tests", "failures", "errors", "skipped")]
    assert counts == [len(cases), 1, 0, 1]


@pytest.mark.parametrize(
    ("changes", "failures", "errors"),
    [
        ({}, 0, 0),
        ({"verdict": "incomplete"}, 0, 1),
        ({"verdict": "incomplete", "clauses": []}, 0, 1),
        ({"verdict": "incomplete", "errors": [Trouble(case=None, diagnosis="it hung")]}, 0, 1),
        ({"verdict": "failed", "stale_baseline": ["a", "b"]}, 2, 0),
        ({"verdict": "failed"}, 1, 0),
    ],
)
def test_junit_is_green_only_if_the_run_is(drawn, changes, failures, errors):
    root = ElementTree.fromstring(drawn(passing(**changes), "junit.xml"))
    assert (len(root.findall(".//failure")), len(root.findall(".//error"))) == (failures, errors)


def test_junit_is_valid_whatever_the_engine_said(drawn):
    root = ElementTree.fromstring(drawn(with_markup(), "junit.xml"))
    assert "<script>window.ran=1</script>" in root.find(".//error").get("message")
    assert root.find(".//script") is None


@pytest.mark.parametrize("verdict", ["certified", "partial", "failed", "incomplete"])
def test_the_badge_gives_the_verdict_and_its_rulebooks(drawn, verdict):
    root = ElementTree.fromstring(drawn(passing(verdict=verdict), "badge.svg"))
    assert [text.text for text in root.findall("{*}text")] == ["bookproof", verdict, "c2-2020"]


def test_the_spreadsheet_has_a_row_for_each_clause(drawn):
    rows = list(csv.DictReader(drawn(failing(), "coverage.csv").splitlines()))
    assert [row["clause"] for row in rows] == [clause.id for clause in failing().clauses]
    row = next(row for row in rows if row["clause"] == BLAMED)
    assert [row[key] for key in ("status", "solved_cases", "failed_cases")] == ["fail", "4", "1"]


@pytest.mark.parametrize("note", ["=1+1", "+1", "-1", "@A1", " =1", "\t=1", "a\r=1", "a;=1"])
def test_no_cell_is_a_formula(drawn, note):
    sheet = drawn(with_status(passing(), BLAMED, "waived", note=note), "coverage.csv")
    for delimiter in ",;":
        cells = [c for row in csv.reader(sheet.splitlines(), delimiter=delimiter) for c in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_markdown_keeps_an_engines_text_as_text(drawn):
    result = structs.replace(with_markup(), notes=[MARKUP, "# a", "- b", "1. c"])
    html = MarkdownIt("commonmark").enable("table").render(drawn(result, "report.md"))
    assert "&lt;script&gt;window.ran=1" in html
    assert [tag for tag in ("<script", "<img", "<a ", "<ol") if tag in html] == []
    assert (html.count("<h1>"), html.count("<ul>"), html.count("<pre>")) == (1, 1, 2)


def test_markdown_fits_a_job_summary_and_says_what_it_left_out(drawn):
    flood = "\u20ac " * 3000
    result = failing(
        engine=Identity(flood * 100),
        notes=[flood] * 60,
        failures=[failure(differences=[flood])] * 60,
        errors=[Trouble(case=None, diagnosis=flood, stderr_tail=flood)] * 60,
    )
    text = drawn(result, "report.md")
    assert len(text.encode()) < 500_000
    assert text.count("Left out for length") == 3
    assert text.startswith("# Bookproof: failed")
    assert "## Coverage" in text
