"""The suite inside a vendor's own tests."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
from support import zoo
from support.command import PATIENCE_S, bookproof, result_in, served, statuses, timeless

FAULTY = served("--fault", "fok-trades-and-is-killed")
CORE = ("--bookproof-rulebook=core", "--bookproof-examples=5", "--bookproof-out=out")
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith("PYTEST_")}


@pytest.fixture
def project(tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\n")
    (tmp_path / "test_own.py").write_text("def test_own():\n    assert 1 + 1 == 2\n")
    return tmp_path


def run_pytest(project, *arguments):
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", *arguments]
    return subprocess.run(
        command, cwd=project, env=ENVIRONMENT, capture_output=True, text=True, timeout=PATIENCE_S
    )


@contextmanager
def socket_worker(folder):
    folder.mkdir()
    command = [sys.executable, "-u", "-m", "execnet.script.socketserver", "127.0.0.1:0"]
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE) as worker:
        try:
            port = re.search(rb"(\d+)\)", worker.stdout.readline())[1]
            yield f"socket=127.0.0.1:{int(port)}"
        finally:
            worker.kill()


def test_it_does_nothing_unless_asked(project):
    (project / "test_own.py").write_text(
        "import sys\ndef test_own():\n    assert 'bookproof.spec' not in sys.modules\n"
    )
    done = run_pytest(project)
    assert (done.returncode, done.stdout.splitlines()[-1][:11]) == (0, "1 passed in")
    assert "bookproof" not in done.stdout


def test_each_case_is_a_test_beside_the_vendors_own(project):
    done = run_pytest(project, "--bookproof", *CORE)
    result = result_in(project / "out")
    assert (done.returncode, result["verdict"]) == (0, "certified")
    assert f"{result['cases'] + 1} passed" in done.stdout


def test_the_result_is_that_of_certify_with_and_without_workers(project):
    bookproof("certify", "core", "--examples", 5, "--engine", FAULTY, "--out", project / "direct")
    direct = timeless(result_in(project / "direct"))
    with socket_worker(project / "one") as one, socket_worker(project / "two") as two:
        for workers in ([], ["-n", "2"], ["--dist=load", f"--tx={one}", f"--tx={two}"]):
            done = run_pytest(project, f"--bookproof-engine={FAULTY}", *CORE, *workers)
            assert done.returncode == 1
            assert "FAIL core/fok#" in done.stdout
            assert timeless(result_in(project / "out")) == direct
            (project / "out" / "result.json").unlink()


@pytest.mark.parametrize("choice", ["--bookproof-only=core/ioc*", "-kcore/ioc"])
def test_cases_are_selected_by_clause_and_the_verdict_is_partial(project, choice):
    done = run_pytest(project, "--bookproof", *CORE, choice)
    result = result_in(project / "out")
    assert (done.returncode, result["verdict"]) == (0, "partial")
    by_rule = {clause.partition("#")[0]: status for clause, status in statuses(result).items()}
    assert (by_rule["core/ioc"], by_rule["core/cancel"]) == ("pass", "not-run")


def test_a_baseline_is_held_as_certify_holds_it(project):
    bookproof("certify", "core", "--examples", 5, "--engine", FAULTY, cwd=project)
    bookproof("baseline", "bookproof-out", "--reason", "known", cwd=project)
    baseline = "--bookproof-baseline=bookproof-baseline.toml"
    waived = run_pytest(project, f"--bookproof-engine={FAULTY}", baseline, *CORE)
    assert (waived.returncode, result_in(project / "out")["verdict"]) == (0, "partial")
    assert "xfailed" in waived.stdout
    mended = run_pytest(project, "--bookproof", baseline, *CORE)
    assert mended.returncode == 1
    assert "now passes" in mended.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--bookproof", "-k", "test_own"], "Verdict: incomplete"),
        (["--bookproof", "--bookproof-only=nothing"], "selects no clause"),
        (["--bookproof-engine=builtin:obook"], "Verdict: partial"),
        ([f"--bookproof-engine={zoo.target('will-not-start')}"], "zoo: will-not-start"),
        ([f"--bookproof-engine={zoo.target('exits', 40)}"], "cases did not finish"),
        (["--bookproof", "--bookproof-rulebook=c3"], "no rulebook"),
        (["--bookproof-engine=tcp://127.0.0.1:1", "-n", "2"], "run without xdist"),
        ([], "needs --bookproof-engine"),
    ],
    ids=[
        "deselected",
        "no-match",
        "partial",
        "no-start",
        "dies",
        "rulebook",
        "shared",
        "no-engine",
    ],
)
def test_it_cannot_pass_by_accident(project, arguments, cause):
    done = run_pytest(project, *CORE, *arguments)
    assert done.returncode not in (0, pytest.ExitCode.INTERNAL_ERROR)
    assert cause in done.stdout + done.stderr
