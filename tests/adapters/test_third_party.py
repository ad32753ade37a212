"""Each built-in adapter against its real engine: it reports what the engine does, faults too."""

import random
from contextlib import closing

import pytest
from support.zoo_requests import HELLO, PATIENT_S, RESET, cancel, order, told
from support.zoo_third_party import require

from bookproof.adapters.connect import connect
from bookproof.adapters.connection import EngineError
from bookproof.adapters.doctor import diagnose
from bookproof.adapters.third_party import builtin

FEATURES = {
    "pyorderbook": [],
    "obook": ["market", "ioc", "fok"],
    "liquibook": ["market", "ioc", "fok", "stop"],
    "nodejs-order-book": ["market", "ioc", "fok", "stop"],
}
every_engine = pytest.mark.parametrize("name", FEATURES)


def play(name, *requests):
    if name is not None:
        require(name)
    with closing(connect(name and f"builtin:{name}", PATIENT_S)) as connection:
        return list(connection.exchange(requests))


@every_engine
def test_it_claims_core_and_its_own_features(name):
    (hello,) = play(name, HELLO)
    assert (hello.engine.name, hello.engine.version) == (name, builtin.VERSIONS[name])
    assert (hello.rulebooks, hello.features) == (["core"], FEATURES[name])


@every_engine
def test_the_doctor_finds_nothing_to_mend(name):
    require(name)
    assert [finding for finding in diagnose(f"builtin:{name}", PATIENT_S) if not finding.ok] == []


@every_engine
def test_what_the_engine_lacks_is_unsupported(name):
    terms = {"market": {"price": None}, "ioc": {"tif": "ioc"}, "fok": {"tif": "fok"}}
    terms |= {"stop": {"stop": "1.00"}, "bulk": {"bulk": True}, "sessions": {"tif": "close"}}
    lacking = [
        *(order(key, "buy", 1, "1.00") | terms[key] for key in terms if key not in FEATURES[name]),
        {"op": "away", "series": "A", "bid": "1.00", "offer": "1.10"},
        {"op": "advance", "ms": 1},
        RESET | {"config": {"allocation": "pro-rata"}},
        RESET | {"config": {"customer_priority": True}},
    ]
    _, *replies = play(name, RESET, *lacking)
    assert all(reply.unsupported.startswith(f"{name} has no support") for reply in replies)


def random_stories(features):
    """Two series, with every kind of order in `features` except stops, which have faults."""
    rng = random.Random(1)
    for _ in range(60):
        yield RESET | {"series": [{"id": "A"}, {"id": "B"}]}
        for number in range(25):
            if number and rng.random() < 0.2:
                yield cancel(f"o{rng.randrange(number)}")
                continue
            kind = rng.choice(["day", "day", "gtc", "gtd", *sorted(set(features) - {"stop"})])
            terms = {} if kind == "market" else {"price": f"1.0{rng.randrange(5)}", "tif": kind}
            side, series = rng.choice(["buy", "sell"]), rng.choice("AAAB")
            yield order(f"o{number}", side, rng.randint(1, 9), series=series, **terms)


@every_engine
def test_plain_matching_agrees_with_the_reference(name):
    def outcomes(replies):
        return [sorted(text.replace("reject", "cancel") for text in told(r)) for r in replies]

    requests = list(random_stories(FEATURES[name]))
    assert outcomes(play(name, *requests)) == outcomes(play(None, *requests))


LAST_TRADE = [RESET, order("s0", "sell", 1, "1.00"), order("b0", "buy", 1, "1.00")]


@pytest.mark.parametrize("name", ["liquibook", "nodejs-order-book"])
def test_a_stops_trades_are_its_own(name):
    *_, held, triggered = play(
        name,
        *LAST_TRADE,
        order("s1", "sell", 3, "1.02"),
        order("stop", "buy", 5, "1.05", stop="1.02"),
        order("b1", "buy", 1, "1.02"),
    )
    assert told(held) == ["hold stop"]
    assert told(triggered) == [
        "fill b1 1 1.02",
        "fill s1 1 1.02",
        "fill s1 2 1.02",
        "fill stop 2 1.02",
        "rest stop 1.05",
    ]


def test_liquibooks_missed_stop_is_not_repaired():
    *_, trade = play(
        "liquibook",
        *LAST_TRADE,
        order("s1", "sell", 10, "1.03"),
        order("near", "buy", 2, "1.10", stop="1.02"),
        order("far", "buy", 2, "1.10", stop="1.08"),
        order("b1", "buy", 1, "1.03"),
    )
    assert told(trade) == ["fill b1 1 1.03", "fill s1 1 1.03"]


def test_nodejs_order_books_faults_are_not_repaired():
    *_, cancelled, ioc = play(
        "nodejs-order-book",
        *LAST_TRADE,
        order("s1", "sell", 1, "1.01"),
        order("s2", "sell", 5, "1.05"),
        order("stop", "buy", 2, "1.05", stop="1.01"),
        cancel("stop"),
        order("ioc", "buy", 3, "1.01", tif="ioc"),
    )
    assert told(cancelled) == []
    assert {"fill stop 2 1.05", "rest ioc 1.01"} <= set(told(ioc))


def test_a_missing_engine_says_what_to_install(monkeypatch):
    monkeypatch.setattr(builtin, "find_spec", lambda _: None)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(EngineError, match=r"pip install obook==0\.1\.0"):
        connect("builtin:obook", PATIENT_S)
    with pytest.raises(EngineError, match=r"npm install nodejs-order-book@10\.1\.1"):
        connect("builtin:nodejs-order-book", PATIENT_S)
