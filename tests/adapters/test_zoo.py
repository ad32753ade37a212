"""A misbehaving engine gets a diagnosis, and nothing of it is left running."""

import subprocess
import sys
import tracemalloc
from contextlib import closing

import pytest
from support import zoo
from support.zoo_requests import HELLO, PATIENT_S, RESET, many_orders, order, told

from bookproof.adapters.command import STDERR_TAIL_BYTES
from bookproof.adapters.connect import connect
from bookproof.adapters.connection import EngineError
from bookproof.adapters.framing import MAX_LINE_BYTES

OPENING = [HELLO, RESET, order("first", "sell", 5, "2.00")]
BRIEF_S = 0.5

# These are refused as soon as they are seen.
AT_ONCE = {
    "exits": "the engine exited with status 7 before it answered request 4",
    "is-killed": "the engine was killed by signal 9",
    "closes-stdout": "the engine closed its stdout",
    "noise": r"is not a JSON object; send logs and blank lines to stderr: \x1b[31mINFO",
    "floods-stdout": "is not a JSON object",
    "wrong-seq": "has the wrong seq",
    "float-price": "has a number for a price",
    "nan": "holds NaN or Infinity",
    "long-line": "is longer than the limit of 16 MiB",
    "deep-nesting": "is nested deeper than the limit of 64 levels",
}
# These show only when the time runs out.
ON_TIMEOUT = {
    "hangs": "did not answer request 4 (`order`) within 0.5 s",
    "stops-reading": "has stopped reading its input",
    "half-line": 'it left a line with no newline: {"seq": ',
    "floods-stderr": "did not answer request 4",
    "leaves-grandchild": "the engine exited with status 7",
    "ignores-sigterm": "did not answer request 4",
}


@pytest.fixture
def watch(tmp_path):
    return zoo.Watch(tmp_path)


def start(name, watch, after=zoo.DEFAULT_AFTER):
    return closing(connect(zoo.target(name, after, watch), PATIENT_S))


def test_every_misbehaviour_is_tried():
    assert set(zoo.MISBEHAVIOURS) == {*AT_ONCE, *ON_TIMEOUT, "will-not-start", "unknown-order"}


@pytest.mark.parametrize("name", [*AT_ONCE, *ON_TIMEOUT])
def test_diagnosis(name, watch):
    with start(name, watch) as connection:
        assert told(list(connection.exchange(OPENING))[-1]) == ["rest first 2.00"]
        assert watch.anything_running()
        replies = connection.exchange(many_orders(2000))
        assert watch.misbehaving()
        if name in ON_TIMEOUT:
            connection.timeout = BRIEF_S
        with pytest.raises(EngineError) as caught:
            next(replies)
        # The failure itself ends the engine, with no call to `close`.
        assert watch.all_ended()
    error = caught.value
    assert (AT_ONCE | ON_TIMEOUT)[name] in error.diagnosis
    assert "request 4 (`order`)" in error.diagnosis
    assert error.diagnosis.isprintable() and len(error.diagnosis) < 500
    assert f"zoo: {name}" in error.stderr_tail
    assert len(error.stderr_tail) <= STDERR_TAIL_BYTES


@pytest.mark.parametrize("name", ["floods-stdout", "floods-stderr", "long-line"])
def test_a_flood_takes_bounded_memory(name, watch):
    with start(name, watch, after=0) as connection:
        replies = connection.exchange([HELLO])
        assert watch.misbehaving()
        connection.timeout = BRIEF_S if name in ON_TIMEOUT else PATIENT_S
        tracemalloc.start()
        try:
            with pytest.raises(EngineError):
                next(replies)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
    assert peak < (3 * MAX_LINE_BYTES if name == "long-line" else 2**21)


def test_an_engine_that_will_not_start(watch):
    with start("will-not-start", watch) as connection, pytest.raises(EngineError) as caught:
        next(connection.exchange([HELLO]))
    assert "exited with status 78 before it answered request 1 (`hello`)" in caught.value.diagnosis
    assert caught.value.stderr_tail == "zoo: will-not-start"


def test_replies_from_before_a_crash_are_kept(watch):
    kept = []
    with start("exits", watch, after=50) as connection:
        with pytest.raises(EngineError, match="request 51"):
            kept.extend(connection.exchange([RESET, *many_orders(2000)]))
        with pytest.raises(EngineError, match="is closed"):
            connection.exchange([HELLO])
    assert [reply.seq for reply in kept] == list(range(1, 51))


def test_a_fill_for_an_unknown_order_is_left_to_the_judge(watch):
    with start("unknown-order", watch, after=2) as connection:
        *_, reply = connection.exchange(OPENING)
    assert told(reply) == ["fill never-sent 1 1.00", "rest first 2.00"]


def test_closing_ends_the_children_of_an_engine_that_did_no_wrong(watch):
    engine = zoo.target("exits", 99, watch)
    command = f'sh -c "sleep 300 | {zoo.target("hangs", 99, watch)} >/dev/null & exec {engine}"'
    with closing(connect(command, PATIENT_S)) as connection:
        assert len(list(connection.exchange(OPENING))) == 3
        assert watch.anything_running()
    assert watch.all_ended()


def test_an_engine_does_not_outlive_a_kit_that_is_killed(watch):
    script = (
        "import sys; from bookproof.adapters.connect import connect;"
        "next(connect(sys.argv[1], 300).exchange([{'op': 'hello'}]))"
    )
    target = zoo.target("ignores-sigterm", 0, watch)
    with subprocess.Popen([sys.executable, "-c", script, target]) as kit:
        try:
            assert watch.misbehaving() and watch.anything_running()
        finally:
            kit.kill()
    assert watch.all_ended()
