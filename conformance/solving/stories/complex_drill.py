"""C2's complex orders: their book, Legging, the COA and their drill-through."""

from bookproof.conformance.solving.spread import Spread
from bookproof.conformance.solving.stage import Stage
from bookproof.conformance.solving.telling import NICKELS, Topic, both
from bookproof.spec.prices import CENT
from bookproof.spec.requests import Cancel, Open

TOPIC = Topic("complex", "c2-2020")

Ratios = tuple[int, ...]
# Net prices above zero, below it and about it.
_RATIOS = ((1, -1), (1, -2), (-1, 1), (2, -3), (1, 1), (1, -2, 1), (-3, 1))


@TOPIC.story(
    ratios=_RATIOS,
    tif=("day", "gtc", "ioc", "fok", "fok", "ioc", "gtd"),
    complex_buffer=(None, "0.10", "0.03"),
)
def complex_entry(stage: Stage, ratios: Ratios, tif: str) -> None:
    spread = Spread(stage, ratios)
    spread.theirs(3, spread.near(spread.price(buffers=1)), reverse=stage.row % 3 == 1)
    spread.ours(3 if tif == "fok" else 5, spread.near(spread.price(buffers=1)), tif=tif)


@TOPIC.story(ratios=_RATIOS[1:], tif=("day", "day", "ioc", "gtc", "gtd", "fok"))
def complex_market_order(stage: Stage, ratios: Ratios, tif: str) -> None:
    spread = Spread(stage, ratios)
    spread.theirs(3, spread.near(spread.price(buffers=1)))
    spread.ours(3 if tif == "fok" else 4, None, tif=tif)
    stage.wait()


@TOPIC.story(
    ratios=_RATIOS[:4],
    periods=(1, 5, 2, 1),
    period_ms=(1000, 3000, 1, 400),
    complex_buffer=(None, "0.02", "0.15", None),
)
def complex_limit_ends_the_periods(stage: Stage, ratios: Ratios) -> None:
    spread, periods = Spread(stage, ratios), stage.config.periods
    spread.ours(4, spread.between(spread.price(), spread.price(1, buffers=periods)))
    for _ in range(periods):
        stage.wait()


