"""Plain matching. Most of these need limit orders and cancels only, or one feature more."""

from bookproof.conformance.solving.stage import Stage
from bookproof.conformance.solving.telling import NICKELS, Topic, both
from bookproof.spec.prices import CENT
from bookproof.spec.requests import Cancel, Series

TOPIC = Topic("matching", "core")


@TOPIC.story(tif=both("day", "ioc", "fok"), base=("1.20", "7.50", "0.45", "2.99", "12.00", "0.80"))
def sweep(stage: Stage, tif: str) -> None:
    stage.theirs(3, stage.price())
    stage.theirs(4, stage.price(3))
    stage.ours(stage.number(1, 9), stage.between(stage.price(-2), stage.price(5)), tif=tif)
    stage.theirs(1, stage.price(-3))


@TOPIC.story(tif=both("day", "ioc", "fok"))
def market_sweep(stage: Stage, tif: str) -> None:
    stage.theirs(2, stage.price(7))
    stage.theirs(3, stage.price())
    stage.theirs(1, stage.price())
    stage.ours(stage.number(1, 8), None, tif=tif)
    stage.theirs(2, stage.price(-1))


@TOPIC.story(base=("2.40", "3.00"))
def price_priority(stage: Stage) -> None:
    stage.theirs(2, stage.price())
    stage.theirs(3, stage.near(stage.price()))
    stage.theirs(4, stage.near(stage.price()))
    stage.ours(4, stage.price(3))
    stage.ours(2, stage.price(2))


@TOPIC.story(sizes=both((2, 3, 4), (5, 1, 2)), ticks=(None, NICKELS, NICKELS, None))
def time_priority(stage: Stage, sizes: tuple[int, ...]) -> None:
    for size in sizes:
        stage.theirs(size, stage.price())
    stage.ours(stage.number(1, sum(sizes) - 1), stage.price())
    stage.theirs(6, stage.price())
    stage.ours(2, stage.price(1))


@TOPIC.story(place=both(0, 1, 3))
def cancel_in_the_queue(stage: Stage, place: int) -> None:
    queue = [stage.theirs(size, stage.price()) for size in (2, 4, 1, 3)]
    stage.send(Cancel(queue[place]))
    stage.ours(stage.number(2, 9), stage.price())


@TOPIC.story(place=both(0, 1))
def cancel_a_level(stage: Stage, place: int) -> None:
    levels = [stage.theirs(2 + ticks, stage.price(ticks)) for ticks in (0, 2, 4)]
    stage.send(Cancel(levels[place]))
    stage.ours(7, stage.between(stage.price(-1), stage.price(5)))


@TOPIC.story()
def cancel_after_a_trade(stage: Stage) -> None:
    resting = stage.theirs(4, stage.price())
    incoming = stage.ours(stage.number(1, 7), stage.price(1))
    stage.send(Cancel(resting), Cancel(incoming), Cancel(resting))
    stage.ours(2, stage.price())
    stage.theirs(3, stage.price())


@TOPIC.story()
def remainder_is_hit(stage: Stage) -> None:
    stage.ours(2, stage.price(-1))
    stage.theirs(3, stage.price())
    stage.ours(5, stage.price(2))
    stage.theirs(stage.number(1, 5), stage.between(stage.price(-2), stage.price(3)))


@TOPIC.story()
def level_refills(stage: Stage) -> None:
    stage.theirs(3, stage.price())
    stage.theirs(2, stage.price(1))
    stage.ours(stage.number(2, 4), stage.price(1))
    stage.theirs(4, stage.between(stage.price(), stage.price(2)))
    stage.ours(3, stage.price(2))


@TOPIC.story()
def series_are_apart(stage: Stage) -> None:
    stage.series.append(Series("B"))
    stage.theirs(3, stage.price())
    stage.theirs(5, stage.price(2), series="B")
    stage.ours(4, stage.between(stage.price(-1), stage.price(3)), series="B")
    stage.ours(4, stage.price(2))


