"""The score, the recorded reasons, the stored evidence and the command."""

import json

import pytest
from typer.testing import CliRunner

from bookproof.cli.main import app
from bookproof.conformance.evidence import evidence
from bookproof.conformance.suite import stored_cases
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.errors import BadInput
from bookproof.strength.mutation import evidence_file, run
from bookproof.strength.mutation.mutants import all_mutants
from bookproof.strength.mutation.reasons import parse_reasons, recorded_reasons

KILLED = "matching.accepts: side.reaches -> side.beyond"
PROVED = "side.Side.best: self.beyond -> self.reaches"
EXPLAINED = "pairing.Sense: 1 -> 2 in DEBIT = 1"
UNREACHED = "debit_credit.is_unreasonable: net_debit > buffer -> net_debit >= buffer"
FOUR = [each for each in all_mutants() if each.key in (KILLED, PROVED, EXPLAINED, UNREACHED)]
CORE = [each for each in stored_cases() if (each.rulebook, each.origin) == ("core", "worked")]


def reason_for(*keys):
    return f'[[reason]]\nverdict = "equivalent"\nwhy = "Because."\nmutants = {json.dumps(keys)}\n'


def strength(*arguments):
    return CliRunner().invoke(app, ["strength", "--jobs", "1", *arguments])


@pytest.fixture
def small_run(monkeypatch, tmp_path):
    """The command on four mutants and `core`'s worked cases. Gives where it writes evidence."""
    monkeypatch.setattr(run, "chosen", lambda sample, seed: FOUR)
    monkeypatch.setattr(run, "whole_suite", lambda: CORE)
    monkeypatch.setattr(evidence_file, "PATH", tmp_path / "evidence.json")
    return evidence_file.PATH


def test_no_mutant_of_a_seeded_sample_survives_the_stored_suite():
    ran = strength("--json", "--sample", "50", "--seed", "1")
    score = json.loads(ran.stdout)
    assert (score["survivors"], score["stale_reasons"], ran.exit_code) == ([], [], 0)
    assert score["mutants"] == score["killed"] + score["equivalent"] == 50
    assert score["killed"] >= 35


def test_each_mutant_is_killed_proved_explained_or_a_survivor():
    score = run.measure(FOUR, CORE)
    assert (score.mutants, score.killed, score.equivalent) == (4, 1, 2)
    assert {each.mutant: each.verdict for each in (*score.harmless, *score.survivors)} == {
        PROVED: "proved",
        EXPLAINED: "equivalent",
        UNREACHED: "survived",
    }
    assert not score.passes


def test_two_jobs_give_the_same_score_as_one():
    assert run.measure(FOUR, CORE, jobs=2) == run.measure(FOUR, CORE)
    with pytest.raises(BadInput, match="one job or more"):
        run.measure(FOUR, CORE, jobs=0)


@pytest.mark.parametrize("key", [KILLED, PROVED, "drill.gone: a -> b"])
def test_a_reason_that_matches_no_survivor_is_an_error(key, monkeypatch):
    reasons = parse_reasons([("a.toml", reason_for(EXPLAINED, UNREACHED, key))])
    monkeypatch.setattr(run, "recorded_reasons", lambda: reasons)
    score = run.measure(FOUR, CORE)
    assert (score.survivors, score.stale_reasons, score.passes) == ([], [key], False)


def test_every_recorded_reason_names_a_mutant():
    assert recorded_reasons().keys() - {mutant.key for mutant in all_mutants()} == set()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[reason", "no file of reasons"),
        (reason_for(KILLED).replace("equivalent", "fine"), "verdict"),
        (reason_for(KILLED).replace("Because.", ""), "why"),
        (reason_for(KILLED) * 2, "a second reason"),
    ],
)
def test_a_bad_file_of_reasons_is_refused(text, cause):
    with pytest.raises(BadInput, match=cause):
        parse_reasons([("a.toml", text)])


def test_the_command_names_a_survivor_and_fails(small_run):
    ran = strength()
    assert ran.exit_code == 1
    assert "1 survived" in ran.stdout and UNREACHED in ran.stdout and "core/" in ran.stdout
    assert not small_run.exists()


def test_a_whole_run_writes_the_kills_and_a_sample_keeps_them(small_run):
    by_clause = json.loads(strength("--json", "--write-evidence").stdout)["by_clause"]
    written = json.loads(small_run.read_text())
    assert written["mutants_killed"] == {clause: 1 for clause in by_clause if by_clause[clause]}
    assert written["theorems"] == evidence_file.theorems_by_clause()
    strength("--sample", "4", "--write-evidence")
    assert json.loads(small_run.read_text())["mutants_killed"] == evidence().mutants_killed


def test_evidence_that_cannot_be_written_is_bad_input(tmp_path):
    with pytest.raises(BadInput, match="cannot write"):
        evidence_file.write_evidence({}, tmp_path / "missing" / "evidence.json")


def test_the_stored_evidence_is_not_stale():
    advice = "run `bookproof strength --sample 1 --write-evidence`"
    assert evidence().theorems == evidence_file.theorems_by_clause(), advice
    assert evidence().mutants_killed and evidence().mutants_killed.keys() <= CATALOGUE.keys()
