import pytest
from typer.testing import CliRunner

from bookproof.cli.main import app
from bookproof.conformance.case import Case
from bookproof.conformance.case_files import dump_cases
from bookproof.conformance.solving import store, stories
from bookproof.spec.errors import BadInput

OUTLINE = next(each for each in stories.OUTLINES if each.title == "edgx-2023/no-bid")


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "FOLDER", tmp_path / "solved")
    monkeypatch.setattr(stories, "OUTLINES", [OUTLINE])
    return store.FOLDER / OUTLINE.file


def solve(*arguments):
    return CliRunner().invoke(app, ["solve", *arguments])


def test_check_fails_and_writes_nothing_until_solve_has_run(file):
    stale = solve("--check")
    assert stale.exit_code == 1
    assert "edgx-2023/no-bid" in stale.output
    assert not file.exists()
    assert solve().exit_code == 0
    assert solve("--check").exit_code == 0


def test_solving_again_changes_nothing(file):
    solve()
    before = file.read_bytes()
    assert "added" not in solve().output
    assert file.read_bytes() == before


def test_solve_adds_what_is_missing_and_keeps_a_case_of_a_retired_story(file):
    solve()
    lost, *others = store.stored(OUTLINE, file.parent)
    kept = [Case("edgx-2023/solved/retired-00000000", "solved", lost.requests[:2]), *others]
    file.write_text(dump_cases(kept))
    assert solve("--check").exit_code == 1
    assert "1 added" in solve().output
    assert store.stored(OUTLINE, file.parent)[:-1] == kept
    assert solve("--check").exit_code == 0


def test_a_damaged_file_is_named_and_left_alone(file):
    file.parent.mkdir()
    file.write_text('{"format":1,"cases":[')
    error = solve().exception
    assert isinstance(error, BadInput)
    assert file.name in str(error)
    assert file.read_text() == '{"format":1,"cases":['
