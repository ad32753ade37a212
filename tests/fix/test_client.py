"""The kit against gateways that follow a script, well or badly."""

import socket
import threading

import pytest

from bookproof.adapters.connect import connect
from bookproof.adapters.connection import EngineError
from bookproof.adapters.fix import initiator

RESET = {"op": "reset", "rulebook": "core", "series": [{"id": "A"}]}
BUY = {"op": "order", "id": "b", "series": "A", "side": "buy", "qty": 5, "price": "1.50"}
CANCEL = {"op": "cancel", "id": "b"}
RESTS = ("rest", "b", "1.50", None)


def reports(*bodies):
    def answer(gateway, message):
        for body in bodies:
            gateway.say("8", f"11={message.get(11)}|{body}")

    return answer


def cancelled(gateway, message):
    gateway.say("8", f"11={message.get(11)}|41={message.get(41)}|150=4")


def events(reply):
    return [(event.event, event.id, event.price, event.qty) for event in reply.events]


@pytest.mark.parametrize(
    ("changes", "bodies", "expected"),
    [
        ({}, ["150=A", "150=0"], [RESTS]),
        ({}, ["150=0", "150=2|31=1|32=5.0"], [("fill", "b", "1", 5)]),
        ({}, ["150=0", "150=1|31=1|32=2"], [("fill", "b", "1", 2), RESTS]),
        ({}, ["150=0|44=1.50", "150=D|44=1.10"], [("rest", "b", "1.10", None)]),
        ({}, ["150=0", "150=C"], [("cancel", "b", None, None)]),
        ({}, ["150=8|103=0"], [("reject", "b", None, None)]),
        ({"stop": "1.40"}, ["150=0"], [("hold", "b", None, None)]),
        ({"price": None}, ["150=0"], [("hold", "b", None, None)]),
        ({}, ["150=0|8911=A|44=1.2"], [("auction", "b", "1.2", None)]),
        ({}, ["150=0", "150=2|442=2|31=9|32=5", "150=2|20=3|31=9|32=5"], [RESTS]),
        ({}, ["150=2|17=e|31=1|32=5", "97=Y|150=2|17=e|31=1|32=5"], [("fill", "b", "1", 5)]),
    ],
)
def test_reports_become_events(scripted, connected, changes, bodies, expected):
    gateway = scripted({"D": reports(*bodies)})
    _, reply = connected(gateway.url).exchange([RESET, BUY | changes])
    assert (reply.seq, events(reply)) == (2, expected)


def test_each_case_is_fresh_and_cancels_what_the_last_one_left(scripted, connected):
    orders = []
    for _ in range(2):
        gateway = scripted({"D": reports("150=0"), "F": cancelled})
        connection = connected(gateway.url)
        replies = list(connection.exchange([RESET, BUY, RESET, BUY]))
        assert [events(reply) for reply in replies] == [[], [RESTS], [], [RESTS]]
        connection.close()
        gateway.thread.join()
        assert [m.type for m in gateway.received if m.type != "1"] == [*"ADFDF5"]
        assert [m.get(41) for m in gateway.of_type("F")] == [
            m.get(11) for m in gateway.of_type("D")
        ]
        orders += gateway.of_type("D")
    assert len({m.get(11) for m in orders}) == len({m.get(55) for m in orders}) == 4


def test_with_no_side_channel_the_reach_and_claims_are_stated(scripted, connected):
    connection = connected(scripted({}).url + "?tolerance_ms=7&rulebooks=c2-2020&features=ioc")
    assert connection.reach.ops == {"hello", "reset", "order", "cancel", "advance"}
    assert (connection.reach.configurable, connection.reach.tolerance_ms) == (False, 7)
    requests = [{"op": "hello"}, {"op": "halt"}, RESET | {"state": "queuing"}, BUY | {"qty": 0}]
    hello, halt, queuing, empty = connection.exchange(requests)
    assert (hello.rulebooks, hello.features) == (["c2-2020"], ["ioc"])
    assert "no side channel" in halt.unsupported
    assert "no side channel" in queuing.unsupported
    assert "qty" in empty.error


