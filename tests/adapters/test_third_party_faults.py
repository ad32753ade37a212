"""Each engine's faults, through its own API with no adapter in between.

These pin what the engines do at the pinned versions. Where the API could be misused, a control
shows the engine doing right.
"""

import json
import subprocess

import pytest
from support.zoo_third_party import require


def liquibook_after(*orders):
    """The bids and offers, as `[price, size]`, after these `(side, size, price, stop)`."""
    liquibook = pytest.importorskip("liquibook")
    book = liquibook.liquibook_book_OrderBook()
    # The book does not own its orders, so this list keeps them alive.
    natives = [
        liquibook.SimpleOrder(side == "buy", price, size, stop)
        for side, size, price, stop in orders
    ]
    for native in natives:
        book.add(native, liquibook.oc_no_conditions)
    return {
        name: [[tracker.ptr().price(), tracker.open_qty()] for tracker in side.values()]
        for name, side in (("bids", book.bids()), ("offers", book.asks()))
    }


TRADE_AT_100 = [("sell", 1, 100, 0), ("buy", 1, 100, 0)]


def test_liquibook_misses_a_stop_when_a_higher_one_waits():
    before, trade = [*TRADE_AT_100, ("sell", 10, 103, 0)], ("buy", 1, 103, 0)
    near, far = ("buy", 2, 110, 102), ("buy", 2, 110, 108)
    assert liquibook_after(*before, near, trade)["offers"] == [[103, 7]]
    # The near stop should again have bought 2.
    assert liquibook_after(*before, near, far, trade)["offers"] == [[103, 9]]


def test_liquibook_enters_a_stop_at_once_before_any_trade_or_after_one_beyond_it():
    assert liquibook_after(*TRADE_AT_100, ("buy", 2, 105, 102))["bids"] == []
    assert liquibook_after(("buy", 2, 105, 102))["bids"] == [[105, 2]]
    assert liquibook_after(*TRADE_AT_100, ("buy", 2, 105, 98))["bids"] == [[105, 2]]


def test_liquibook_enters_the_highest_buy_stop_first_whichever_arrived_first():
    before, trade = [*TRADE_AT_100, ("sell", 2, 103, 0)], ("buy", 1, 103, 0)
    low, high = ("buy", 1, 104, 101), ("buy", 1, 105, 102)
    assert liquibook_after(*before, high, low, trade)["bids"] == [[104, 1]]
    assert liquibook_after(*before, low, high, trade)["bids"] == [[104, 1]]


def node_book(script, after_a_trade=True):
    """The bids and offers, as `[price, size]`, after a trade at 100 and then `script`."""
    require("nodejs-order-book")
    program = f"""
        const book = new (require("nodejs-order-book").OrderBook)();
        const limit = (id, side, size, price, timeInForce) =>
          book.limit({{ id, side, size, price, timeInForce }});
        if ({int(after_a_trade)}) {{
          limit("old-offer", "sell", 1, 100);
          limit("old-bid", "buy", 1, 100);
        }}
        {script}
        const [offers, bids] = book.depth();
        console.log(JSON.stringify({{ bids, offers }}));
    """
    run = subprocess.run(["node", "-e", program], capture_output=True, check=True)
    return json.loads(run.stdout)


def test_nodejs_order_book_rests_an_ioc_that_triggers_a_stop():
    offers = 'limit("s1", "sell", 1, 101); limit("s2", "sell", 5, 105);'
    stop = 'book.stopMarket({ id: "stop", side: "buy", size: 2, stopPrice: 101 });'
    ioc = 'limit("ioc", "buy", 3, 101, "IOC");'
    assert node_book(offers + ioc) == {"bids": [], "offers": [[105, 5]]}
    # There should again be no bid.
    assert node_book(offers + stop + ioc) == {"bids": [[101, 2]], "offers": [[105, 3]]}


