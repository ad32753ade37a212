"""Stop orders. Only the last two stories need an away market."""

from bookproof.conformance.solving.stage import Stage
from bookproof.conformance.solving.telling import Topic, both
from bookproof.spec.requests import Cancel, LastSale

TOPIC = Topic("stops", "core")


def _trade(stage: Stage, price: int, started_by_us: bool = True) -> None:
    first, second = (stage.theirs, stage.ours) if started_by_us else (stage.ours, stage.theirs)
    first(1, price)
    second(1, price)


@TOPIC.story(is_market=both(False, True), base=("1.20", "6.00", "2.98", "0.70"))
def stop_price(stage: Stage, is_market: bool) -> None:
    stage.theirs(5, stage.price(8))
    _trade(stage, stage.price(-3))
    stop = stage.between(stage.price(-2), stage.price(3))
    stage.ours(3, None if is_market else stage.price(8), stop=stop)
    _trade(stage, stage.price())
    stage.ours(1, stage.price(8))


@TOPIC.story(readings=both(None, {"stop-quotes": "trades-only"}))
def their_side_starts_the_trade(stage: Stage) -> None:
    stage.theirs(5, stage.price(6))
    stage.ours(2, stage.price(7), stop=stage.near(stage.price()))
    _trade(stage, stage.price(), started_by_us=False)


@TOPIC.story()
def stop_limit(stage: Stage) -> None:
    stage.theirs(1, stage.price())
    stage.theirs(3, stage.price(3))
    stage.ours(stage.number(2, 4), stage.between(stage.price(), stage.price(4)), stop=stage.price())
    stage.ours(1, stage.price())
    stage.theirs(2, stage.price())


@TOPIC.story(is_market=both(False, True))
def two_stops(stage: Stage, is_market: bool) -> None:
    """The trade may fall between their prices, whichever of them came first."""
    _trade(stage, stage.price(-4))
    stage.theirs(1, stage.price())
    stage.theirs(1 if is_market else 4, stage.price(6))
    for qty in (1, 2):
        limit = None if is_market and qty == 1 else stage.price(6 if is_market else 2 + qty)
        stage.ours(qty, limit, stop=stage.near(stage.price()))
    stage.ours(1, stage.price())


@TOPIC.story()
def trade_among_three_stops(stage: Stage) -> None:
    _trade(stage, stage.price(-2))
    for ticks in (3, 0, 6):
        stage.ours(1 + ticks, stage.price(-1), stop=stage.price(ticks))
    _trade(stage, stage.between(stage.price(-1), stage.price(7)))
    stage.theirs(2, stage.price(-1))


@TOPIC.story(is_market=both(False, True))
def cascade(stage: Stage, is_market: bool) -> None:
    for size, ticks in ((1, 0), (2, 3), (3, 6)):
        stage.theirs(size, stage.price(ticks))
    limit = None if is_market else stage.price(6)
    stage.ours(2, limit, stop=stage.between(stage.price(), stage.price(7)))
    stage.ours(stage.number(1, 3), limit, stop=stage.price())
    stage.ours(1, stage.price())


@TOPIC.story()
def cascade_waits_its_turn(stage: Stage) -> None:
    for size, ticks in ((1, 0), (1, 2), (3, 5)):
        stage.theirs(size, stage.price(ticks))
    stage.ours(2, stage.price(5), stop=stage.between(stage.price(), stage.price(3)))
    stage.ours(1, stage.price(5), stop=stage.price())
    stage.ours(2, stage.price(5), stop=stage.price(-1))
    stage.ours(1, stage.price())


@TOPIC.story(tif=both("day", "ioc", "fok"))
def incoming_order_finishes_first(stage: Stage, tif: str) -> None:
    _trade(stage, stage.price(-1))
    stage.theirs(2, stage.price())
    stage.theirs(5, stage.price(4))
    stage.ours(2, stage.price(4), stop=stage.price())
    stage.ours(stage.number(1, 4), stage.price(), tif=tif)
    stage.theirs(3, stage.price())


@TOPIC.story(readings=({"stop-quotes": "trades-only"},))
def any_trade_of_a_sweep(stage: Stage) -> None:
    """The sweep moves away from the stop, so that only its first trade can reach it."""
    stage.theirs(2, stage.price(1))
    stage.theirs(2, stage.price(5))
    stage.theirs(3, stage.price(-2), stop=stage.between(stage.price(-1), stage.price(0)))
    stage.theirs(1, stage.price(-1))
    stage.ours(stage.number(1, 4), stage.price(5))


@TOPIC.story(is_market=both(False, True))
def cancelled_stop(stage: Stage, is_market: bool) -> None:
    stage.theirs(6, stage.price(4))
    limit = None if is_market else stage.price(4)
    first = stage.ours(2, limit, stop=stage.price())
    stage.ours(3, limit, stop=stage.near(stage.price()))
    stage.send(Cancel(first))
    _trade(stage, stage.price())
    stage.send(Cancel(first))


@TOPIC.story()
def triggered_stop_is_a_new_order(stage: Stage) -> None:
    stop = stage.ours(3, stage.near(stage.price(-2), 1), stop=stage.price())
    stage.ours(2, stage.price(-2))
    _trade(stage, stage.price())
    stage.theirs(2, stage.price(-3))
    stage.send(Cancel(stop))
    stage.theirs(2, stage.price(-3))


@TOPIC.story()
def earlier_trade(stage: Stage) -> None:
    _trade(stage, stage.price(2))
    stage.theirs(4, stage.price(5))
    stage.ours(2, stage.price(5), stop=stage.between(stage.price(-1), stage.price(3)))
    _trade(stage, stage.price())


@TOPIC.story()
def stops_on_both_sides(stage: Stage) -> None:
    stage.ours(2, stage.price(1), stop=stage.near(stage.price(), 1))
    stage.theirs(3, stage.price(-1), stop=stage.price(-1))
    stage.theirs(1, stage.price(1))
    stage.ours(1, stage.price(-1))
    stage.theirs(2, stage.price(-1))
    stage.ours(1, stage.price(1))


@TOPIC.story()
def away_trade(stage: Stage) -> None:
    stage.theirs(3, stage.price(6))
    stage.ours(2, None, stop=stage.price())
    stage.ours(2, stage.price(6), stop=stage.price(3))
    stage.send(LastSale("A", stage.between(stage.price(-2), stage.price(5))))


@TOPIC.story()
def away_quote(stage: Stage) -> None:
    stage.theirs(3, stage.price(4))
    stage.ours(2, stage.price(4), stop=stage.price())
    stage.away(stage.price(-4), stage.price(1))
    stage.away(stage.near(stage.price()), stage.price(6))