def test_a_lost_report_is_asked_for_again_and_stays_in_its_step(scripted, connected):
    def lose(gateway, message):
        gateway.seq += 1

    def resend(gateway, message):
        client_id = gateway.of_type("D")[0].get(11)
        gateway.say("8", f"43=Y|11={client_id}|150=0", seq=message.number(7))

    _, reply = connected(scripted({"D": lose, "2": resend}).url).exchange([RESET, BUY])
    assert events(reply) == [RESTS]


def test_a_lost_heartbeat_does_not_stall_the_step(scripted, connected):
    def lose_the_first(gateway, message):
        if len(gateway.of_type("1")) == 1:
            gateway.seq += 1
        else:
            gateway.plainly(message)

    def fill_gap(gateway, message):
        gateway.say("4", f"43=Y|123=Y|36={gateway.seq + 1}", seq=message.number(7))

    gateway = scripted({"D": reports("150=0"), "1": lose_the_first, "2": fill_gap})
    _, reply = connected(gateway.url).exchange([RESET, BUY])
    assert events(reply) == [RESTS]


def test_reports_that_lag_need_settle_ms(scripted, connected):
    def heartbeat_first(gateway, message):
        gateway.plainly(message)
        if len(gateway.of_type("1")) == 1:
            threading.Timer(0.2, reports("150=0"), (gateway, gateway.of_type("D")[0])).start()

    url = scripted({"1": heartbeat_first}).url + "?settle_ms=1"
    _, reply = connected(url).exchange([RESET, BUY])
    assert events(reply) == [RESTS]
    with pytest.raises(EngineError, match="set `settle_ms`"):
        list(connected(scripted({}).url).exchange([RESET, BUY]))


def test_an_idle_kit_answers_a_test_request(scripted, connected):
    answered = threading.Event()
    gateway = scripted({"0": lambda _, message: message.get(112) == "hi" and answered.set()})
    connected(gateway.url)
    gateway.say("1", "112=hi")
    assert answered.wait(60)


@pytest.mark.parametrize(
    ("kind", "body", "field", "text"),
    [
        ("3", "371=9303|58=bad\x1b", "error", "refused the FIX message (tag 9303): bad\\x1b"),
        ("j", "380=2|58=no such series", "error", "no such series"),
        ("j", "380=3|58=not here", "unsupported", "not here"),
    ],
)
def test_a_refused_message_is_never_a_rejection(scripted, connected, kind, body, field, text):
    gateway = scripted({"D": lambda gateway, m: gateway.say(kind, f"45={m.get(34)}|{body}")})
    _, reply = connected(gateway.url).exchange([RESET, BUY])
    assert reply.events is None
    assert text in getattr(reply, field)


def test_an_order_that_the_kit_never_sent_is_passed_on(scripted, connected):
    def answer(gateway, message):
        gateway.say("8", "11=stranger|150=4")
        gateway.say("8", "11=BPABCDEFGHIJKL1|150=4")
        reports("150=0")(gateway, message)

    _, reply = connected(scripted({"D": answer}).url).exchange([RESET, BUY])
    assert events(reply) == [("cancel", "ClOrdID stranger", None, None), RESTS]


def flood(gateway, message):
    while True:
        gateway.say("B", "58=news")


