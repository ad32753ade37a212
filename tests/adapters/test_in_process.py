"""A Python engine is held to the same protocol as any other."""

import shlex
import sys
import threading
from contextlib import closing
from decimal import Decimal
from types import SimpleNamespace

import pytest
from support.zoo_requests import HELLO, PATIENT_S, RESET, told

from bookproof.adapters.connect import connect
from bookproof.adapters.connection import EngineError
from bookproof.adapters.in_process import InProcess
from bookproof.spec.errors import BadInput, Unsupported


def replies(handle, requests, timeout=PATIENT_S):
    with closing(InProcess(SimpleNamespace(handle=handle), timeout)) as connection:
        yield from connection.exchange(requests)


def rests_at(price):
    return lambda _: {"events": [{"event": "rest", "id": "s1", "price": price}]}


def raises(error):
    def handle(request):
        if request["op"] == "reset":
            return {"events": []}
        raise error

    return handle


def test_a_price_may_be_a_decimal():
    assert told(next(replies(rests_at(Decimal("1.05")), [RESET]))) == ["rest s1 1.05"]


@pytest.mark.parametrize(
    ("handle", "cause"),
    [
        (rests_at(1.05), "has a number for a price"),
        (rests_at(Decimal("NaN")), "'NaN' is not a decimal"),
        (lambda _: None, "must return a dict, not NoneType"),
        (lambda _: {}, "has none of `events`"),
    ],
)
def test_a_bad_reply(handle, cause):
    with pytest.raises(EngineError, match=cause):
        next(replies(handle, [RESET]))


@pytest.mark.parametrize("error", [KeyError("book"), SystemExit(3), KeyboardInterrupt()])
def test_an_exception_is_diagnosed_after_the_replies_before_it(error):
    stream = replies(raises(error), [RESET, HELLO])
    assert next(stream).events == []
    with pytest.raises(EngineError, match=f"request 2 .*{type(error).__name__}") as caught:
        next(stream)
    assert "in handle" in caught.value.stderr_tail


def test_the_kits_own_errors_become_refusals():
    assert next(replies(raises(BadInput("no such series")), [HELLO])).error == "no such series"
    assert next(replies(raises(Unsupported("stops")), [HELLO])).unsupported == "stops"


def test_a_spinning_engine_is_stopped_and_its_stack_shown():
    threads = []

    def spin(_):
        threads.append(threading.current_thread())
        while True:
            pass

    with pytest.raises(EngineError, match=r"did not return within 0\.5 s on request 1") as caught:
        next(replies(spin, [RESET], timeout=0.5))
    assert "in spin" in caught.value.stderr_tail
    threads[0].join(PATIENT_S)
    assert not threads[0].is_alive()


def test_an_engine_cannot_change_the_kits_requests():
    request = {"op": "reset", "series": [{"id": "A"}]}
    next(replies(lambda seen: {"events": [], "was": seen["series"].pop()}, [request]))
    assert request["series"] == [{"id": "A"}]


@pytest.fixture
def module(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    return tmp_path / "my_engine.py"


ENGINE = """
class Engine:
    def handle(self, request):
        print("a stray line")
        return {"events": []}

instance = Engine()
def factory(): return Engine()
"""


@pytest.mark.parametrize("name", ["Engine", "instance", "factory"])
def test_a_file_gives_a_class_an_instance_or_a_factory(name, module):
    module.write_text(ENGINE)
    with closing(connect(f"python:{module}:{name}", PATIENT_S)) as connection:
        assert next(connection.exchange([RESET])).events == []


def test_as_a_subprocess_it_may_print(module):
    module.write_text(ENGINE)
    command = [sys.executable, "-m", "bookproof.adapters.stdio", f"python:{module}:Engine"]
    with closing(connect(shlex.join(command), PATIENT_S)) as connection:
        assert [reply.events for reply in connection.exchange([RESET] * 2)] == [[], []]


def test_a_module_that_cannot_be_imported_is_the_engines_failure(module):
    module.write_text("import a_missing_dependency")
    with pytest.raises(EngineError, match=r"as it started.*a_missing_dependency"):
        connect(f"python:{module}:Engine", PATIENT_S)
