import pytest
from msgspec import structs
from support.command import bookproof, result_in

from bookproof.conformance.baseline_file import Waiver
from bookproof.conformance.options import Options
from bookproof.conformance.result import Shard
from bookproof.conformance.runner import certify
from bookproof.conformance.shards import merge
from bookproof.spec.errors import BadInput
from bookproof.spec.replies import Identity
from bookproof.strength.gallery.engine import fault_named, faulty_engine

FAULT = fault_named("fok-trades-and-is-killed")
WHOLE = Options(rulebooks=["core"], examples=30)


def sharded(options, count=3):
    parts = (structs.replace(options, shard=Shard(i, count)) for i in range(1, count + 1))
    return [(f"shard{index}", certify(part)) for index, part in enumerate(parts, 1)]


@pytest.fixture(scope="module")
def shards():
    return sharded(WHOLE)


def test_merged_shards_are_the_whole_run(shards):
    assert {result.verdict for _, result in shards} == {"partial"}
    merged, whole = merge(shards[::-1]), certify(WHOLE)
    assert merged.verdict == "certified"
    assert structs.replace(merged, started=whole.started, duration_ms=whole.duration_ms) == whole


def test_a_fault_in_any_shard_fails_the_whole_and_is_told_once():
    merged = merge(sharded(structs.replace(WHOLE, engine=lambda: faulty_engine(FAULT.name))))
    assert merged.verdict == "failed"
    assert merged.failures[0].clauses[0] == FAULT.clause
    stories = [repr(failure.requests) for failure in merged.failures]
    assert len(set(stories)) == len(stories)


def test_a_stale_entry_that_no_one_shard_can_see_fails_the_whole():
    parts = sharded(structs.replace(WHOLE, baseline=[Waiver(FAULT.clause, "known")]), 2)
    assert {result.verdict for _, result in parts} == {"partial"}
    assert merge(parts).stale_baseline == [f"{FAULT.clause} now passes"]
    assert merge(parts).verdict == "failed"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"seed": 1}, "`seed` differs"),
        ({"suite_digest": "0"}, "`suite_digest` differs"),
        ({"engine": Identity("other")}, "`engine` differs"),
        ({"shard": None}, "is not a shard"),
        ({"shard": Shard(1, 3)}, "shard 1 is given twice"),
        ({"shard": Shard(3, 4)}, "runs of 3 and 4 shards"),
    ],
)
def test_a_mismatched_shard_is_refused(shards, change, cause):
    with pytest.raises(BadInput, match=cause):
        merge([*shards[:2], ("odd", structs.replace(shards[2][1], **change))])


def test_the_commands(tmp_path):
    for index in (1, 2):
        options = ("--examples", 0, "--shard", f"{index}/2", "--out", f"part{index}")
        assert bookproof("certify", "core", *options, cwd=tmp_path).returncode == 0
    missing = bookproof("merge", "part1", cwd=tmp_path)
    assert (missing.returncode, missing.stderr) == (2, "bookproof: shard 2/2 is missing\n")
    assert bookproof("merge", "part1", "part2", "--out", "part2", cwd=tmp_path).returncode == 2
    assert bookproof("merge", "part1", "part2", cwd=tmp_path).returncode == 0
    assert result_in(tmp_path / "bookproof-out")["verdict"] == "certified"
