"""What only EDGX's drill-through has: one process a side, a better NBBO, sessions and stops."""

from bookproof.conformance.solving.stage import Stage, Unfit, quote
from bookproof.conformance.solving.stories.drill import start_drilling
from bookproof.conformance.solving.telling import NICKELS, Topic, both, table
from bookproof.spec.requests import Cancel, EndSession, LastSale, Open, Session

TOPIC = Topic("joining", "edgx-2023")


@TOPIC.story(readings=both(None, {"who-joins": "beyond-fresh"}))
def who_joins(stage: Stage) -> None:
    stage.theirs(1, stage.price(2, buffers=1))
    start_drilling(stage)
    stage.ours(4, stage.between(stage.price(-1, buffers=1), stage.price(4, buffers=2)))


@TOPIC.story(tif=("ioc", "fok", "fok", "ioc"), readings=both(None, {"ioc-joins": "fresh"}))
def immediate_order_joins(stage: Stage, tif: str) -> None:
    start_drilling(stage)
    stage.theirs(2, stage.price(1, buffers=1))
    stage.ours(2, stage.between(stage.price(buffers=1), stage.price(2, buffers=2)), tif=tif)


@TOPIC.story(period_ms=(1000, 3000), tif=("day", "gtc"))
def market_order_joins_the_period(stage: Stage, tif: str) -> None:
    period = stage.config.period_ms
    stage.theirs(1, stage.price(buffers=5))
    stage.ours(1, stage.price(-3))
    start_drilling(stage)
    stage.wait(0, ms=period + period // 3)
    stage.ours(3, None, tif=tif)
    stage.wait(0, ms=stage.number(period // 2, period + 1))


@TOPIC.story(is_away=both(True, False), ticks=(None, NICKELS, NICKELS, None))
def better_nbbo(stage: Stage, is_away: bool) -> None:
    stage.theirs(2, stage.price())
    stage.ours(6, stage.price(4, buffers=1))
    better = stage.between(stage.price(-1, buffers=1), stage.price(5, buffers=1))
    if is_away:
        stage.away(better, None)
    else:
        stage.ours(1, better, **quote())
    stage.theirs(2, stage.price(5, buffers=1))


@TOPIC.story(period_ms=(1000, 600))
def better_nbbo_restarts_the_period(stage: Stage) -> None:
    period = stage.config.period_ms
    start_drilling(stage)
    stage.wait(0, ms=period // 2)
    stage.away(stage.near(stage.price(buffers=1), 1), None)
    stage.wait(0, ms=stage.number(period // 4, period + 1))


@TOPIC.story()
def better_nbbo_moves_every_order(stage: Stage) -> None:
    start_drilling(stage)
    stage.ours(3, stage.price(buffers=2))
    stage.ours(2, stage.near(stage.price(buffers=2), 1), **quote())
    stage.theirs(8, stage.price(buffers=1))


@TOPIC.story(allocation=both("pro-rata", "price-time"))
def time_priority_at_a_new_price(stage: Stage) -> None:
    stage.theirs(stage.number(1, 7), stage.price(buffers=2))
    start_drilling(stage, 2)
    stage.ours(4, stage.price(buffers=7))
    stage.wait()


@TOPIC.story(allocation=("pro-rata",))
def incoming_order_is_shared(stage: Stage) -> None:
    start_drilling(stage, 2)
    stage.ours(6, stage.price(buffers=5))
    stage.wait()
    stage.theirs(stage.number(3, 9), stage.price(buffers=2))


@TOPIC.story()
def one_order_reaches_its_limit(stage: Stage) -> None:
    stage.theirs(2, stage.price())
    stage.ours(5, stage.near(stage.price(buffers=2), 1))
    stage.ours(4, stage.price(buffers=5))
    stage.wait()
    stage.theirs(2, stage.price())
    stage.wait()


@TOPIC.story(is_filled=both(False, True))
def first_order_leaves(stage: Stage, is_filled: bool) -> None:
    period = stage.config.period_ms
    first = start_drilling(stage, 3)
    stage.wait(0, ms=period // 2)
    stage.ours(4, stage.price(buffers=5))
    if is_filled:
        stage.theirs(3, stage.price(buffers=1))
    else:
        stage.send(Cancel(first))
    stage.wait(0, ms=stage.number(period // 4, period))


@TOPIC.story(period_ms=(100, 2500), buffer=(table("0.05"),))
def no_last_period(stage: Stage) -> None:
    period = stage.config.period_ms
    stage.ours(1, stage.price(-2))
    stage.theirs(2, stage.price())
    stage.ours(5, None)
    stage.wait(0, ms=stage.number(5 * period - 1, 6 * period))


@TOPIC.story(base=("8.00", "24.00"), buffer=(table("0.05"),), period_ms=(1000, 10))
def long_wait(stage: Stage) -> None:
    stage.theirs(2, stage.price())
    stage.ours(5, stage.near(stage.price(buffers=71), 1))
    stage.wait(70)
    stage.wait()


@TOPIC.story(max_price=("4.00", "25.00", "2.50"), sides=("buy",))
def highest_price(stage: Stage) -> None:
    stage.base = stage.inside(stage.config.max_price)
    offer = stage.inside(stage.base - 2 * stage.buffer)
    if offer <= 4 * stage.tick:
        raise Unfit
    stage.ours(1, stage.ticks_from(offer, -3))
    stage.theirs(2, stage.near(offer, 1))
    stage.ours(5, None)
    stage.wait()
    stage.wait()


@TOPIC.story(
    session=("gth", "gth", "rth", "rth", "rth", "rth"),
    tif=("day", "gtc", "day", "gtd", "gtc", "day"),
    is_market=(False, True, True, False, True, False),
)
def session_ends(stage: Stage, session: Session, tif: str, is_market: bool) -> None:
    stage.start["session"] = session
    stage.away(stage.price(-2), None)
    stage.theirs(2, stage.price(), all_sessions=True)
    limit = None if is_market else stage.near(stage.price(buffers=1), 1)
    stage.ours(5, limit, tif=tif, all_sessions=True)
    stage.send(EndSession("rth"))
    stage.wait()
    # At the collar's limit, so that only one opening price is possible.
    limit = stage.inside(stage.price(-2) + stage.sign * stage.collar_width)
    stage.theirs(2, max(limit, stage.ticks_from(0, 1)), **quote(appointed=True))
    stage.send(Open())


@TOPIC.story()
def regular_hours_order_waits(stage: Stage) -> None:
    stage.start["session"] = "gth"
    stage.theirs(2, stage.price())
    stage.theirs(3, stage.price(2), all_sessions=True)
    stage.ours(4, stage.near(stage.price(2, buffers=1), 1), all_sessions=True)
    stage.ours(1, stage.price(2))
    stage.wait()


@TOPIC.story(is_market=(False, True, True, False), readings=both(None, {"stop-reference": "nbbo"}))
def stops_triggered_together(stage: Stage, is_market: bool) -> None:
    stage.theirs(2, stage.price())
    stage.theirs(4, stage.between(stage.price(), stage.price(1, buffers=1)))
    limit = None if is_market else stage.price(buffers=4)
    stage.ours(3, limit, stop=stage.price(-1))
    stage.ours(5, limit, stop=stage.price(-2))
    stage.send(LastSale("A", stage.price(-1)))
    stage.wait()


@TOPIC.story()
def one_stop_or_two(stage: Stage) -> None:
    """The first stop's trade, if not the sale, triggers the second."""
    stage.theirs(2, stage.price())
    stage.theirs(4, stage.price(buffers=1))
    stage.ours(2, stage.price(buffers=4), stop=stage.price(-2))
    stage.ours(5, stage.price(buffers=4), stop=stage.near(stage.price(-2), 1))
    stage.send(LastSale("A", stage.price(-2)))


@TOPIC.story(readings=both(None, {"stop-joins": "own-price"}))
def stops_meet_a_process(stage: Stage) -> None:
    stage.theirs(4, stage.price(2, buffers=1))
    start_drilling(stage)
    trigger = stage.price(1, buffers=1)
    stage.ours(2, stage.near(stage.price(buffers=1), 1), stop=trigger)
    stage.ours(3, None, stop=trigger)
    stage.send(LastSale("A", trigger))
    stage.wait()
