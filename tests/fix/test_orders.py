from datetime import date

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from bookproof.adapters.fix.blotter import Blotter
from bookproof.adapters.fix.dialect import load_dialect
from bookproof.adapters.fix.listing import Listing
from bookproof.adapters.fix.message import Message
from bookproof.adapters.fix.orders import read_order, write_order
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.prices import parse_price
from bookproof.spec.requests import Capacity, Dac, Leg, Order, Route, Series, TimeInForce
from bookproof.spec.wire import parse_request

CBOE = load_dialect()
SERIES = (
    Series("A"),
    Series("C", "call", parse_price("100"), date(2021, 3, 5)),
    Series("P", "put", parse_price("97.5"), date(2021, 6, 18), "am", "asian"),
)
LISTING = Listing(CBOE, "KIT", SERIES)
fuzz = settings(max_examples=200, deadline=None, database=None)

prices = st.none() | st.integers(-(10**8), 10**8)
sides = st.sampled_from(["buy", "sell"])
legs = st.builds(Leg, st.sampled_from(["A", "C", "P", "stock"]), sides, st.integers(1, 9), prices)
terms = {
    "id": st.just("x"),
    "side": sides,
    "qty": st.integers(1, 10**6),
    **dict.fromkeys(("price", "stop", "buffer"), prices),
    "tif": st.from_type(TimeInForce),
    "capacity": st.from_type(Capacity),
    "route": st.from_type(Route),
    "dac": st.none() | st.builds(Dac, prices, prices),
    **dict.fromkeys(
        ("bulk", "appointed", "all_sessions", "cancel_on_halt", "complex_only"), st.booleans()
    ),
}
orders = st.builds(Order, series=st.sampled_from("ACP"), **terms) | st.builds(
    Order, legs=st.lists(legs, min_size=1, max_size=4).map(tuple), **terms
)


def as_message(order, listing=LISTING):
    draft = write_order(listing, order, "x")
    return Message([(35, draft.type), *draft.fields])


def order(**fields):
    return parse_request({"op": "order", "id": "x", "side": "buy", "qty": 5, **fields})


def test_the_round_trip_tries_every_field_that_an_order_has():
    assert {*terms, "series", "legs"} == set(Order.__struct_fields__)


@seed(1)
@fuzz
@given(orders)
def test_every_order_survives_the_round_trip(order):
    read, named = read_order(Listing(CBOE, "KIT"), as_message(order))
    assert read == order
    assert set(named) <= {*SERIES, Series("stock")}


def test_the_tags_are_cboes():
    def shown(order):
        return "|".join(f"{tag}={text}" for tag, text in as_message(order).fields if tag != 60)

    single = order(series="C", price="1.5", stop="1.4", tif="gtc", capacity="M", all_sessions=True)
    assert shown(single) == (
        "35=D|11=x|55=KIT|8901=C|202=100.00|167=OPT|200=202103|205=05|201=1|54=1|38=5|40=4|"
        "44=1.50|99=1.40|59=1|47=M|22017=A|9303=B|21=1"
    )
    package = order(
        legs=[{"series": "C", "side": "sell", "ratio": 2, "delta": "0.5"}],
        price="-0.1",
        route="coa",
        complex_only=True,
        buffer="0.2",
        dac={"reference": "99"},
    )
    assert shown(package) == (
        "35=AB|11=x|55=KIT|167=MLEG|54=1|38=5|40=2|44=-0.10|59=0|47=C|9303=DS|6253=0.20|423=D|"
        "22025=99.00|21=1|555=1|654=1|600=KIT|8904=C|612=100.00|608=OC|611=20210305|623=2|624=2|"
        "22024=0.50"
    )


@pytest.mark.parametrize(
    ("fields", "lack"),
    [
        ({"price": None}, "`market`"),
        ({"tif": "ioc"}, "`ioc`"),
        ({"stop": "1"}, "`stop_limit`"),
        ({"bulk": True}, "`bulk`"),
        ({"route": "aim"}, "`route`"),
        ({"route": "coa"}, "`order_state`"),
        ({"complex_only": True}, "`routing`"),
        ({"all_sessions": True}, "`sessions`"),
        ({"dac": {}}, "`price_type`"),
        ({"series": None, "legs": [{"series": "A", "side": "buy"}]}, "`multileg_order`"),
        ({"series": "a\x01b"}, "cannot carry"),
    ],
)
def test_a_field_is_never_dropped(fields, lack):
    listing = Listing(load_dialect("ordermatch"), "KIT")
    with pytest.raises(Unsupported, match=lack):
        as_message(order(**{"series": "A", "price": "1", **fields}), listing)


junk = st.sampled_from(["", "0", "1", "2", "-1", "1.5", "1e9", "NaN", "9" * 50, "D", "x,y", "²"])
tags = st.sampled_from(sorted(CBOE.tags.values()))


@seed(2)
@fuzz
@given(orders, st.dictionaries(tags, junk, max_size=4))
def test_a_damaged_order_is_read_or_refused_with_a_reason(order, damage):
    fields = [(tag, damage.get(tag, text)) for tag, text in as_message(order).fields]
    try:
        read, _ = read_order(LISTING, Message([(tag, text) for tag, text in fields if text]))
    except BadInput as error:
        assert str(error)
    else:
        assert read.qty >= 1


@seed(3)
@fuzz
@given(st.sampled_from(["8", "9", "UCC", "f"]), st.dictionaries(tags, junk, max_size=30))
def test_a_damaged_report_gives_events_or_a_reason(kind, damage):
    blotter = Blotter(LISTING)
    blotter.order(order(series="A", price="1"))
    sound = {35: kind, 11: blotter.client_id("x"), 55: "KIT", 150: "1", 31: "1", 32: "1", 326: "17"}
    try:
        blotter.read(Message([field for field in (sound | damage).items() if field[1]]))
    except ValueError as error:
        assert str(error)
    assert len(blotter.end_step()) <= 1