@pytest.mark.parametrize(
    ("script", "diagnosis"),
    [
        ({"D": reports("150=2|31=NaN|32=1")}, r"`last_price` \(tag 31\) is not a decimal.*31=NaN"),
        ({"D": reports("150=2|31=1|32=1.5")}, "not a whole number"),
        ({"D": reports("150=D")}, r"`price` \(tag 44\) is missing"),
        ({"D": reports("150=F")}, "'F', which the dialect does not list"),
        ({"D": reports("150=2|20=1")}, "takes back an execution"),
        ({"D": reports("150=8|103=1")}, "`unknown_symbol`, a fault in the set-up"),
        ({"D": lambda g, _: g.say("5", "58=bye")}, "logged out: bye"),
        ({"D": lambda g, _: g.say("0", seq=1)}, "went back to 1"),
        ({"D": lambda g, _: g.say("3", "45=1")}, "refused a message of an earlier step"),
        ({"D": lambda g, _: g.socket.sendall(b"Segmentation fault")}, "BeginString.*Segmentation"),
        ({"D": lambda g, _: g.socket.shutdown(socket.SHUT_RDWR)}, "closed the FIX connection"),
        ({"D": flood}, "over 50 FIX messages came in one step"),
        ({"D": reports("150=0")}, r"request 3 \(`cancel`\).*`silent_on_unknown_cancel`"),
    ],
)
def test_a_broken_gateway_is_diagnosed(scripted, connected, monkeypatch, script, diagnosis):
    monkeypatch.setattr(initiator, "MAX_MESSAGES_A_STEP", 50)
    connection = connected(scripted(script).url)
    replies = connection.exchange([RESET, BUY, CANCEL])
    assert next(replies).events == []
    with pytest.raises(EngineError, match=diagnosis):
        list(replies)
    with pytest.raises(EngineError, match="is closed"):
        connection.exchange([RESET])


@pytest.fixture
def time_runs_after(monkeypatch):
    """Stops the kit's clock until a gateway has handled a type of message."""

    def patch(gateway, kind):
        now = 0.0

        def clock():
            nonlocal now
            now += 0.05 * (kind in gateway.handled)
            return now

        monkeypatch.setattr(initiator, "monotonic", clock)
        monkeypatch.setattr(initiator, "_KEEP_ALIVE_S", 0.01)
        return gateway.url

    return patch


@pytest.mark.parametrize(
    ("script", "diagnosis"),
    [
        ({"1": lambda *_: None}, "did not answer a TestRequest within 1 s"),
        ({"D": lambda g, _: setattr(g, "seq", 9)}, "skipped message 2"),
        ({"D": lambda g, _: g.socket.sendall(b"8=FIX.4.2\x019=9999\x01")}, "shorter than its"),
    ],
)
def test_a_silent_gateway_times_out(scripted, connected, time_runs_after, script, diagnosis):
    connection = connected(time_runs_after(scripted(script), "1"), timeout=1)
    with pytest.raises(EngineError, match=diagnosis):
        list(connection.exchange([RESET, BUY]))


@pytest.mark.parametrize(
    ("answer", "query", "diagnosis"),
    [
        (lambda g, _: g.say("5", "58=bad password"), "", "refused the Logon: bad password"),
        (lambda g, _: g.socket.shutdown(socket.SHUT_RDWR), "", "closed the FIX connection"),
        (lambda *_: None, "", "did not answer the Logon"),
        (lambda g, m: g.plainly(m), "?target=X", r"SenderCompID \(49\) is not 'X'"),
    ],
)
def test_a_failed_logon_names_the_comp_ids(scripted, time_runs_after, answer, query, diagnosis):
    with pytest.raises(EngineError, match=f"log on as sender 'BOOKPROOF'.*{diagnosis}"):
        connect(time_runs_after(scripted({"A": answer}), "A") + query, 1)


def test_nobody_listening(scripted):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unheard.getsockname()[1]}"
        with pytest.raises(EngineError, match="is the FIX gateway listening"):
            connect(f"fix://{address}", 30)
        with pytest.raises(EngineError, match="on the side channel, could not connect"):
            connect(f"{scripted({}).url}?side=tcp://{address}", 30)


def test_a_dialect_adds_fixed_fields(scripted, connected, dialect_file):
    path = dialect_file('[extra]\nheader.57 = "TEST"\nlogon.553 = "me"\norder = {1="X", 21=false}')
    gateway = scripted({"D": reports("150=0")})
    list(connected(f"{gateway.url}?dialect={path}").exchange([RESET, BUY]))
    shown = [[m.get(tag) for tag in (57, 553, 1, 21)] for m in gateway.received[:2]]
    assert shown == [["TEST", "me", None, None], ["TEST", None, "X", None]]