@TOPIC.story(ratios=_RATIOS[2:4], periods=(2, 3), period_ms=(3000, 250))
def length_of_a_complex_period(stage: Stage, ratios: Ratios) -> None:
    spread, period = Spread(stage, ratios), stage.config.period_ms
    stage.wait(0, ms=period // 3 + 1)
    spread.ours(4, spread.price(buffers=7))
    stage.wait(0, ms=stage.number(period // 2, min(stage.config.periods, 3) * period + 1))


@TOPIC.story(ratios=_RATIOS[3:5])
def complex_trade_at_a_new_price(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios)
    spread.theirs(3, spread.near(spread.price(buffers=2)))
    spread.ours(stage.number(3, 4), spread.price(buffers=6))
    stage.wait()
    stage.wait()


@TOPIC.story(ratios=_RATIOS[:4], is_market=(False, False, True, False), buffers=(2, 3, 2, 0))
def own_buffer(stage: Stage, ratios: Ratios, is_market: bool, buffers: int) -> None:
    spread = Spread(stage, ratios)
    buffer = stage.number(buffers * spread.buffer, buffers * spread.buffer + 2 * spread.tick, CENT)
    spread.ours(4, None if is_market else spread.price(1, buffers=buffers), buffer=buffer)
    stage.wait(0, ms=stage.config.period_ms - 1)
    stage.wait(0, ms=1)


@TOPIC.story(
    ratios=_RATIOS[:4],
    complex_tick=("0.05",),
    complex_buffer=("0.07", "0.12"),
    readings=both(None, {"off-tick": "narrow"}),
)
def coarse_complex_tick(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios)
    spread.ours(4, spread.between(spread.price(), spread.price(1, buffers=2)))
    stage.wait()


@TOPIC.story(ratios=_RATIOS[:2], complex_tick=("0.05",))
def net_price_off_the_tick(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios)
    spread.ours(2, stage.number(spread.price(-2), spread.price(-1), min(CENT, spread.tick)))


@TOPIC.story(ratios=_RATIOS[1:5], has_own_buffer=both(False, True), coa_ms=(None, 500, 1))
def coa_price(stage: Stage, ratios: Ratios, has_own_buffer: bool) -> None:
    spread = Spread(stage, ratios)
    buffer = 2 * spread.buffer if has_own_buffer else None
    limit = spread.near(spread.price(buffers=1 + has_own_buffer))
    spread.ours(4, limit, route="coa", buffer=buffer)
    stage.wait(0, ms=stage.config.coa_ms)
    stage.wait()


@TOPIC.story(ratios=_RATIOS[:2], coa_ms=(None, 300))
def first_period_follows_the_coa(stage: Stage, ratios: Ratios) -> None:
    spread, config = Spread(stage, ratios), stage.config
    spread.ours(4, None if stage.row else spread.price(buffers=5), route="coa")
    stage.wait(0, ms=stage.number(0, config.coa_ms + config.period_ms + 1))


@TOPIC.story(ratios=_RATIOS[2:4], tif=("day", "ioc"))
def response_to_a_coa(stage: Stage, ratios: Ratios, tif: str) -> None:
    spread = Spread(stage, ratios)
    spread.ours(4, spread.price(buffers=5), route="coa", tif=tif)
    spread.theirs(3, spread.near(spread.price(buffers=1)))
    stage.wait(0, ms=stage.config.coa_ms)


@TOPIC.story(ratios=((1, -2), (3, -2)), tif=("day", "fok"))
def legging_in_ratio(stage: Stage, ratios: Ratios, tif: str) -> None:
    spread = Spread(stage, ratios, own_sizes=(10, 7))
    spread.ours(stage.number(2, 4), spread.between(spread.price(-1), spread.price(1)), tif=tif)
    stage.send(Cancel("b1"), Cancel("s1"))


@TOPIC.story(ratios=((1, -1), (-1, 2), (2, 1)), ticks=(None, None, NICKELS))
def legging_to_the_drill_through_price(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios, own_sizes=(2 * abs(ratios[0]), 12))
    spread.supply(0, 2 * abs(ratios[0]), stage.near(spread.leg_price(0, spread.buffer), 1))
    spread.ours(5, spread.price(buffers=6))
    stage.wait()


@TOPIC.story(ratios=_RATIOS[:2])
def book_or_legs(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios, own_sizes=(2, 4))
    spread.theirs(2, spread.near(spread.price()))
    spread.ours(stage.number(2, 3), spread.price())


@TOPIC.story(
    ratios=((1, -1), (1, -2), (-1, 1), (1, -1), (2, -1), (-1, 3)),
    complex_tick=(None, None, "0.05", "0.05", None, None),
    ticks=(None, None, NICKELS, NICKELS, None, None),
    complex_buffer=(None, None, "0.10", "0.15", None, None),
    periods=(3, 5, 2, 3, 1),
)
def sbbo_crosses_the_price(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios)
    spread.ours(4, spread.price(buffers=6), complex_only=True)
    spread.supply(1, 6, spread.leg_price(1))
    spread.supply(0, 2, stage.near(spread.leg_price(0, spread.buffer)))
    stage.wait(stage.config.periods)
    spread.theirs(1, spread.price(-3))


@TOPIC.story(ratios=((1, 1), (1, -2), (-2, 1), (1, -1)))
def resting_order_legs(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios, own_sizes=(abs(ratios[0]), 12))
    spread.ours(4, spread.price(buffers=6))
    spread.supply(0, 2 * abs(ratios[0]), stage.near(spread.leg_price(0, spread.buffer), 1))
    stage.wait()


@TOPIC.story(ratios=((1, -2), (-2, 1)))
def too_few_contracts_to_leg(stage: Stage, ratios: Ratios) -> None:
    """A leg with less than its ratio makes an SBBO that the order cannot trade with."""
    spread = Spread(stage, ratios)
    spread.ours(4, spread.price(buffers=6))
    for index, ratio in enumerate(ratios):
        spread.supply(index, stage.number(1, 3) if abs(ratio) > 1 else 5, spread.leg_price(index))
    stage.wait()


@TOPIC.story(ratios=((1, -2, 1), (1, -1, -1, 1)))
def many_legs(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios, own_sizes=(5, 7, 3, 4))
    spread.ours(stage.number(2, 4), spread.price(buffers=3))


@TOPIC.story(ratios=_RATIOS[3:5])
def complex_order_is_hit(stage: Stage, ratios: Ratios) -> None:
    spread, period = Spread(stage, ratios), stage.config.period_ms
    spread.ours(4, spread.price(buffers=6))
    stage.wait(0, ms=period // 2)
    spread.theirs(stage.number(3, 4), spread.near(spread.price(buffers=1)), reverse=not stage.row)
    stage.wait(0, ms=period - period // 2)


@TOPIC.story(ratios=_RATIOS[:2], route=both("book", "coa"))
def legs_move_after_entry(stage: Stage, ratios: Ratios, route: str) -> None:
    spread = Spread(stage, ratios)
    spread.ours(4, spread.price(buffers=6), route=route)
    stage.away(stage.price(), stage.between(stage.price(12), stage.price(20)), "A")
    stage.wait(0, ms=stage.config.coa_ms + stage.config.period_ms)


@TOPIC.story(ratios=_RATIOS[:2])
def complex_timestamp(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios)
    spread.ours(4, spread.price(buffers=6))
    stage.wait(0, ms=stage.config.period_ms // 2)
    spread.ours(3, spread.near(spread.price(buffers=2)), buffer=3 * spread.buffer)
    stage.wait(0, ms=stage.config.period_ms - stage.config.period_ms // 2)
    spread.theirs(2, spread.price(buffers=1))


@TOPIC.story(ratios=_RATIOS[1:3])
def complex_price_then_time(stage: Stage, ratios: Ratios) -> None:
    spread = Spread(stage, ratios)
    spread.theirs(2, spread.price(-2))
    spread.theirs(3, spread.near(spread.price(-2)), reverse=True)
    spread.ours(stage.number(2, 3), spread.price(-1))


@TOPIC.story(ratios=_RATIOS[:2])
def complex_orders_wait_for_their_legs(stage: Stage, ratios: Ratios) -> None:
    stage.start["state"] = "queuing"
    spread = Spread(stage, ratios)
    spread.theirs(3, spread.price(-2))
    spread.ours(2, spread.near(spread.price(-2)))
    spread.ours(1, spread.price(-2), tif="ioc")
    stage.send(Open())
