"""Both ends of the wire, on chosen lines and on fuzzed ones."""

import io
import json
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support.zoo_requests import HELLO, RESET, order

from bookproof.adapters.connection import EngineError
from bookproof.adapters.framing import (
    MAX_LINE_BYTES,
    MAX_NESTING,
    TOO_DEEP,
    TOO_LONG,
    LineSplitter,
    broken_limit,
)
from bookproof.adapters.reference import ReferenceEngine
from bookproof.adapters.reply_reader import read_reply
from bookproof.adapters.serve import NO_SEQ, serve_lines
from bookproof.spec.prices import is_decimal

seeded = settings(
    max_examples=300,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

FILL = {"event": "fill", "id": "b1", "price": "1.05", "qty": 2}
ORDER = order("b1", "buy", 2, "1.05")

values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner),
    max_leaves=5,
)


def encoded(message):
    return json.dumps(message).encode()


def altered(message):
    """`message` with the value of one field replaced."""
    return st.builds(lambda key, value: message | {key: value}, st.sampled_from([*message]), values)


def damaged(message):
    """`message` as a line, with a few bytes replaced."""
    line = encoded(message)
    return st.builds(
        lambda at, cut, patch: line[:at] + patch + line[at + cut :],
        st.integers(0, len(line)),
        st.integers(0, 5),
        st.binary(max_size=3),
    )


def serve(data):
    written = io.BytesIO()
    serve_lines(ReferenceEngine(), io.BytesIO(data), written)
    return [json.loads(line) for line in written.getvalue().split(b"\n")[:-1]]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"", "is not a JSON object"),
        (b'\xef\xbb\xbf{"seq":2,"events":[]}', "byte-order mark"),
        (b'{"seq":2,"error":"\xff"}', "is not UTF-8"),
        (b'{"seq":2,"events":[', "not one whole JSON object"),
        (b'{"events":[]}', "missing required field `seq`"),
        (b'{"seq":"2","events":[]}', "wrong shape"),
        (b'{"seq":1,"events":[]}', "already answered"),
        (b'{"seq":2,"events":null}', "has none of"),
        (b'{"seq":2,"events":[],"error":"x"}', "has more than one of"),
        (encoded({"seq": 2, "events": [FILL | {"price": 1}]}), "a number for a price"),
        (encoded({"seq": 2, "events": [FILL | {"price": "1e2"}]}), "is not a decimal"),
        (encoded({"seq": 2, "events": [FILL | {"qty": 2.0}]}), "wrong shape"),
        (encoded({"seq": 2, "events": [FILL | {"qty": None}]}), "needs `qty`"),
        (encoded({"seq": 2, "events": [FILL | {"event": "trade"}]}), "'trade'"),
    ],
)
def test_a_bad_reply_names_its_cause(line, cause):
    with pytest.raises(EngineError, match=cause):
        read_reply(line, 2, ORDER)


def test_hello_needs_its_fields():
    with pytest.raises(EngineError, match="lacks `engine`, `rulebooks`"):
        read_reply(b'{"seq":1,"protocol":1}', 1, HELLO)


def test_the_limits_are_exact():
    assert broken_limit(b" " * MAX_LINE_BYTES) is None
    assert broken_limit(b" " * (MAX_LINE_BYTES + 1)) == TOO_LONG
    assert broken_limit(b"[" * MAX_NESTING + b"]" * MAX_NESTING + b"[]") is None
    assert broken_limit(b"[" * (MAX_NESTING + 1)) == TOO_DEEP


def test_brackets_in_text_and_long_flat_lists_are_not_nesting():
    reply = {"seq": 2, "events": [FILL | {"reason": '\\"' + "[{" * 100}] * 100}
    assert len(read_reply(encoded(reply), 2, ORDER).events) == 100


@seeded
@given(
    st.binary()
    | damaged({"seq": 2, "events": [FILL]})
    | altered({"seq": 2, "events": [], "error": None, "readings": None}).map(encoded)
    | altered(FILL).map(lambda event: encoded({"seq": 2, "events": [event]}))
)
def test_any_line_is_a_sound_reply_or_a_printable_diagnosis(line):
    try:
        reply = read_reply(line, 2, ORDER)
    except EngineError as error:
        assert error.diagnosis.isprintable() and "request 2" in error.diagnosis
        return
    assert reply.seq == 2
    assert [reply.events, reply.error, reply.unsupported].count(None) == 2
    for event in reply.events or ():
        assert isinstance(event.id, str) and is_decimal(event.price) and type(event.qty) is int


@seeded
@given(st.text("ab\r\n").map(str.encode), st.lists(st.integers(0, 30)))
def test_lines_do_not_depend_on_how_they_arrive(data, cuts):
    splitter = LineSplitter()
    chunks = [data[start:end] for start, end in pairwise([0, *sorted(cuts), None])]
    lines = [line for chunk in chunks for line in splitter.feed(chunk)]
    assert [*lines, splitter.unfinished] == data.split(b"\n")


@seeded
@given(
    st.lists(
        st.binary()
        | damaged({"seq": 2, **ORDER})
        | altered({"seq": 2, **ORDER, "tif": "day", "stop": None, "legs": []}).map(encoded)
        | altered({"seq": 2, **RESET, "config": {}}).map(encoded),
        max_size=4,
    )
)
def test_the_server_answers_every_line_once_and_carries_on(lines):
    data = b"\n".join([encoded({"seq": 1, **RESET}), *lines, encoded({"seq": 3, **RESET})])
    with pytest.MonkeyPatch.context() as patch:
        # An exception in the engine is served as an error too, but no input should cause one.
        patch.setattr("sys.excepthook", lambda _, error, __: pytest.fail(repr(error)))
        replies = serve(data)
    assert len(replies) == sum(bool(line.strip()) for line in data.split(b"\n"))
    assert all(type(reply["seq"]) is int and len(reply) == 2 for reply in replies)
    assert replies[-1] == {"seq": 3, "events": []}


@pytest.mark.parametrize(
    ("make_line", "cause"),
    [
        (lambda: b"x" * (2 * MAX_LINE_BYTES), TOO_LONG),
        (lambda: b"[" * 100_000, TOO_DEEP),
        (lambda: b'{"seq":true,"op":"hello"}', "a whole number as its `seq`"),
    ],
)
def test_the_server_refuses_a_line_and_reads_the_next(make_line, cause):
    refusal, reply = serve(make_line() + b"\n" + encoded({"seq": 1, **RESET}))
    assert refusal["seq"] == NO_SEQ and cause in refusal["error"]
    assert reply == {"seq": 1, "events": []}


def test_the_server_logs_an_engines_exception_and_answers_with_an_error(capsys):
    class Broken:
        def handle(self, request):
            return 1 // 0

    written = io.BytesIO()
    serve_lines(Broken(), io.BytesIO(b'{"seq":5}\n'), written)
    reply = json.loads(written.getvalue())
    assert reply["seq"] == 5 and reply["error"].startswith("ZeroDivisionError")
    assert "in handle" in capsys.readouterr().err
