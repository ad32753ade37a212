"""Each faulty engine fails, on its own clause, with a short counterexample."""

import pytest
from msgspec import structs
from support.gallery import failed, result_of

from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify
from bookproof.spec.catalogue import judged_under
from bookproof.spec.clauses import c2_drill, core
from bookproof.strength.gallery import FAULTS, faulty_engine
from bookproof.strength.gallery.bench import ALL_RULEBOOKS, Bench
from bookproof.strength.gallery.trial import GalleryResult, trial_of


@pytest.mark.parametrize("name", FAULTS)
def test_the_fault_is_caught_and_named(name):
    assert trial_of(FAULTS[name], result_of(name)).shortfalls == []


def test_the_faults_are_many_and_reach_every_rule():
    assert len(FAULTS) >= 40
    for fault in FAULTS.values():
        judged = set().union(*map(judged_under, filter(fault.shows_under, ALL_RULEBOOKS)))
        assert {fault.clause, *fault.also_breaks} <= judged
    rules = ["core/matching", "core/allocation", "core/stops", "/6.11(", "/6.14(a)", "/6.14(b)"]
    rules += ["/21.17(a)(1)", "/21.17(a)(4)", "/21.17(a)(5)", "/5.34(b)", "/5.6(c)", "/5.33(b)"]
    assert [rule for rule in rules if not any(rule in f.clause for f in FAULTS.values())] == []


def test_the_bench_gives_the_result_that_certify_gives():
    def engine():
        return faulty_engine("partial-fill-loses-priority")

    results = (
        Bench(["core"], seed=1, examples=5).certify(engine),
        certify(Options(engine=engine, rulebooks=["core"], seed=1, examples=5)),
    )
    benched, certified = (structs.replace(each, started="", duration_ms=0) for each in results)
    assert benched == certified
    assert failed(benched) == {core.PARTIAL_FILL_KEEPS_PRIORITY}


def test_a_trial_reports_each_way_of_falling_short():
    fault, result = FAULTS["one-period-too-many"], result_of("one-period-too-many")

    def shortfalls(fault=fault, **changes):
        return " ".join(trial_of(fault, structs.replace(result, **changes)).shortfalls)

    assert shortfalls() == ""
    assert "the verdict is certified" in shortfalls(verdict="certified")
    assert "should be blamed first" in shortfalls(structs.replace(fault, clause=c2_drill.PERIOD))
    assert "older text" in shortfalls(structs.replace(fault, is_old_text=True))
    long = structs.replace(result.failures[0], requests=[{}] * 11)
    assert "over 10 requests" in shortfalls(failures=[long])
    red = structs.replace(result.clauses[0], status="fail")
    assert f"unrelated clauses fail: {red.id}" in shortfalls(clauses=[red])

    summary = GalleryResult.of([trial_of(fault, structs.replace(result, clauses=[red]))])
    assert (summary.caught, summary.spilled, len(summary.shortfalls)) == (1, 1, 1)
