import pytest

from bookproof.adapters.fix.dialect import load_dialect
from bookproof.adapters.fix.target import Address, format_target, parse_address, parse_target
from bookproof.spec.errors import BadInput


def test_a_vendor_overrides_only_what_differs(dialect_file):
    dialect = load_dialect(dialect_file('[tags]\nbuffer = 7001\n[values.side]\nsell = "5"'))
    assert (dialect.tags["buffer"], dialect.tags["routing"]) == (7001, 9303)
    assert dialect.codes["side"] == {"buy": "1", "sell": "5"}
    assert load_dialect().tags["buffer"] == 6253


def test_a_file_can_extend_ordermatch_and_turn_a_tag_back_on(dialect_file):
    dialect = load_dialect(dialect_file('extends = "ordermatch"\ntags.stop = 99'))
    assert dialect.gateway.plain_symbols
    assert "stop" in dialect.tags
    assert "routing" not in dialect.tags


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows(tmp_path, encoding):
    path = tmp_path / "d.toml"
    path.write_bytes("format = 1\r\n[tags]\r\nbuffer = 7001\r\n".encode(encoding))
    assert load_dialect(str(path)).tags["buffer"] == 7001


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[tags]\nbufer = 1", "unknown key 'tags.bufer'; did you mean 'buffer'"),
        ("[tag]\nbuffer = 1", "did you mean 'tags'"),
        ("[tags]\nzzz = 1", "the keys there are client_id"),
        ("[extra.ordr]\n1 = 'x'", "did you mean 'order'"),
        ("tags = 5", "`tags` must be a table"),
        ("tags.buffer = '6253'", "must be a number above zero, or false"),
        ("tags.buffer = true", "must be a number above zero, or false"),
        ("tags.buffer = 44", "44 is used by both `price` and `buffer`"),
        ("tags.buffer = 34", "34 is used by both the session layer and `buffer`"),
        ("tags.price = false", "`tags.price` cannot be false"),
        ("messages.cancel = 'A'", "used by both the session layer and `cancel`"),
        ("values.side.buy = 1", "`values.side.buy` must be printable text"),
        ("values.side.buy = '2'", "used by both `buy` and `sell`"),
        ("values.routing_book.book = 'BB'", "is one letter"),
        ("extra.order.account = 'x'", "must be a tag number"),
        ("extra.order.44 = 'x'", "the kit fills in itself"),
        ('extra.logon.553 = "a\\u0001b"', "must be printable text"),
        ("session.heartbeat_s = 0", "heartbeat_s"),
        ("gateway.features = ['stops']", "did you mean 'stop'"),
        ("gateway.rulebooks = ['c2']", "there is no rulebook 'c2'"),
        ("extends = 'nyse'", "`extends` is 'nyse'"),
        ("[tags", "at end of document|line 2"),
        ("x = " + "[" * 5000, "nested too deeply|levels"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_named_with_its_cause(dialect_file, text, complaint):
    with pytest.raises(BadInput, match=complaint) as caught:
        load_dialect(dialect_file(text))
    assert "vendor dialect.toml" in str(caught.value)


@pytest.mark.parametrize("text", ["", "format = 2", "format = true"])
def test_the_format_is_required(tmp_path, text):
    (tmp_path / "d.toml").write_text(text)
    with pytest.raises(BadInput, match="this kit reads `format = 1`"):
        load_dialect(str(tmp_path / "d.toml"))


def test_an_address_overrides_its_dialect(dialect_file):
    options = {"dialect": dialect_file("gateway.settle_ms = 7"), "sender": "A&B+", "features": ""}
    target = parse_target(format_target(Address("::1", 9), options))
    assert (target.gateway, target.side) == (("::1", 9), None)
    assert (target.dialect.session.sender, target.dialect.session.target) == ("A&B+", "ENGINE")
    assert (target.dialect.gateway.features, target.dialect.gateway.settle_ms) == ((), 7)


@pytest.mark.parametrize(
    ("url", "complaint"),
    [
        ("fix:host:1", "not of the form fix://HOST:PORT"),
        ("fix://host", "HOST:PORT"),
        ("fix://host:0", "from 1 to 65535"),
        ("fix://host:70000", "from 1 to 65535"),
        ("fix://host:1/path", "HOST:PORT"),
        ("fix://host:1?sendr=x", "did you mean 'sender'"),
        ("fix://host:1?sender=x&sender=y", "twice"),
        ("fix://host:1?sender", "no value for `sender`"),
        ("fix://host:1?sender=a%01b", "printable ASCII"),
        ("fix://host:1?side=host:2", "not of the form tcp://HOST:PORT"),
        ("fix://host:1?side=tcp://host:2&features=ioc", "only for a gateway with no side channel"),
        ("fix://host:1?tolerance_ms=0", "from 1 to 60000"),
        ("fix://host:1?settle_ms=1.5", "whole number"),
        ("fix://host:1?features=iok", "did you mean 'ioc'"),
        ("fix://host:1?rulebooks=,", "at least one"),
        ("fix://host:1?dialect=cobe", "did you mean 'cboe'"),
        ("fix://host:1?dialect=absent/d.toml", "no such file"),
    ],
)
def test_a_bad_address(url, complaint):
    with pytest.raises(BadInput, match=complaint):
        parse_target(url)


@pytest.mark.parametrize("text", ["0", ":0", "127.0.0.1:0"])
def test_listening_is_on_loopback_by_default(text):
    assert parse_address(text, listening=True) == ("127.0.0.1", 0)