@TOPIC.story(size=(100, 2500), base=("48.00", "0.12"))
def large_sizes(stage: Stage, size: int) -> None:
    stage.theirs(size, stage.price())
    stage.theirs(3 * size, stage.price(1))
    stage.ours(stage.number(size // 2, 5 * size), stage.price(1))


@TOPIC.story(tif=both("fok", "ioc"))
def depth_after_changes(stage: Stage, tif: str) -> None:
    stage.theirs(5, stage.price())
    withdrawn = stage.theirs(2, stage.price())
    stage.theirs(3, stage.price(1))
    stage.theirs(6, stage.price(2))
    stage.ours(1, stage.price())
    stage.send(Cancel(withdrawn))
    stage.ours(stage.number(5, 10), stage.price(1), tif=tif)
    stage.ours(2, stage.price(2))


@TOPIC.story(tif=both("day", "fok"))
def up_to_the_away_market(stage: Stage, tif: str) -> None:
    stage.theirs(2, stage.price())
    stage.theirs(3, stage.price(2))
    stage.away(stage.price(-3), stage.between(stage.price(-1), stage.price(5)))
    stage.ours(5, stage.between(stage.price(1), stage.price(3)), tif=tif)


@TOPIC.story(allocation=("pro-rata",), sizes=both((10, 20, 30), (12, 4), (5, 5, 10, 5)))
def pro_rata(stage: Stage, sizes: tuple[int, ...]) -> None:
    for size in sizes:
        stage.theirs(size, stage.price())
    stage.ours(stage.number(1, sum(sizes) + 2), stage.price())


@TOPIC.story(allocation=("pro-rata",))
def pro_rata_by_level(stage: Stage) -> None:
    stage.theirs(6, stage.price(1))
    stage.theirs(3, stage.price())
    stage.theirs(12, stage.price(1))
    stage.ours(stage.number(2, 20), stage.price(1))
    stage.ours(3, stage.price(2))


@TOPIC.story(allocation=("pro-rata",))
def pro_rata_of_what_remains(stage: Stage) -> None:
    stage.theirs(10, stage.price())
    stage.ours(4, stage.price())
    withdrawn = stage.theirs(7, stage.price())
    stage.theirs(18, stage.price())
    stage.send(Cancel(withdrawn))
    stage.ours(stage.number(1, 25), stage.price())


@TOPIC.story(customer_priority=(True,), capacities=("MCF", "BNC", "UCC", "FCM", "NUC", "CBC"))
def customers_first(stage: Stage, capacities: str) -> None:
    for size, capacity in zip((3, 2, 4), capacities, strict=True):
        stage.theirs(size, stage.price(), capacity=capacity)
    stage.ours(stage.number(1, 8), stage.price())


@TOPIC.story(customer_priority=both(True, False))
def price_before_customers(stage: Stage) -> None:
    stage.theirs(3, stage.price(), capacity="M")
    stage.theirs(4, stage.near(stage.price()), capacity="C")
    stage.ours(2, stage.price(2))
    stage.ours(3, stage.price(2))


@TOPIC.story(customer_priority=(True,), allocation=("pro-rata",), capacities=("MCF", "BUC"))
def customer_then_pro_rata(stage: Stage, capacities: str) -> None:
    for size, capacity in zip((8, 4, 12), capacities, strict=True):
        stage.theirs(size, stage.price(), capacity=capacity)
    stage.ours(stage.number(1, 26), stage.price())


@TOPIC.story("c2-2020", "edgx-2023", "cboe-2020", edges="ticks", ticks=(None, NICKELS))
def price_off_the_tick(stage: Stage) -> None:
    cent = min(stage.config.ticks[0].value, CENT)
    stage.ours(2, stage.number(stage.base - 2 * cent, stage.base + stage.tick, cent))
    stage.theirs(1, stage.price(-4))
