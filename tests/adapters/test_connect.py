"""Every way of reaching an engine gives the same replies, and a bad target names its cause."""

import shlex
import socket
import sys
import threading
from contextlib import closing, contextmanager

import pytest
from support.zoo_requests import HELLO, PATIENT_S, RESET, many_orders, order, told

from bookproof.adapters.connect import connect, supports_jobs
from bookproof.adapters.connection import EngineError
from bookproof.adapters.reference import ReferenceEngine
from bookproof.adapters.serve import tcp_server
from bookproof.spec.errors import BadInput

BY_IMPORT = "python:bookproof.adapters.reference:ReferenceEngine"


def python(*arguments):
    return shlex.join([sys.executable, *arguments])


@contextmanager
def listening():
    with tcp_server(ReferenceEngine, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"tcp://127.0.0.1:{server.socket.getsockname()[1]}"
        server.shutdown()


@pytest.fixture(params=["reference", "import", "subprocess", "tcp"])
def connection(request):
    with listening() as address:
        subprocess = python("-m", "bookproof.adapters.stdio", BY_IMPORT)
        targets = {"reference": None, "import": BY_IMPORT, "subprocess": subprocess, "tcp": address}
        with closing(connect(targets[request.param], PATIENT_S)) as connection:
            yield connection


def test_a_trade(connection):
    (hello,) = connection.exchange([HELLO])
    assert hello.protocol == 1 and "core" in hello.rulebooks
    story = [RESET, order("s1", "sell", 5, "1.00"), order("b1", "buy", 3, "1.05")]
    replies = list(connection.exchange(story))
    assert [reply.seq for reply in replies] == [2, 3, 4]
    assert told(replies[-1]) == ["fill b1 3 1.00", "fill s1 3 1.00"]
    assert list(connection.exchange([])) == []


def test_a_batch_far_larger_than_a_pipe_does_not_deadlock(connection):
    requests = many_orders(2500)
    _, *replies = connection.exchange([RESET, *requests])
    assert [reply.events[0].id for reply in replies] == [request["id"] for request in requests]


def test_a_refusal_is_a_reply_and_the_engine_goes_on(connection):
    refused, reset = connection.exchange([{"op": "no-such-op"}, RESET])
    assert refused.events is None and (refused.error or refused.unsupported)
    assert reset.events == []


def test_closing_twice_is_safe_and_final(connection):
    connection.close()
    connection.close()
    with pytest.raises(EngineError, match="is closed"):
        connection.exchange([HELLO])


def test_requests_are_sent_ahead():
    # This engine says nothing until it has read three requests.
    script = (
        "import json; requests = [json.loads(input()) for _ in range(3)]\n"
        "for request in requests: print(json.dumps({'seq': request['seq'], 'events': []}))"
    )
    with closing(connect(python("-c", script), PATIENT_S)) as connection:
        assert [reply.seq for reply in connection.exchange([RESET] * 3)] == [1, 2, 3]


def test_a_heavy_log_and_crlf_do_no_harm():
    script = (
        "import sys; input(); sys.stderr.write('log' * 10**6)\n"
        """print('{"seq": 1, "events": [], "unknown": 1.5}', end='\\r\\n')"""
    )
    with closing(connect(python("-c", script), PATIENT_S)) as connection:
        assert next(connection.exchange([RESET])).events == []


def test_a_second_reply_to_one_request_is_refused():
    script = """import os; input(); os.write(1, b'{"seq": 1, "events": []}\\n' * 2)"""
    connection = connect(python("-c", script), PATIENT_S)
    with pytest.raises(EngineError, match="a line that nothing asked for"):
        next(connection.exchange([RESET]))


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("", "names no program"),
        ("./engine 'unclosed", "No closing quotation"),
        ("tcp://127.0.0.1", "tcp://HOST:PORT"),
        ("tcp://127.0.0.1:70000", "a port from 1 to 65535"),
        ("http://127.0.0.1:1", "use tcp:// or fix://"),
        ("builtin:obok", "did you mean 'obook'"),
        ("python:json", "python:package.module:Name"),
        ("python:no_such_module_here:Engine", "there is no module"),
        ("python:no_such_file.py:Engine", "there is no file"),
        (BY_IMPORT[:-1], "did you mean 'ReferenceEngine'"),
        ("python:builtins:dict", "needs a `handle` method"),
    ],
)
def test_a_malformed_target(target, cause):
    with pytest.raises(BadInput, match=cause):
        connect(target, PATIENT_S)


@pytest.mark.parametrize("timeout", [0, -1, float("nan")])
def test_a_timeout_must_be_above_zero(timeout):
    with pytest.raises(BadInput, match="above zero"):
        connect(None, timeout)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("no-such-program-here", "there is no such program"),
        ("DEBUG=1 ./my-engine", "no shell is used"),
        ("my-engine", r"write \./my-engine"),
        ("./my-engine", "the interpreter that it names is missing"),
        ("./plain", "it is not executable"),
    ],
)
def test_a_command_that_cannot_run(command, cause, tmp_path, monkeypatch):
    (tmp_path / "plain").touch()
    (tmp_path / "my-engine").write_text("#!/no/such/interpreter\n")
    (tmp_path / "my-engine").chmod(0o755)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(EngineError, match=cause):
        connect(command, PATIENT_S)


def test_tcp_failures():
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        target = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        with pytest.raises(EngineError, match="is the engine listening"):
            connect(target, PATIENT_S)
        server.listen()
        connection = connect(target, PATIENT_S)
        server.accept()[0].close()
        with pytest.raises(EngineError, match="closed the connection before it answered request 1"):
            next(connection.exchange([HELLO]))
        connection = connect(target, PATIENT_S)
        connection.timeout = 0.05
        with pytest.raises(EngineError, match="did not answer request 1"):
            next(connection.exchange([HELLO]))


def test_only_an_engine_that_the_kit_starts_runs_in_parallel():
    assert all(map(supports_jobs, [None, "./engine", BY_IMPORT, "builtin:obook"]))
    assert not any(map(supports_jobs, ["tcp://127.0.0.1:9", "fix://127.0.0.1:9"]))
