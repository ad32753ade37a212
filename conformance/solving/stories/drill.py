"""The drill-through of simple orders, as far as C2 and EDGX can be put to the same stories."""

from bookproof.conformance.solving.stage import Stage, quote
from bookproof.conformance.solving.telling import NICKELS, Topic, both, table
from bookproof.reference_impl.ticks import band_at
from bookproof.spec.requests import Cancel, Open, Series

TOPIC = Topic("drill-through", "c2-2020", "edgx-2023")

NARROW, CURRENT = {"off-tick": "narrow"}, {"later-buffer": "current"}
_TIERED = table("0.10", "2.00", "0.25", "5.01", "0.40")


def open_market(stage: Stage) -> None:
    """Two contracts at the base, and an away market that is out of the way."""
    stage.away(stage.price(-2), None)
    stage.theirs(2, stage.price())


def start_drilling(stage: Stage, qty: int = 5, **terms: object) -> str:
    """Our order takes the two contracts at the base, and rests one buffer further."""
    stage.theirs(2, stage.price())
    return stage.ours(2 + qty, stage.price(3, buffers=6), **terms)


@TOPIC.story(
    tif=("day", "gtd", "ioc", "ioc", "fok", "fok"),
    ticks=(None, NICKELS, NICKELS, None, None, None),
    buffer=(None, table("0.15"), None, table("0.04"), table("0.25"), None),
)
def entry(stage: Stage, tif: str) -> None:
    stage.theirs(2, stage.price())
    stage.theirs(3, stage.near(stage.price(buffers=1)))
    stage.ours(5 if tif == "fok" else 7, stage.near(stage.price(buffers=1)), tif=tif)
    stage.wait()


@TOPIC.story(tif=("day", "day", "gtc", "gtd", "ioc", "fok", "fok", "ioc"))
def market_entry(stage: Stage, tif: str) -> None:
    open_market(stage)
    stage.theirs(3, stage.near(stage.price(buffers=1)))
    stage.ours(stage.number(5, 6), None, tif=tif)
    stage.wait()


@TOPIC.story(
    periods=(1, 5, 2, 1, 5, 4),
    period_ms=(1000, 3000, 1, 250, 500, 2000),
    tif=("gtc", "day", "gtd"),
    buffer=(None, None, table("0.05"), table("0.20")),
)
def limit_ends_the_periods(stage: Stage, tif: str) -> None:
    periods = stage.config.periods
    stage.theirs(2, stage.price())
    stage.ours(6, stage.between(stage.price(), stage.price(2, buffers=periods)), tif=tif)
    for _ in range(periods):
        stage.wait()
    stage.theirs(1, stage.price())


