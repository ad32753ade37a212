"""The kit's own acceptor, with the kit as its client."""

from importlib.resources import files

import msgspec
import pytest

from bookproof.adapters.connect import connect
from bookproof.adapters.connection import EngineError
from bookproof.adapters.fix import acceptor
from bookproof.adapters.fix.target import parse_target
from bookproof.adapters.reference import ReferenceEngine
from bookproof.spec.errors import BadInput
from bookproof.spec.rulebooks import RULEBOOKS

RESET = {"op": "reset", "rulebook": "core", "series": [{"id": "A"}, {"id": "B"}]}


def order(order_id, side, qty, price, series="A"):
    return {
        "op": "order",
        "id": order_id,
        "series": series,
        "side": side,
        "qty": qty,
        "price": price,
    }


def worked_requests(rulebook):
    for path in sorted(files("bookproof.conformance").joinpath("cases/worked").iterdir(), key=str):
        for case in msgspec.json.decode(path.read_bytes())["cases"]:
            if case["requests"][0]["rulebook"] == rulebook:
                for request in case["requests"]:
                    yield {key: value for key, value in request.items() if key != "expect"}


def outcome(reply):
    """FIX has no rejection of an order that it has accepted, and the two are interchangeable."""
    if reply.events is None:
        return "error" if reply.error else "unsupported"
    return [
        msgspec.structs.replace(event, event="cancel") if event.event == "reject" else event
        for event in reply.events
    ]


def assert_same(connected, url, requests):
    direct = list(map(outcome, connected(None).exchange(requests)))
    assert any(direct)
    over_fix = connected(url).exchange(requests)
    for request, expected, reply in zip(requests, direct, over_fix, strict=True):
        assert outcome(reply) == expected, (request, reply)


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_every_event_of_the_worked_cases_survives_fix(gateway, connected, rulebook):
    assert_same(connected, gateway(ReferenceEngine), list(worked_requests(rulebook)))


def test_a_gateway_that_knows_series_only_by_their_terms(gateway, connected, dialect_file):
    dialect = dialect_file("[own_tags]\nseries_id = false\nleg_series_id = false")
    url = gateway(ReferenceEngine, dialect=dialect)
    assert_same(connected, url, list(worked_requests("c2-2020")))


def test_made_up_terms_never_reach_the_debit_credit_check(gateway, connected, dialect_file):
    url = gateway(ReferenceEngine, dialect=dialect_file("own_tags.series_id = false"))
    legs = [{"series": "A", "side": "buy"}, {"series": "B", "side": "sell"}]
    spread = order("x", "buy", 1, "-5", series=None) | {"legs": legs}
    _, reply = connected(url).exchange([RESET | {"rulebook": "cboe-2020"}, spread])
    assert "made-up terms" in reply.unsupported


@pytest.mark.parametrize("dialect", ["cboe", "ordermatch"])
@pytest.mark.parametrize("side", [True, False])
def test_plain_trading_in_two_series(gateway, connected, dialect, side):
    case = [
        RESET,
        {"op": "cancel", "id": "never sent"},
        order("a", "sell", 4, "1.00"),
        order("b", "sell", 4, "0.90", series="B"),
        order("c", "buy", 6, "1.05"),
        {"op": "cancel", "id": "a"},
        {"op": "cancel", "id": "c"},
    ]
    assert_same(connected, gateway(ReferenceEngine, side, dialect), case * 2)


class Canned:
    def __init__(self, answer):
        self.answer = answer

    def handle(self, request):
        return self.answer(request["id"]) if request["op"] == "order" else {"events": []}


@pytest.mark.parametrize(
    "events",
    [
        lambda _: [],
        lambda x: [{"event": "fill", "id": x, "price": "1.0000001", "qty": 0}],
        lambda x: [
            {"event": "fill", "id": x, "price": "-1", "qty": 99},
            {"event": "hold", "id": x},
        ],
        lambda x: [{"event": "cancel", "id": x}, {"event": "rest", "id": x, "price": "7"}],
    ],
)
def test_a_wrong_engine_is_not_repaired(gateway, connected, events):
    url = gateway(lambda: Canned(lambda x: {"events": events(x)}))
    _, reply = connected(url).exchange([RESET, order("x", "buy", 1, "1")])
    assert msgspec.json.decode(msgspec.json.encode(reply.events)) == events("x")


@pytest.mark.parametrize(
    ("answer", "field", "text"),
    [
        (lambda _: {"error": "a\x01b"}, "error", "a\\x01b"),
        (lambda _: {"unsupported": "no stops"}, "unsupported", "no stops"),
        (lambda _: 1 / 0, "error", "ZeroDivisionError"),
        (lambda x: {"events": [{"event": "rest", "id": x, "price": 1.5}]}, "error", "wrong shape"),
    ],
)
def test_an_engines_refusal_or_crash_is_passed_on(gateway, connected, answer, field, text):
    requests = [RESET, order("x", "buy", 1, "1"), RESET]
    _, reply, after = connected(gateway(lambda: Canned(answer))).exchange(requests)
    assert text in getattr(reply, field)
    assert after.events == []


def test_a_side_channel_serves_one_session_at_a_time(gateway, connected, monkeypatch):
    url = gateway(ReferenceEngine)
    [alone] = connected(f"tcp://{parse_target(url).side}").exchange([RESET])
    assert "log on over FIX" in alone.error
    first = connected(url)
    monkeypatch.setattr(acceptor, "_TURN_WAIT_S", 0)
    with pytest.raises(EngineError, match="another session is logged on"):
        connect(url, 30)
    monkeypatch.setattr(acceptor, "_TURN_WAIT_S", 300)
    first.close()
    assert next(connected(url).exchange([RESET])).events == []


def test_bad_parameters_are_refused_before_listening(gateway):
    with pytest.raises(BadInput, match="periods is 9"):
        gateway(ReferenceEngine, side=False, rulebook="c2-2020", config={"periods": 9})
