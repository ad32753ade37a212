import pytest
from msgspec import structs
from support.command import bookproof, result_in, served

from bookproof.conformance.baseline_file import Waiver, load_baseline
from bookproof.conformance.gate import waivers_for
from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify
from bookproof.spec.clauses import c2_drill
from bookproof.spec.errors import BadInput
from bookproof.strength.gallery.engine import FaultyEngine, fault_named

KNOWN, NEW = fault_named("fok-trades-and-is-killed"), fault_named("cancel-reorders-the-queue")


def run(faults, baseline=(), **changes):
    options = Options(
        engine=lambda: FaultyEngine(faults), rulebooks=["core"], examples=10, baseline=baseline
    )
    return certify(structs.replace(options, **changes))


@pytest.fixture(scope="module")
def baseline():
    return waivers_for(run([KNOWN]), [], "ticket 12")


def test_a_waiver_gives_partial_whatever_the_seed(baseline):
    result = run([KNOWN], baseline, seed=5)
    assert result.verdict == "partial"
    assert {failure.waived for failure in result.failures} == {"ticket 12"}


def test_a_new_failure_is_not_waived(baseline):
    result = run([KNOWN, NEW], baseline)
    assert result.verdict == "failed"
    assert (result.failures[0].clauses[0], result.failures[0].waived) == (NEW.clause, None)


def test_a_new_failing_case_of_a_waived_clause_is_not_waived(baseline):
    first, *rest = baseline
    assert run([KNOWN], [structs.replace(first, cases=first.cases[1:]), *rest]).verdict == "failed"


def test_a_known_failure_that_now_passes_fails_the_run(baseline):
    result = run([], baseline)
    assert result.verdict == "failed"
    assert f"{KNOWN.clause} now passes" in result.stale_baseline


def test_an_entry_that_matches_nothing_fails_the_run(baseline):
    first, *rest = baseline
    ghost = structs.replace(first, cases=[*first.cases, "core/worked/ghost"])
    result = run([KNOWN], [ghost, *rest, Waiver(c2_drill.FINAL_CANCEL, "elsewhere")])
    assert result.verdict == "failed"
    assert len(result.stale_baseline) == 2


def test_a_baseline_is_written_only_from_a_whole_run_and_loses_no_entry():
    with pytest.raises(BadInput, match="was filtered"):
        waivers_for(run([KNOWN], only=["core/fok*"]), [], "why")
    with pytest.raises(BadInput, match="whose rulebook this run left out"):
        waivers_for(run([KNOWN]), [Waiver(c2_drill.FINAL_CANCEL, "elsewhere")], "why")


def test_the_command_writes_a_baseline_and_keeps_it_up_to_date(tmp_path):
    def certify_with(*more):
        return bookproof("certify", "core", "--examples", 0, *more, cwd=tmp_path).returncode

    def write(*more):
        return bookproof("baseline", "bookproof-out", *more, cwd=tmp_path)

    faulty, file = served("--fault", KNOWN.name), tmp_path / "bookproof-baseline.toml"
    assert certify_with("--engine", faulty) == 1
    assert "--reason" in write().stderr
    assert not file.exists()
    assert f"Added {KNOWN.clause}" in write("--reason", "ticket 12").stdout
    assert certify_with("--engine", faulty, "--baseline", file) == 0
    assert result_in(tmp_path / "bookproof-out")["verdict"] == "partial"
    write("--reason", "another")
    assert {waiver.reason for waiver in load_baseline(file)} == {"ticket 12"}
    assert certify_with("--baseline", file) == 1
    assert f"Removed {KNOWN.clause}" in write().stdout
    assert load_baseline(file) == []