@TOPIC.story(periods=(2, 1, 5, 3), period_ms=(1000, 3000, 20, 750))
def length_of_a_period(stage: Stage) -> None:
    period = stage.config.period_ms
    stage.wait(0, ms=period // 3 + 1)
    start_drilling(stage)
    stage.wait(0, ms=stage.number(period // 2, min(stage.config.periods, 3) * period + 1))
    stage.wait(0, ms=1)


@TOPIC.story(periods=(2, 3))
def trades_at_a_new_price(stage: Stage) -> None:
    stage.theirs(3, stage.between(stage.price(1, buffers=1), stage.price(1, buffers=3)))
    start_drilling(stage, stage.number(2, 4))
    stage.wait()
    stage.wait()


@TOPIC.story()
def limit_and_liquidity_at_a_new_price(stage: Stage) -> None:
    stage.theirs(2, stage.price())
    stage.theirs(3, stage.near(stage.price(buffers=2), 1))
    stage.ours(9, stage.near(stage.price(buffers=2), 1))
    stage.wait()
    stage.wait(5)


@TOPIC.story()
def hit_while_drilling(stage: Stage) -> None:
    start_drilling(stage, 4)
    stage.wait(0, ms=stage.config.period_ms // 2)
    stage.theirs(stage.number(3, 5), stage.near(stage.price(buffers=1), 1))
    stage.wait(0, ms=stage.config.period_ms - stage.config.period_ms // 2)


@TOPIC.story(is_filled=both(False, True))
def starts_afresh(stage: Stage, is_filled: bool) -> None:
    first = start_drilling(stage)
    stage.wait(0, ms=stage.config.period_ms // 4)
    if is_filled:
        stage.theirs(5, stage.price(buffers=1))
    else:
        stage.send(Cancel(first))
    stage.theirs(1, stage.price(-2))
    stage.ours(4, stage.price(buffers=4))
    stage.wait(0, ms=stage.number(stage.config.period_ms // 2, stage.config.period_ms + 1))


@TOPIC.story(period_ms=(1000, 400))
def second_order(stage: Stage) -> None:
    """On C2 it has its own price and timer. On EDGX it may join the first."""
    period = stage.config.period_ms
    stage.theirs(1, stage.price(1, buffers=1))
    start_drilling(stage)
    stage.wait(0, ms=period // 2)
    stage.ours(4, stage.between(stage.price(-1, buffers=1), stage.price(3, buffers=2)))
    stage.wait(0, ms=period - period // 2)
    stage.wait(0, ms=period // 2)
    stage.theirs(2, stage.price())


@TOPIC.story()
def series_drill_apart(stage: Stage) -> None:
    period = stage.config.period_ms
    stage.series.append(Series("B"))
    start_drilling(stage)
    stage.wait(0, ms=period // 2)
    stage.theirs(1, stage.price(-3), series="B")
    stage.ours(4, stage.price(buffers=4), series="B")
    stage.wait(0, ms=stage.number(period // 4, period + 1))


@TOPIC.story(ends=both(False, True))
def new_timestamp(stage: Stage, ends: bool) -> None:
    """An order that was there first keeps its place when the drilling order arrives beside it."""
    stage.theirs(2, stage.price())
    stage.ours(6, stage.price(-1 if ends else 9, buffers=2))
    stage.ours(3, stage.near(stage.price(-1 if ends else 0, buffers=2), 1))
    stage.wait()
    stage.theirs(2, stage.price(buffers=1))


@TOPIC.story()
def keeps_its_place_within_a_period(stage: Stage) -> None:
    start_drilling(stage)
    stage.ours(3, stage.price(buffers=1))
    stage.wait(0, ms=stage.number(0, stage.config.period_ms + 1))
    stage.theirs(6, stage.price(buffers=1))


@TOPIC.story()
def away_market_is_the_reference(stage: Stage) -> None:
    stage.theirs(2, stage.price())
    stage.away(stage.price(-3), stage.between(stage.price(-1), stage.price(2, buffers=2)))
    stage.ours(stage.number(2, 3), stage.price(buffers=4))
    stage.wait()


@TOPIC.story(
    edges="buffer", buffer=(None, None, _TIERED, _TIERED), readings=(None, None, CURRENT, CURRENT)
)
def band_edge(stage: Stage) -> None:
    stage.theirs(2, stage.near(stage.price(), 1))
    stage.ours(5, stage.price(9, buffers=6))
    stage.wait()
    stage.wait()


@TOPIC.story(edges="buffer", buffer=(_TIERED,), readings=(CURRENT,))
def drills_to_a_band_edge(stage: Stage) -> None:
    below = stage.ticks_from(stage.base, -1)
    buffer = band_at(stage.config.buffer, below if stage.sign > 0 else stage.base)
    start = stage.on_tick(stage.base - stage.sign * buffer)
    stage.theirs(2, stage.near(start))
    stage.ours(5, stage.price(9, buffers=6))
    stage.wait()


@TOPIC.story(
    edges="ticks",
    ticks=both(None, NICKELS, NICKELS),
    buffer=both(table("0.07"), table("0.15"), table("0.12")),
    readings=both(None, None, NARROW),
)
def off_the_tick(stage: Stage) -> None:
    stage.theirs(
        2, stage.between(stage.ticks_from(stage.base, -4), stage.ticks_from(stage.base, 2))
    )
    stage.ours(5, stage.price(9, buffers=4))
    stage.wait()


@TOPIC.story(buffer=both(table("0"), table("0.01")))
def least_buffer(stage: Stage) -> None:
    stage.theirs(2, stage.price())
    stage.theirs(1, stage.price(1))
    stage.ours(5, stage.between(stage.price(), stage.price(3)))
    stage.wait()


@TOPIC.story(ticks=(None, None, NICKELS, NICKELS), is_market=(False, True, True, False))
def sell_near_zero(stage: Stage, is_market: bool) -> None:
    tick, buffer = stage.config.ticks[0].value, stage.config.buffer[0].value
    stage.order("buy", 1, tick)
    stage.order("sell", 1, stage.on_tick(3 * buffer + 4 * tick))
    stage.order("buy", 2, stage.between(2 * tick, 2 * buffer + 2 * tick))
    stage.order("sell", 6, None if is_market else tick)
    stage.wait()


@TOPIC.story()
def bulk_message(stage: Stage) -> None:
    stage.theirs(2, stage.price())
    stage.theirs(3, stage.price(1, buffers=1))
    stage.ours(7, stage.near(stage.price(buffers=1)), **quote())
    stage.wait()


@TOPIC.story(is_market=both(False, True))
def triggered_stop(stage: Stage, is_market: bool) -> None:
    stage.theirs(1, stage.price(-1))
    stage.theirs(2, stage.price())
    stage.theirs(1, stage.near(stage.price(buffers=1), 1))
    stage.ours(6, None if is_market else stage.price(buffers=4), stop=stage.price(-1))
    stage.ours(1, stage.price(-1))
    stage.wait()


@TOPIC.story(is_market=both(False, True), collar_width=(None, table("0.30"), table("0.20"), None))
def left_over_from_the_opening(stage: Stage, is_market: bool) -> None:
    """Most trades at the collar's limit alone, so no tie is broken: EDGX's way is not known."""
    stage.start["state"] = "queuing"
    stage.ours(1, stage.price(-1), **quote(appointed=True))
    stage.theirs(2, stage.price(1), **quote(appointed=True))
    limit = stage.base + stage.sign * (stage.collar_width // 2)
    stage.theirs(1, stage.inside(limit), capacity="M")
    edge = stage.near(stage.on_tick(limit + stage.sign * stage.buffer))
    if is_market:
        stage.theirs(1, edge, capacity="M")
    stage.ours(7, None if is_market else edge)
    stage.send(Open())
    stage.wait()
