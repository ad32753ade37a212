"""`bookproof gallery` and `bookproof serve --fault`, as a user runs them."""

import json

import pytest
from msgspec import structs
from support.command import bookproof, result_in, served
from support.gallery import stored_bench
from typer.testing import CliRunner

from bookproof.cli.main import app
from bookproof.spec.clauses import c2_drill, core
from bookproof.strength.gallery import FAULTS, fault_named
from bookproof.strength.gallery.pool import try_each
from bookproof.strength.right_engines import VARIANTS


def gallery(*arguments):
    """In this process, where the bench is already made."""
    stored_bench()
    return CliRunner().invoke(app, ["gallery", "--examples", "0", *arguments])


def test_the_list_names_every_engine():
    listed = json.loads(gallery("--list", "--json").stdout)["faults"]
    assert {row["name"]: row["clause"] for row in listed} == {
        name: fault.clause for name, fault in FAULTS.items()
    }
    assert set(VARIANTS) <= set(gallery("--right", "--list").stdout.splitlines())


def test_a_named_fault_is_tried_alone():
    run = gallery("never-cancelled", "--json")
    (trial,) = json.loads(run.stdout)["trials"]
    assert (run.exit_code, trial["blamed"]) == (0, c2_drill.FINAL_CANCEL)


def test_a_fault_that_is_missed_fails_the_command(monkeypatch):
    harmless = structs.replace(FAULTS["missing-delta-is-zero"], edits=())
    monkeypatch.setitem(FAULTS, harmless.name, harmless)
    run = gallery(harmless.name)
    assert run.exit_code == 1
    assert "the verdict is certified" in run.stdout
    assert "Caught: 0." in run.stdout


def test_the_false_failures_are_counted():
    run = gallery("--right", "probed/dac-flex=rejected")
    assert run.exit_code == 0
    assert "Right engines: 1. Certified: 1. False failures: 0," in run.stdout


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["gallery", "never-canceled"], "never-cancelled"),
        (["gallery", "--right", "mix/99"], "--right --list"),
        (["serve", "--fault", "no-such-thing"], "gallery --list"),
    ],
)
def test_an_unknown_name_is_a_wrong_call(arguments, hint):
    run = bookproof(*arguments)
    assert run.returncode == 2
    assert hint in run.stderr


def test_jobs_keep_the_order_of_the_names():
    names = list(FAULTS)[:5]
    assert [fault.name for fault in try_each(fault_named, names, jobs=2)] == names


def test_a_served_fault_fails_over_a_subprocess(tmp_path):
    engine = served("--fault", "fok-trades-and-is-killed")
    run = bookproof("certify", "core", "--engine", engine, "--examples", 0, "--out", tmp_path)
    assert run.returncode == 1
    assert result_in(tmp_path)["failures"][0]["clauses"][0] == core.FOK_KILLED
