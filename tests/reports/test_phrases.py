import pytest
from support.results import MARKUP

from bookproof.reports.phrases import describe_settings
from bookproof.reports.story import describe_events, describe_request
from bookproof.spec.replies import Event

ORDER = {"op": "order", "id": "b1", "side": "buy", "qty": 10}
SIMPLE = ORDER | {"series": "A"}
LEGS = [{"series": "A", "side": "buy", "delta": "0.4"}, {"series": "B", "side": "sell", "ratio": 2}]
CALL = {"id": "A", "type": "call", "strike": "100", "expiry": "2020-12-18", "settlement": "am"}


@pytest.mark.parametrize(
    ("wire", "words"),
    [
        (SIMPLE | {"price": "1.5", "tif": "ioc"}, "buy 10 A at 1.50, IOC (b1)"),
        (SIMPLE | {"stop": "2", "tif": "close"}, "buy 10 A at market, stop 2.00, on close (b1)"),
        (
            SIMPLE | {"price": "1", "capacity": "M", "bulk": True, "appointed": True},
            "buy 10 A at 1.00, Market-Maker, bulk message, appointed (b1)",
        ),
        (
            ORDER | {"legs": LEGS, "price": "0", "route": "aim", "dac": {"reference": "99"}},
            "buy 10 [buy 1 A delta 0.40, sell 2 B] at 0.00, to AIM, DAC reference 99.00 (b1)",
        ),
        (
            {"op": "reset", "rulebook": "core", "series": [CALL, {"id": "B"}], "state": "queuing"},
            "start core with series A (2020-12-18 100.00 call AM-settled), B, queuing",
        ),
        ({"op": "hello"}, "ask the engine who it is"),
        ({"op": "cancel", "id": "b1"}, "cancel b1"),
        ({"op": "away", "series": "A", "offer": "1.2"}, "away market in A: no bid, 1.20 offered"),
        ({"op": "last_sale", "series": "A", "price": "1"}, "A trades away at 1.00"),
        ({"op": "advance", "ms": 2999}, "wait 2,999 ms"),
        ({"op": "open", "force": True}, "force the opening"),
        ({"op": "halt", "regulatory": False}, "halt trading, non-regulatory"),
        ({"op": "end_session", "next": "gth"}, "end the session and queue for GTH"),
        ({"op": "underlying", "price": "99"}, "the underlying is at 99.00"),
        (
            {"op": "execute", "id": "d", "qty": 2, "prices": ["1", "2"], "reference": "99"},
            "the auction executes 2 of d at 1.00 / 2.00, reference 99.00",
        ),
        ({"op": "close", "price": "101"}, "the underlying closes at 101.00"),
        ({"op": "dance"}, '{"op": "dance"}'),
    ],
)
def test_requests(wire, words):
    assert describe_request(wire) == words


@pytest.mark.parametrize(
    ("events", "words"),
    [
        ([], "nothing"),
        (
            [Event("fill", "b", price="1.00", qty=4), Event("rest", "b", price="1.10")],
            "b fills 4 at 1.00; b rests at 1.10",
        ),
        ([Event("cancel", "b"), Event("reject", "s")], "b is cancelled; s is rejected"),
        ([Event("hold", "b")], "b is held, not displayed"),
        ([Event("auction", "b", price="-0.05")], "b starts a COA at -0.05"),
        ([Event("open", series="A")], "A opens with no trade"),
        ([Event("adjust", "d", prices=("1.40", "2.00"))], "d is adjusted to 1.40 / 2.00"),
    ],
)
def test_events(events, words):
    assert describe_events(events) == words


def test_a_flood_of_events_is_cut_and_counted():
    assert describe_events([Event("cancel", "b")] * 1040).endswith("cancelled; and 1,000 more")


def test_settings():
    buffer = [{"from": "0.00", "value": "0.10"}, {"from": "5.01", "value": "0.20"}]
    config = {"buffer": buffer, "customer_priority": False, "unset": None, "w": {"min": "5"}}
    assert (
        describe_settings(config) == "buffer 0.10, 0.20 from 5.01; customer_priority off; w min 5"
    )


def test_control_characters_are_spelt_out():
    for words in (
        describe_request(SIMPLE | {"id": MARKUP}),
        describe_events([Event("hold", MARKUP)]),
    ):
        assert words.isprintable()
        assert r"\x1b[2J" in words
