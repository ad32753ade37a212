"""The framing reader and the session layer, with no sockets and a clock that the test moves."""

from contextlib import suppress

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from bookproof.adapters.fix import session as session_module
from bookproof.adapters.fix.dialect import load_dialect
from bookproof.adapters.fix.message import MAX_BODY_BYTES, FixError, MessageReader, encode
from bookproof.adapters.fix.session import Session

DIALECT = load_dialect()
# Its length and checksum were worked out apart from the code under test.
HEARTBEAT = b"8=FIX.4.2\x019=5\x0135=0\x0110=161\x01"
fuzz = settings(max_examples=300, deadline=None, database=None)


def framed(body):
    head = b"8=FIX.4.2\x019=%d\x01%s" % (len(body), body)
    return head + b"10=%03d\x01" % (sum(head) % 256)


def from_kit(kind, seq, *body):
    header = [(8, "FIX.4.2"), (35, kind), (49, "BOOKPROOF"), (56, "ENGINE"), (34, seq)]
    return encode([(tag, str(value)) for tag, value in (*header, *body)])


def take(session):
    data = bytes(session.outbox)
    session.outbox.clear()
    return data


def sent(session):
    return list(MessageReader().feed(take(session)))


def logged_on(clock=lambda: 0.0):
    kit, gateway = Session(DIALECT, clock), Session(DIALECT, clock)
    kit.log_on()
    list(gateway.receive(take(kit)))
    gateway.log_on()
    list(kit.receive(take(gateway)))
    assert kit.state == gateway.state == "active"
    return kit, gateway


def test_raw_data_may_hold_the_separator():
    [message] = MessageReader().feed(framed(b"35=0\x0195=8\x0196=a\x0110=1\x01b\x0158=x\x01"))
    assert (message.get(96), message.get(58)) == ("a\x0110=1\x01b", "x")


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (HEARTBEAT.replace(b"161", b"162"), r"CheckSum \(10\) 162, not 161"),
        (HEARTBEAT.replace(b"9=5", b"9=4"), "wrong BodyLength"),
        (HEARTBEAT.replace(b"9=5", b"9=6") + HEARTBEAT, "wrong BodyLength"),
        (b'{"seq":1}\n', "does not begin with BeginString"),
        (b"8=FIX.4.2\x0135=0\x01", "does not begin with BeginString"),
        (b"8=FIX" + b"4" * 40, "does not begin with BeginString"),
        (b"8=FIX.4.2\x019=%d\x01" % (MAX_BODY_BYTES + 1), "longer than the limit of 64 KiB"),
        (framed(b"35=0\x01x=1\x01"), "TAG=VALUE"),
        (framed(b"35=0\x0158=\x01"), "TAG=VALUE"),
        (framed(b"35=0\x0110=1\x0158=x\x01"), "misplaced"),
        (framed(b"35=0\x0195=999\x0196=a\x01"), "TAG=VALUE"),
        (framed(b"58=\x1b[2J\x0135=0\x01"), r"third field.*\\x1b"),
    ],
)
def test_a_garbled_message_is_diagnosed(data, complaint):
    with pytest.raises(FixError, match=complaint):
        list(MessageReader().feed(data))


@seed(1)
@fuzz
@given(st.lists(st.text(min_size=1).filter(str.isprintable), max_size=5), st.integers(1, 50))
def test_messages_survive_any_cutting_of_the_stream(texts, size):
    stream = b"".join(encode([(8, "FIX.4.2"), (35, "0"), (58, text)]) for text in texts)
    reader = MessageReader()
    chunks = [stream[start : start + size] for start in range(0, len(stream), size)]
    assert [message.get(58) for chunk in chunks for message in reader.feed(chunk)] == texts
    assert not reader.unfinished


@seed(2)
@fuzz
@given(st.data())
def test_no_message_with_a_changed_byte_is_accepted(data):
    frame = bytearray(from_kit("D", 2, (11, "x"), (44, "1.05")))
    frame[data.draw(st.integers(0, len(frame) - 1))] ^= data.draw(st.integers(1, 255))
    accepted = []
    with suppress(FixError):
        accepted += MessageReader().feed(bytes(frame))
    assert not accepted


values = st.sampled_from(["0", "1", "2", "3", "9", "Y", "-1", "9" * 30, "²", "x"])
session_fields = st.tuples(st.sampled_from([7, 16, 36, 43, 95, 96, 108, 112, 123]), values)
well_framed = st.builds(
    lambda kind, seq, body: from_kit(kind, seq, *body),
    st.sampled_from("012344AD"),
    st.integers(0, 7),
    st.lists(session_fields, max_size=4),
)
odd_fields = st.lists(st.sampled_from([b"35", b"=", b"\x01", b"10", b"95", b"96", b"-", b"\xff"]))
noise = st.binary(max_size=40) | odd_fields.map(lambda parts: framed(b"".join(parts) + b"\x01"))


@seed(3)
@fuzz
@given(st.lists(well_framed, max_size=12), noise)
def test_any_input_is_delivered_in_order_or_ends_the_session_with_a_logout(chunks, tail):
    _, gateway = logged_on()
    delivered = []
    try:
        for chunk in (*chunks, tail):
            delivered += [message.number(34) for message in gateway.receive(chunk)]
    except FixError as error:
        assert error.diagnosis.isprintable()
        assert (gateway.state, sent(gateway)[-1].type) == ("ended", "5")
    assert delivered == sorted(set(delivered))


