"""`bookproof certify` over FIX, as a user runs it."""

import json
import subprocess
import sys

import pytest
from support import ordermatch

BOOKPROOF = [sys.executable, "-c", "from bookproof.cli.main import main; main()"]


def certify(rulebook, url, out, wrap=list):
    command = [*BOOKPROOF, "certify", rulebook, "--engine", url, "--out", str(out), "--seed", "1"]
    done = subprocess.run(wrap(command), capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    result = json.loads((out / "result.json").read_text())
    assert not result["errors"]
    return done.returncode, result


def having(result, status):
    return {clause["id"] for clause in result["clauses"] if clause["status"] == status}


@pytest.fixture
def serve(cleanup):
    def start(*options):
        command = [*BOOKPROOF, "serve", "--fix", "127.0.0.1:0", *options]
        server = cleanup.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        cleanup.callback(server.kill)
        return server.stdout.readline().strip()

    return start


def test_a_whole_rulebook_is_certified_over_fix(serve, tmp_path):
    code, result = certify("c2-2020", serve("--side-channel", "127.0.0.1:0"), tmp_path)
    assert (code, result["verdict"]) == (0, "certified")


def test_with_no_side_channel_the_rest_is_not_run(serve, tmp_path):
    code, result = certify("core", serve(), tmp_path)
    assert (code, result["verdict"]) == (1, "partial")
    assert {"core/matching#resting-price", "core/stops#trade-triggers"} <= having(result, "pass")
    assert "core/stops#away-trade-triggers" in having(result, "not-run")


def test_quickfix_ordermatch_trades_at_the_wrong_price(tmp_path):
    if ordermatch.missing():
        pytest.skip(ordermatch.missing())
    code, result = certify("core", ordermatch.URL, tmp_path, ordermatch.beside_ordermatch)
    assert (code, result["verdict"]) == (1, "failed")
    assert having(result, "fail") == {"core/matching#resting-price"}
    assert "core/cancel#removes-the-order" in having(result, "pass")
    buy, sell = result["failures"][0]["steps"][-2:]
    assert (buy["request"]["side"], sell["request"]["side"]) == ("buy", "sell")
    assert {event["price"] for event in sell["actual"]} == {sell["request"]["price"]}
