"""EDGX's checks on market orders: the width of the NBBO, no bid and no offer."""

from typing import Any

from bookproof.conformance.solving.stage import Stage, quote
from bookproof.conformance.solving.telling import NICKELS, Topic, both, share, table
from bookproof.reference_impl.market_checks import CONVERTS_UP_TO
from bookproof.spec.requests import Away, EndSession, LastSale, Open

TOPIC = Topic("market-orders", "edgx-2023")

_TIGHT, _MODERATE = share(20, "0.10", "0.50"), share(50, "0.40", "1.60")
_FLAT = table("0.10")


def _bid_where(stage: Stage, binds: str) -> int:
    """A bid at which the `min`, the `percent` or the `max` is what limits the width."""
    allowed = stage.config.market_width
    middling = (allowed.min + allowed.max) // 2
    width, share_of_mid = {
        "min": (allowed.min, 3 * allowed.min // 4),
        "percent": (middling, middling),
        "max": (allowed.max, 3 * allowed.max // 2),
    }[binds]
    return stage.on_tick(max(100 * share_of_mid // max(allowed.percent, 1) - width // 2, 1))


def _any_offer(stage: Stage, bid: int) -> int:
    """From about the least width that may be refused to more than the most that is allowed."""
    allowed = stage.config.market_width
    least, most = (stage.on_tick(bid + width) for width in (allowed.min, allowed.max))
    return stage.between(max(stage.ticks_from(least, -1), bid + 1), stage.ticks_from(most, 1))


@TOPIC.story(
    binds=("min", "percent", "max"),
    market_width=(None, None, None, _TIGHT, _TIGHT, _TIGHT, _MODERATE, _MODERATE, _MODERATE),
    tif=("day", "ioc", "day", "fok", "gtc"),
    buffer=(_FLAT,),
)
def width(stage: Stage, binds: str, tif: str) -> None:
    bid = _bid_where(stage, binds)
    stage.order("buy", 3, bid)
    stage.order("sell", 4, _any_offer(stage, bid))
    stage.ours(2, None, tif=tif)


@TOPIC.story(market_width=(_TIGHT, _MODERATE), buffer=(_FLAT,))
def width_is_national(stage: Stage) -> None:
    """The own book is too wide, and an away price on our side may narrow it."""
    bid = _bid_where(stage, "max")
    offer = stage.ticks_from(stage.on_tick(bid + stage.config.market_width.max), 2)
    stage.order("buy", 3, bid)
    stage.order("sell", 4, offer)
    stage.away(stage.near(bid if stage.side == "buy" else offer, 3), None)
    stage.ours(2, None)


@TOPIC.story(kind=both("bulk", "stop", "close", "limit"), market_width=(_TIGHT,))
def exempt_from_the_width_check(stage: Stage, kind: str) -> None:
    bid = _bid_where(stage, "max")
    offer = stage.ticks_from(stage.on_tick(bid + stage.config.market_width.max), 1)
    stage.order("buy", 3, bid, tif="day")
    stage.order("sell", 4, offer, tif="day")
    contra = offer if stage.side == "buy" else bid
    terms: dict[str, Any] = {"bulk": quote(), "stop": {"stop": contra}, "close": {"tif": "close"}}
    stage.ours(2, stage.near(contra, 1) if kind == "limit" else None, **terms.get(kind, {}))
    if kind == "stop":
        stage.send(LastSale("A", stage.near(contra, 1)))
    elif kind == "close":
        stage.send(EndSession("gth"))


@TOPIC.story(market_width=(_TIGHT, None), readings=({"width-queuing": "applied"},))
def width_while_queuing(stage: Stage) -> None:
    stage.start["state"] = "queuing"
    bid = _bid_where(stage, "percent")
    stage.send(Away("A", bid, _any_offer(stage, bid)))
    stage.ours(2, None)


@TOPIC.story(market_width=(_TIGHT, share(100, "0.30", "2.00")), buffer=(_FLAT,))
def width_with_no_bid(stage: Stage) -> None:
    stage.order("sell", 4, _any_offer(stage, 0))
    stage.ours(2, None)


@TOPIC.story(
    sides=("sell",),
    is_away=(False, True),
    tif=("day", "day", "gtc", "ioc", "fok", "gtd"),
    ticks=(None, NICKELS, NICKELS, None),
)
def no_bid(stage: Stage, is_away: bool, tif: str) -> None:
    offer = stage.near(stage.on_tick(CONVERTS_UP_TO))
    if is_away:
        stage.away(offer, None)
    else:
        stage.ours(4, offer)
    stage.ours(3, None, tif=tif)
    stage.theirs(2, stage.ticks_from(0, 2))


@TOPIC.story(sides=("sell",), ticks=(None, NICKELS))
def last_bid_is_taken(stage: Stage) -> None:
    tick = stage.ticks_from(0, 1)
    stage.theirs(2, tick)
    stage.ours(4, stage.near(stage.on_tick(CONVERTS_UP_TO), 1))
    stage.ours(stage.number(1, 2), tick, tif="ioc")
    stage.ours(3, None)


@TOPIC.story(tif=("day", "day", "ioc", "gtc"))
def empty_market(stage: Stage, tif: str) -> None:
    stage.ours(3, None, tif=tif)
    stage.theirs(stage.number(2, 4), stage.ticks_from(0, 2))


@TOPIC.story(sides=("buy",), is_away=(False, True), tif=("day", "gtc", "ioc", "fok"))
def no_offer(stage: Stage, is_away: bool, tif: str) -> None:
    stage.theirs(2, stage.price(2))
    stage.ours(stage.number(1, 2), stage.price(2))
    if is_away:
        stage.away(stage.price(), None)
    else:
        stage.ours(1, stage.price())
    stage.ours(1, None, tif=tif)


@TOPIC.story(
    sides=("sell", "sell", "buy"),
    readings=(None, {"converted-joins": "joins"}, {"no-offer-joins": "joins"}),
    buffer=(None, table("0.05")),
)
def one_sided_during_a_process(stage: Stage) -> None:
    stage.base = stage.on_tick(CONVERTS_UP_TO)
    stage.theirs(2, stage.near(stage.on_tick(stage.base + stage.buffer)))
    stage.ours(5, stage.price(buffers=4))
    stage.ours(3, None)
    stage.wait()


@TOPIC.story(sides=("sell",), tif=("gtc", "day", "gtd"))
def converted_order_stays(stage: Stage, tif: str) -> None:
    tick = stage.ticks_from(0, 1)
    stage.away(stage.ticks_from(tick, 4), None)
    stage.ours(3, None, tif=tif)
    stage.wait(2)
    stage.send(EndSession("rth"))
    stage.theirs(stage.number(2, 4), tick)
    stage.send(Open())


@TOPIC.story(
    sides=("sell", "sell", "sell", "buy"),
    is_stop=(True, True, False, True),
    readings=(None, {"no-bid-stops": "at-entry"}),
)
def triggered_with_no_contra(stage: Stage, is_stop: bool) -> None:
    """The first order takes all that there is, so the second finds one side empty."""
    stage.base = stage.on_tick(CONVERTS_UP_TO)
    stage.ours(1, stage.near(stage.price(), 1), tif="gtc")
    stage.theirs(stage.number(2, 3), stage.price(4), tif="gtc")
    for qty in (2, 1):
        stage.ours(qty, None, **({"stop": stage.price(3)} if is_stop else {"tif": "close"}))
    stage.send(LastSale("A", stage.price(3)) if is_stop else EndSession("rth"))


@TOPIC.story(sides=("sell", "buy", "sell"), is_stop=(True, True, False))
def one_sided_at_the_trigger(stage: Stage, is_stop: bool) -> None:
    stage.base = stage.on_tick(CONVERTS_UP_TO)
    stage.ours(1, stage.near(stage.price(), 1), tif="gtc")
    stage.ours(2, None, **({"stop": stage.price(3)} if is_stop else {"tif": "close"}))
    stage.send(LastSale("A", stage.price(3)) if is_stop else EndSession("rth"))