@seed(4)
@fuzz
@given(st.lists(st.tuples(st.booleans(), st.sampled_from("D0"), st.booleans()), max_size=20))
def test_lost_messages_are_recovered_once_each_and_in_order(story):
    ends = logged_on()
    due, got, in_flight = ([], []), ([], []), [b"", b""]
    for number, (who, kind, lost) in enumerate([*story, (0, "D", False), (1, "D", False)]):
        ends[who].send(kind, [(58, str(number))])
        data = take(ends[who])
        in_flight[who] += b"" if lost else data
        if kind == "D":
            due[who].append(str(number))
    while any(in_flight):
        for who in (0, 1):
            got[who].extend(
                m.get(58) for m in ends[1 - who].receive(in_flight[who]) if m.type == "D"
            )
        in_flight = [take(end) for end in ends]
    assert got == due


def test_a_resend_repeats_orders_and_fills_over_the_rest():
    kit, _ = logged_on()
    for kind in "0D00":
        kit.send(kind, [])
    original = sent(kit)[1]
    request = [(8, "FIX.4.2"), (35, "2"), (49, "ENGINE"), (56, "BOOKPROOF"), (34, "2")]
    list(kit.receive(encode([*request, (7, "1"), (16, "0")])))
    again = sent(kit)
    assert [(m.type, m.get(34), m.get(36), m.get(43)) for m in again] == [
        ("4", "1", "3", "Y"),
        ("D", "3", None, "Y"),
        ("4", "4", "6", "Y"),
    ]
    assert again[1].get(122) == original.get(52)


def test_a_duplicate_is_dropped_only_if_it_says_that_it_may_be_one():
    _, gateway = logged_on()
    assert len(list(gateway.receive(from_kit("D", 2) + from_kit("D", 2, (43, "Y"))))) == 1
    with pytest.raises(FixError, match="went back to 2 where 3 was due"):
        list(gateway.receive(from_kit("D", 2)))


def test_a_sequence_reset_moves_forwards_only():
    _, gateway = logged_on()
    stream = from_kit("4", 1, (36, 9)) + from_kit("4", 1, (36, 5)) + from_kit("D", 9)
    assert [message.get(34) for message in gateway.receive(stream)] == ["9"]
    assert [(m.type, m.get(58)) for m in sent(gateway)] == [
        ("3", "NewSeqNo (36) must be at least 9")
    ]


def test_a_logon_ahead_of_sequence_is_answered_before_the_gap_is_asked_for():
    gateway = Session(DIALECT)
    assert len(list(gateway.receive(from_kit("A", 4, (108, 30))))) == 1
    gateway.log_on()
    assert [(m.type, m.get(7), m.get(16)) for m in sent(gateway)] == [
        ("A", None, None),
        ("2", "1", "3"),
    ]


def test_what_waits_behind_a_gap_is_bounded(monkeypatch):
    monkeypatch.setattr(session_module, "MAX_KEPT", 3)
    _, gateway = logged_on()
    with pytest.raises(FixError, match="message 2 is still missing after 3 more"):
        list(gateway.receive(b"".join(from_kit("D", seq) for seq in range(3, 8))))


def test_silence_draws_a_heartbeat_then_a_test_request_then_the_end():
    now = 0.0
    kit, _ = logged_on(lambda: now)
    said = []
    for now in (29.0, 30.0, 37.0, 60.0):  # noqa: B007
        kit.tick()
        said.append([message.type for message in sent(kit)])
    assert said == [[], ["0"], ["1"], []]
    now = 74.0
    with pytest.raises(FixError, match="even after a TestRequest"):
        kit.tick()


def test_a_logout_is_answered():
    kit, gateway = logged_on()
    kit.log_out("done")
    with pytest.raises(FixError, match="logged out: done"):
        list(gateway.receive(take(kit)))
    assert not list(kit.receive(take(gateway)))
    assert kit.state == gateway.state == "ended"


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (from_kit("D", 1), "first FIX message is not a Logon"),
        (from_kit("A", 1), "HeartBtInt"),
        (from_kit("A", "x", (108, 30)), "MsgSeqNum"),
        (encode([(8, "FIX.4.4"), (35, "A"), (34, "1")]), r"BeginString \(8\) is not 'FIX.4.2'"),
        (encode([(8, "FIX.4.2"), (35, "A"), (34, "1")]), "SenderCompID"),
    ],
)
def test_a_bad_logon(data, complaint):
    with pytest.raises(FixError, match=complaint):
        list(Session(DIALECT).receive(data))


def test_raw_data_with_a_negative_or_huge_length_is_survived():
    [message] = MessageReader().feed(framed(b"35=0\x0195=-5\x0196=a\x01"))
    assert message.get(96) == "a"
    with pytest.raises(FixError, match="TAG=VALUE"):
        list(MessageReader().feed(framed(b"35=0\x0195=" + b"9" * 5000 + b"\x0196=a\x01")))