STOP_LIMIT = """
    limit("far", "sell", 5, 105);
    book.stopLimit({ id: "stop", side: "buy", size: 2, price: 105, stopPrice: 101 });
"""
BUYER_STARTS = 'limit("s1", "sell", 1, 101); limit("b1", "buy", 1, 101);'
SELLER_STARTS = 'limit("b1", "buy", 1, 101); limit("s1", "sell", 1, 101);'
STOP_TRADED = {"bids": [], "offers": [[105, 3]]}
STOP_DID_NOT_TRADE = {"bids": [], "offers": [[105, 5]]}


def test_nodejs_order_book_trades_a_cancelled_stop_limit():
    assert node_book(STOP_LIMIT + 'book.cancel("far");') == {"bids": [], "offers": []}
    assert node_book(STOP_LIMIT + 'book.cancel("stop");' + BUYER_STARTS) == STOP_TRADED


def test_nodejs_order_book_lets_a_buy_stop_ignore_a_trade_that_a_seller_starts():
    assert node_book(STOP_LIMIT + BUYER_STARTS) == STOP_TRADED
    assert node_book(STOP_LIMIT + SELLER_STARTS) == STOP_DID_NOT_TRADE


def test_nodejs_order_book_enters_the_highest_buy_stop_first_whichever_arrived_first():
    offer, trade = 'limit("s1", "sell", 2, 103);', 'limit("b1", "buy", 1, 103);'
    low = 'book.stopLimit({ id: "low", side: "buy", size: 1, price: 104, stopPrice: 101 });'
    high = 'book.stopLimit({ id: "high", side: "buy", size: 1, price: 105, stopPrice: 102 });'
    assert node_book(offer + high + low + trade)["bids"] == [[104, 1]]
    assert node_book(offer + low + high + trade)["bids"] == [[104, 1]]


def test_nodejs_order_book_rejects_a_stop_that_an_earlier_trade_has_passed():
    assert node_book(STOP_LIMIT + BUYER_STARTS) == STOP_TRADED
    passed = STOP_LIMIT.replace("stopPrice: 101", "stopPrice: 98")
    assert node_book(passed + BUYER_STARTS) == STOP_DID_NOT_TRADE


def test_nodejs_order_book_trades_a_cancelled_stop_market_order():
    stop = STOP_LIMIT.replace("stopLimit", "stopMarket").replace("price: 105, ", "")
    assert node_book(stop + 'book.cancel("stop");' + BUYER_STARTS) == STOP_TRADED


def test_nodejs_order_book_rejects_a_sell_stop_before_any_trade_or_with_a_higher_limit():
    script = """
        book.stopLimit({ id: "stop", side: "sell", size: 2, price: 98, stopPrice: 99 });
        limit("b1", "buy", 1, 99); limit("s1", "sell", 1, 99);
    """
    assert node_book(script)["offers"] == [[98, 2]]
    assert node_book(script.replace("98", "120"))["offers"] == []
    assert node_book(script, after_a_trade=False)["offers"] == []


def test_nodejs_order_book_lets_a_cascading_stop_pass_one_that_was_already_triggered():
    script = """
        limit("s1", "sell", 1, 102); limit("s2", "sell", 2, 105);
        book.stopLimit({ id: "first", side: "buy", size: 1, price: 105, stopPrice: 102 });
        book.stopLimit({ id: "second", side: "buy", size: 1, price: 106, stopPrice: 101 });
        book.stopLimit({ id: "cascade", side: "buy", size: 1, price: 107, stopPrice: 104 });
        limit("b1", "buy", 1, 102);
    """
    # The last offer should have gone to the second stop, leaving the bid at 107.
    assert node_book(script)["bids"] == [[106, 1]]


def test_obook_part_fills_a_fok_market_order():
    obook = pytest.importorskip("obook")

    def bids_left(kind):
        book = obook.Book(10)
        book.submit(1, obook.BUY, 100, 1)
        book.submit(2, obook.SELL, 100, 7, type=kind, tif=obook.FOK)
        return len(book.book())

    assert (bids_left(obook.LIMIT), bids_left(obook.MARKET)) == (1, 0)
