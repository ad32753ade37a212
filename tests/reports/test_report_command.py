import json

import pytest
from support.results import BLAMED, failing, passing, with_markup, with_status

from bookproof.cli.report import report
from bookproof.conformance.result import ReadingResult
from bookproof.conformance.storage import save_result
from bookproof.reports.comparison import compare
from bookproof.reports.files import write_reports
from bookproof.spec.errors import BadInput


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir()}


def saved(directory, *results):
    paths = [directory / f"{number}.json" for number in range(len(results))]
    for result, path in zip(results, paths, strict=True):
        save_result(result, path)
    return paths


def test_a_saved_result_is_redrawn_byte_for_byte(tmp_path, capsys):
    write_reports(failing(), tmp_path / "first")
    report([tmp_path / "first"], tmp_path / "again")
    assert contents(tmp_path / "again") == contents(tmp_path / "first")
    assert capsys.readouterr().out.endswith("Verdict: failed\n")


def test_redrawing_in_place_keeps_fields_that_this_kit_does_not_know(tmp_path):
    save_result(passing(), tmp_path)
    path = tmp_path / "result.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"later": 1}))
    report([tmp_path], tmp_path)
    assert json.loads(path.read_bytes())["later"] == 1
    assert (tmp_path / "report.html").exists()


def test_nothing_is_written_unless_every_result_can_be_read(tmp_path):
    with pytest.raises(BadInput, match=r"missing\.json"):
        report([*saved(tmp_path, passing()), tmp_path / "missing.json"], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_two_results_show_what_changed(tmp_path, capsys):
    report(saved(tmp_path, failing(), passing()), tmp_path / "out")
    written = contents(tmp_path / "out")
    assert written.keys() == {"comparison.html", "comparison.md"}
    for text in (capsys.readouterr().out, *(data.decode() for data in written.values())):
        assert BLAMED in text
        assert "now passes" in text.lower()
        assert "The status differs in 1 of" in text
        assert "Warning" not in text


def test_runs_of_different_suites_are_warned_of_everywhere(tmp_path, capsys):
    results = saved(tmp_path, passing(), with_markup(), passing(suite_digest="other"))
    report(results, tmp_path / "out")
    printed = capsys.readouterr().out
    assert printed.replace("\n", "").isprintable()
    for text in (printed, *(data.decode() for data in contents(tmp_path / "out").values())):
        assert "These runs had different suites, --only filters, pinned settings." in text
    assert "<img" not in (tmp_path / "out" / "comparison.md").read_text("utf-8").replace("\\<", "")


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        ("pass", "fail", "now fails"),
        ("pass", "waived", "now fails"),
        ("fail", "waived", ""),
        ("fail", "not-claimed", "no longer judged"),
        ("error", "pass", "newly judged"),
    ],
)
def test_a_change_is_named_for_what_it_is(before, after, change):
    runs = [(status, with_status(passing(), BLAMED, status)) for status in (before, after)]
    assert [(row.clause.id, row.change) for row in compare(runs).changed] == [(BLAMED, change)]


def test_clauses_and_readings_are_matched_by_id():
    first = passing()
    narrow = ReadingResult("off-tick", "Where?", "narrow", "in", "declared")
    second = passing(clauses=first.clauses[:0:-1], readings=[narrow])
    comparison = compare([("a", first), ("b", second)])
    assert [(row.clause, row.statuses) for row in comparison.changed] == [
        (first.clauses[0], ["pass", "absent"])
    ]
    assert comparison.readings == [(narrow, ["widen", "narrow"])]
