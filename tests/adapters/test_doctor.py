"""The doctor passes a sound adapter, and names each usual slip."""

import shlex
import sys
from types import SimpleNamespace

import pytest
import typer
from support import zoo
from support.zoo_requests import PATIENT_S, order
from typer.testing import CliRunner

from bookproof.adapters import doctor as doctor_module
from bookproof.adapters.doctor import diagnose
from bookproof.adapters.in_process import InProcess
from bookproof.adapters.reference import ReferenceEngine
from bookproof.cli.doctor import doctor
from bookproof.spec.errors import BadInput


def to_mend(target, timeout=PATIENT_S):
    return {finding.check: finding.mend for finding in diagnose(target, timeout) if not finding.ok}


def hello_with(**changes):
    return lambda handle, request: handle(request) | (changes if request["op"] == "hello" else {})


def drops(unwanted):
    def slip(handle, request):
        reply = handle(request)
        if "events" in reply:
            reply["events"] = [event for event in reply["events"] if not unwanted(request, event)]
        return reply

    return slip


def rejects_a_late_cancel(handle, request):
    reply = handle(request)
    if request["op"] == "cancel" and not reply["events"]:
        return {"events": [{"event": "reject", "id": request["id"]}]}
    return reply


def trades_with_an_old_order(handle, request):
    """As if the offer from before the `reset` were still there."""
    if request == order("b1", "buy", 5, "1.00"):
        handle(order("s1", "sell", 5, "1.00"))
    return handle(request)


def refuses(unwanted):
    return lambda handle, request: {"error": "no"} if unwanted(request) else handle(request)


@pytest.mark.parametrize(
    ("slip", "check", "mend"),
    [
        (hello_with(protocol=2), "hello", "the kit speaks 1"),
        (hello_with(rulebooks=[]), "hello", "claim at least one rulebook"),
        (hello_with(rulebooks=["c2-2021"]), "hello", "did you mean 'c2-2020'"),
        (hello_with(features=["stops"]), "hello", "did you mean 'stop'"),
        (hello_with(readings={"off-tick": "round"}), "hello", "its choices are widen, narrow"),
        (drops(lambda _, event: event["event"] == "rest"), "rest", "report `rest`"),
        (drops(lambda request, event: event["id"] != request["id"]), "fill", "each of the two"),
        (drops(lambda _, event: event["event"] == "cancel"), "cancel", "report `cancel`"),
        (rejects_a_late_cancel, "cancel", "report no event"),
        (trades_with_an_old_order, "reset", "empty the book on `reset`"),
        (refuses(lambda request: "later" in str(request)), "unknown fields", "ignore fields"),
        (refuses(lambda request: request["op"] == "advance"), "advance", "with `events`"),
    ],
)
def test_a_slip_is_named(slip, check, mend, monkeypatch):
    def connect(_, timeout):
        handle = ReferenceEngine().handle
        return InProcess(SimpleNamespace(handle=lambda request: slip(handle, request)), timeout)

    monkeypatch.setattr(doctor_module, "connect", connect)
    monkeypatch.setattr(doctor_module, "_MANY", 20)
    assert mend in to_mend(None)[check]


@pytest.mark.parametrize(
    ("name", "after", "check", "mend"),
    [
        ("will-not-start", 0, "start-up", "exited with status 78"),
        ("noise", 0, "hello", "send logs and blank lines to stderr"),
        ("wrong-seq", 0, "seq", "copy each request's seq"),
        ("exits", 100, "send-ahead", "exited with status 7"),
    ],
)
def test_a_broken_transport_is_named(name, after, check, mend):
    found = to_mend(zoo.target(name, after))
    assert list(found) == [check] and mend in found[check]


def test_an_engine_that_never_flushes():
    script = (
        "import sys; out = open(1, 'w', 8192)\n"
        """for line in sys.stdin: out.write(line.replace('"op"', '"error"'))"""
    )
    found = to_mend(shlex.join([sys.executable, "-S", "-c", script]), timeout=2)
    assert list(found) == ["flushing"] and "flush after each reply" in found["flushing"]


def run(*arguments):
    app = typer.Typer()
    app.command()(doctor)
    return CliRunner().invoke(app, arguments)


def test_the_command_passes_the_reference():
    result = run()
    assert result.exit_code == 0
    assert "ok    advance" in result.output and "MEND" not in result.output


def test_the_command_shows_what_to_mend_and_the_log():
    result = run("--engine", zoo.target("will-not-start"), "--timeout", str(PATIENT_S))
    assert result.exit_code == 1
    assert "MEND  start-up" in result.output and "| zoo: will-not-start" in result.output


def test_the_command_leaves_a_malformed_target_to_its_caller():
    assert isinstance(run("--engine", "builtin:none").exception, BadInput)
