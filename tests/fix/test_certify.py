"""`bookproof certify` over FIX, as a user runs it."""

import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from support import ordermatch
from support.command import BOOKPROOF

from bookproof.adapters.fix.target import parse_target
from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify as certify_in_process
from bookproof.spec.rulebooks import CURRENT
from bookproof.strength.gallery import fault_named, faulty_engine

needs_quickfix = pytest.mark.skipif(bool(ordermatch.missing()), reason=str(ordermatch.missing()))


def certify(url, out, *arguments, beside=()):
    options = ["--engine", url, "--out", str(out), "--timeout", "300", "--examples", "5"]
    command = [*beside, *BOOKPROOF, "certify", *arguments, *options]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    assert (out / "result.json").exists(), done.stderr
    result = json.loads((out / "result.json").read_text())
    assert not result["errors"]
    return done.returncode, result


def having(result, status):
    return {clause["id"] for clause in result["clauses"] if clause["status"] == status}


@pytest.fixture
def serve(cleanup):
    def start(*options):
        command = [*BOOKPROOF, "serve", "--fix", "0", *options]
        server = cleanup.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        cleanup.callback(server.kill)
        url = server.stdout.readline().strip()
        assert url.startswith("fix://127.0.0.1:")
        return url

    return start


def test_every_rulebook_is_certified_over_fix(serve, tmp_path):
    code, result = certify(serve("--side-channel", "0"), tmp_path)
    assert (code, result["verdict"]) == (0, "certified")
    assert [book["id"] for book in result["rulebooks"]] == [book.id for book in CURRENT]
    assert any(clause["origins"].get("generated") for clause in result["clauses"])


@pytest.mark.parametrize(
    "name", ["zero-quantity-fill", "buy-imbalance-opens-low", "first-legs-delta-for-all"]
)
def test_a_fault_is_the_same_over_fix(gateway, name):
    fault = fault_named(name)

    def make_engine():
        return faulty_engine(name)

    def failures(engine):
        options = Options(
            engine=engine, rulebooks=[fault.rulebook], only=["*/worked/*"], examples=0, timeout=300
        )
        result = certify_in_process(options)
        return [(each.clauses, each.requests, each.differences) for each in result.failures]

    over_fix = failures(gateway(make_engine))
    assert over_fix[0][0][0] == fault.clause
    assert over_fix == failures(make_engine)


def test_with_no_side_channel_the_rest_is_not_run(serve, tmp_path):
    code, result = certify(serve(), tmp_path, "core")
    assert (code, result["verdict"]) == (1, "partial")
    assert {"core/matching#resting-price", "core/stops#trade-triggers"} <= having(result, "pass")
    assert "core/stops#away-trade-triggers" in having(result, "not-run")


def assert_wrong_trade_price(code, result):
    assert (code, result["verdict"]) == (1, "failed")
    assert having(result, "fail") == {"core/matching#resting-price"}
    assert "core/cancel#removes-the-order" in having(result, "pass")
    buy, sell = result["failures"][0]["steps"][-2:]
    assert (buy["request"]["side"], sell["request"]["side"]) == ("buy", "sell")
    prices = {Decimal(event["price"]) for event in sell["actual"]}
    assert prices == {Decimal(sell["request"]["price"])}


@needs_quickfix
def test_quickfix_ordermatch_trades_at_the_wrong_price(tmp_path):
    script = [sys.executable, ordermatch.__file__]
    assert_wrong_trade_price(*certify(ordermatch.URL, tmp_path, "core", beside=script))


@needs_quickfix
def test_with_no_namespace_ordermatch_listens_on_loopback_alone(connected):
    with ordermatch.running(ordermatch.build()) as url:
        connected(url).close()
        port = f":{parse_target(url).gateway.port:04X}"
        sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
    listening = [row[1] for row in sockets if row[1].endswith(port) and row[3] == "0A"]
    assert listening == [f"{int.from_bytes([127, 0, 0, 1], sys.byteorder):08X}{port}"]
