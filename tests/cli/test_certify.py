"""`certify` from the command line to its files."""

import json
import os
import pty
import shlex
import signal
import subprocess
from contextlib import suppress

import pytest
from support import zoo
from support.command import BOOKPROOF, bookproof, result_in, served, statuses, timeless

from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.rulebooks import CURRENT, RULEBOOKS

FAULT = "fok-trades-and-is-killed"
QUICK = ("core", "--examples", 5)


def test_the_reference_is_certified_on_every_rulebook_over_a_subprocess(tmp_path):
    done = bookproof("certify", "--engine", served(), cwd=tmp_path)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "Verdict: certified")
    out = tmp_path / "bookproof-out"
    assert [path.name for path in tmp_path.iterdir()] == [out.name]
    written = {path.name for path in out.iterdir()}
    assert written >= {"result.json", "report.html", "report.md", "junit.xml", "badge.svg"}
    result = result_in(out)
    assert [each["id"] for each in result["rulebooks"]] == [each.id for each in CURRENT]
    assert set(statuses(result).values()) == {"pass"}
    for clause in result["clauses"]:
        assert clause["origins"].keys() & {"worked", "witness"}, clause["id"]
        assert clause["id"] in done.stdout


@pytest.mark.parametrize("rulebook", [name for name in RULEBOOKS if name != "core"])
def test_each_rulebook_can_be_certified_alone(rulebook):
    assert certify(Options(rulebooks=[rulebook], examples=0)).verdict == "certified"


def test_a_failure_is_told_saved_and_replayed(tmp_path):
    done = bookproof("certify", *QUICK, "--engine", served("--fault", FAULT), "--out", tmp_path)
    failure = result_in(tmp_path)["failures"][0]
    assert done.returncode == 1
    assert failure["requests"][0]["op"] == "reset"
    for part in (f"FAIL {failure['clauses'][0]}", "Book before:", "Expected:", "Actual:"):
        assert part in done.stdout
    assert failure["replay"] in done.stdout

    again = bookproof(*shlex.split(failure["replay"])[1:])
    assert again.returncode == 1
    assert f"FAIL {failure['clauses'][0]}" in again.stdout
    assert bookproof("replay", tmp_path / failure["file"]).returncode == 0
    assert bookproof("replay", tmp_path / "result.json").returncode == 0


def test_one_seed_gives_one_result_with_any_number_of_jobs(tmp_path):
    def run(name, *more):
        engine = served("--fault", FAULT)
        bookproof("certify", "core", "--engine", engine, "--out", tmp_path / name, *more)
        return timeless(result_in(tmp_path / name))

    one = run("one", "--examples", 20, "--seed", 7)
    assert run("two", "--examples", 20, "--seed", 7, "--jobs", 2) == one
    assert run("other", "--examples", 20, "--seed", 8)["clauses"] != one["clauses"]


def test_a_soak_goes_on_generating(tmp_path):
    bookproof("certify", "core", "--examples", 0, "--soak", 0.2, "--out", tmp_path)
    result = result_in(tmp_path)
    assert result["verdict"] == "certified"
    assert any("generated" in clause["origins"] for clause in result["clauses"])


def test_a_filter_gives_partial_and_exits_0(tmp_path):
    done = bookproof("certify", *QUICK, "--only", "core/fok*", "--out", tmp_path)
    result = result_in(tmp_path)
    assert (done.returncode, result["verdict"]) == (0, "partial")
    passed = {clause for clause, status in statuses(result).items() if status == "pass"}
    assert passed == {clause for clause in CATALOGUE if clause.startswith("core/fok")}


def test_unclaimed_features_give_partial_which_fails_unless_allowed(tmp_path):
    arguments = ("certify", *QUICK, "--engine", "builtin:obook", "--out", tmp_path)
    assert bookproof(*arguments).returncode == 1
    assert result_in(tmp_path)["verdict"] == "partial"
    assert bookproof(*arguments, "--allow-partial").returncode == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["c2-2021"], "c2-2020"),
        (["core", "--only", "core/nothing*"], "selects no clause"),
        (["--shard", "3/2"], "I from 1 to N"),
        (["--soak", "nan"], "zero or more seconds"),
        (["--timeout", "0"], "above zero"),
        (["--config", "missing.toml"], "missing.toml"),
        (["--config", "six.toml"], "6.14(a)(4)(C)"),
        (["--baseline", "missing.toml"], "missing.toml"),
        (["--out", "six.toml"], "six.toml"),
        (["--engine", "'unclosed"], "cannot read the engine's command"),
    ],
)
def test_a_wrong_call_exits_2_and_names_its_cause(arguments, cause, tmp_path):
    (tmp_path / "six.toml").write_text("periods = 6\n")
    done = bookproof("certify", *arguments, cwd=tmp_path)
    assert done.returncode == 2
    assert cause in done.stderr
    assert not list(tmp_path.glob("*/result.json"))


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_leaves_an_incomplete_result_and_no_process(jobs, tmp_path):
    watch = zoo.Watch(tmp_path)
    engine = zoo.target("stops-reading", 60, watch)
    options = ["--engine", engine, "--timeout", "200", "--jobs", str(jobs), "--out", tmp_path]
    with subprocess.Popen([*BOOKPROOF, "certify", "core", *options], stdout=subprocess.PIPE) as kit:
        assert watch.misbehaving()
        kit.send_signal(signal.SIGINT)
        kit.communicate(timeout=100)
    result = result_in(tmp_path)
    assert (kit.returncode, result["verdict"]) == (3, "incomplete")
    assert result["errors"][-1]["diagnosis"] == "the run was interrupted"
    assert watch.all_ended()


def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    command = [*BOOKPROOF, "certify", "core", "--examples", "0", "--out", tmp_path]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs, env=environment):
        os.close(theirs)
        drawn = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                drawn += chunk
    os.close(ours)
    assert b"Certifying" in drawn


def test_the_catalogue_is_listed():
    listed = json.loads(bookproof("clauses", "--json").stdout)["clauses"]
    assert [entry["id"] for entry in listed] == list(CATALOGUE)
    assert "#cancel-after-final-period" in bookproof("clauses").stdout


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        (["--help"], ["z3", "hypothesis", "jinja2", "bookproof.reference_impl"]),
        (["certify", "core", "--examples", "0"], ["z3", "hypothesis"]),
    ],
)
def test_heavy_libraries_load_only_where_they_are_used(arguments, unused, tmp_path):
    command = [BOOKPROOF[0], "-X", "importtime", *BOOKPROOF[1:], *arguments]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "typer" in imported
    assert imported.isdisjoint(unused)
