"""`bookproof prove`, as a user runs it."""

import json

import pytest
from msgspec import structs
from support.command import bookproof
from typer.testing import CliRunner

from bookproof.cli.main import app
from bookproof.proofs import proving
from bookproof.proofs.theorems import c2_drill, core_stops
from bookproof.reference_impl.copies import Edit, load_copy, unload

LONG_ADVANCE = c2_drill.c2_one_long_advance_runs_the_whole_process
STOPS = core_stops.core_a_stop_enters_exactly_when_its_price_is_reached


def bookproof_prove(*arguments):
    return bookproof("prove", *arguments)


def test_json_from_two_processes_with_a_script_each(tmp_path):
    only = ("--only", LONG_ADVANCE.name, "--only", "core/stops#wait*")
    done = bookproof_prove("--json", "--jobs", 2, "--smtlib", tmp_path / "new", *only)
    assert done.returncode == 0, done.stderr
    printed = json.loads(done.stdout)["theorems"]
    assert [(p["name"], p["clauses"], p["result"], p["bound"]) for p in printed] == [
        (each.name, list(each.clauses), "proved", each.bound) for each in (LONG_ADVANCE, STOPS)
    ]
    for proof in printed:
        script = (tmp_path / "new" / f"{proof['name']}.smt2").read_text()
        assert script.count("(check-sat)") == proof["obligations"]


def test_the_text_gives_the_statement_clauses_bound_and_premises():
    done = CliRunner().invoke(app, ["prove", "--only", STOPS.name])
    text = " ".join(done.output.split())
    assert done.exit_code == 0
    for part in (STOPS.statement, *STOPS.clauses, STOPS.bound, *STOPS.claims, "satisfiable"):
        assert part in text
    assert "1 proved, 0 refuted, 0 unknown" in text


def run_with(monkeypatch, body):
    monkeypatch.setattr(proving, "all_theorems", lambda: (structs.replace(STOPS, body=body),))
    done = CliRunner().invoke(app, ["prove"])
    return done.exit_code, " ".join(done.output.split())


def test_a_refuted_theorem_fails_with_its_counterexample(monkeypatch):
    rules = load_copy([Edit("stops.py", "reaches(trade.price", "beyond(trade.price")])
    try:
        code, text = run_with(monkeypatch, lambda _, given: STOPS.body(rules, given))
    finally:
        unload(rules)
    assert code == 1
    assert "side = Side.BUY" in text
    assert "on plain integers, these claims are false: it enters once reached" in text


def test_an_unknown_result_fails(monkeypatch):
    code, text = run_with(monkeypatch, lambda _, given: given.assume(False))
    assert code == 1
    assert "Not proved: no input meets the premises" in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--only", STOPS.name[:-1]), f"did you mean '{STOPS.name}'"),
        (("--only", STOPS.name, "--smtlib", __file__), "cannot write into"),
    ],
    ids=["misspelt", "not-a-folder"],
)
def test_a_bad_call_names_its_cause(arguments, cause):
    done = bookproof_prove(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
