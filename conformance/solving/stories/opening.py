"""C2's opening: whether a series may open, at what price, and who trades."""

from bookproof.conformance.solving.stage import Stage, quote
from bookproof.conformance.solving.telling import NICKELS, Topic, both, table
from bookproof.reference_impl.ticks import band_at
from bookproof.spec.requests import Away, Cancel, Open, Series

TOPIC = Topic("opening", "c2-2020")

_TIERED = table("0.30", "2.00", "0.50", "5.00", "0.80")


def _widest_offer(stage: Stage, bid: int) -> int:
    return stage.on_tick(bid + band_at(stage.config.max_width, bid))


def _queue(stage: Stage) -> None:
    stage.start["state"] = "queuing"


def narrow_market(stage: Stage, series: str = "A") -> None:
    """An away market about the base, as wide as may open."""
    half = band_at(stage.config.max_width, stage.ticks_from(stage.base, -8)) // 2
    offer = stage.on_tick(stage.base + half + 1)
    stage.send(Away(series, stage.on_tick(max(stage.base - half, 1)), stage.ticks_from(offer, -1)))


def _wide_market(stage: Stage) -> tuple[int, int]:
    """An away market that is too wide: our side's price, and the other's."""
    offer = stage.ticks_from(_widest_offer(stage, stage.base), 6)
    stage.send(Away("A", stage.base, offer))
    return (stage.base, offer) if stage.side == "buy" else (offer, stage.base)


@TOPIC.story(
    is_away=both(True, False),
    max_width=(None, table("0.25"), table("1.00"), None),
    ticks=(None, NICKELS, None, None),
)
def composite_width(stage: Stage, is_away: bool) -> None:
    _queue(stage)
    bid, offer = stage.base, stage.near(_widest_offer(stage, stage.base))
    if is_away:
        stage.send(Away("A", bid, offer))
    else:
        stage.order("buy", 1, bid, **quote(appointed=True))
        stage.order("sell", 1, offer, **quote(appointed=True))
    stage.ours(2, stage.ticks_from(bid, 2), capacity="C")
    stage.send(Open())


@TOPIC.story(edges="max_width", max_width=(_TIERED,), is_lower=(False, True))
def width_band_edge(stage: Stage, is_lower: bool) -> None:
    _queue(stage)
    bid = stage.ticks_from(stage.base, -1) if is_lower else stage.base
    stage.send(Away("A", bid, stage.near(_widest_offer(stage, bid), 1)))
    stage.ours(2, stage.ticks_from(bid, 2), capacity="F")
    stage.send(Open())


@TOPIC.story(appointed=both(True, False))
def quote_narrows_the_market(stage: Stage, appointed: bool) -> None:
    _queue(stage)
    ours, theirs = _wide_market(stage)
    stage.ours(1, stage.between(ours, stage.ticks_from(ours, 8 * stage.sign)), **quote(appointed))
    stage.theirs(2, stage.ticks_from(theirs, -stage.sign), capacity="C")
    stage.send(Open())
    stage.send(Away("A", stage.ticks_from(stage.base, 8), stage.ticks_from(stage.base, 9)))


@TOPIC.story(is_away=both(True, False))
def crossed_composite(stage: Stage, is_away: bool) -> None:
    _queue(stage)
    if is_away:
        stage.away(stage.price(-3), stage.price())
    else:
        stage.theirs(3, stage.price(), **quote(appointed=True))
    crossing = stage.ours(2, stage.near(stage.price()), **quote(appointed=True))
    stage.send(Open())
    stage.ours(1, stage.price(-2), **quote(appointed=True))
    stage.send(Cancel(crossing))


@TOPIC.story(capacity=(*"CFBNUC", *both("M")))
def who_keeps_a_wide_market_shut(stage: Stage, capacity: str) -> None:
    _queue(stage)
    ours, _ = _wide_market(stage)
    blocker = stage.ours(2, stage.near(ours), capacity=capacity)
    stage.send(Open(), Cancel(blocker))


@TOPIC.story(capacity=("C", "B", "M", "M"), force=(False, True, False, False))
def market_order_in_a_wide_market(stage: Stage, capacity: str, force: bool) -> None:
    _queue(stage)
    ours, theirs = _wide_market(stage)
    stage.theirs(3, theirs, capacity="M")
    blocker = stage.ours(2, None, capacity=capacity)
    stage.ours(1, stage.near(ours, 1), capacity="N")
    stage.send(Open(force), Cancel(blocker))


@TOPIC.story(force=both(False, True))
def market_makers_cross(stage: Stage, force: bool) -> None:
    _queue(stage)
    _wide_market(stage)
    middle = stage.ticks_from(stage.base, 3)
    stage.theirs(3, middle, capacity="M")
    stage.ours(1, stage.ticks_from(middle, -2 * stage.sign), capacity="M")
    stage.ours(2, stage.near(middle), capacity="M")
    stage.send(Open(force))


@TOPIC.story()
def opens_when_the_market_narrows(stage: Stage) -> None:
    _queue(stage)
    _wide_market(stage)
    middle = stage.on_tick((stage.base + _widest_offer(stage, stage.base)) // 2)
    stage.ours(2, middle, capacity="C")
    stage.theirs(3, middle)
    stage.send(Open())
    stage.send(Away("A", stage.base, stage.near(_widest_offer(stage, stage.base))))


@TOPIC.story(max_width=(None, table("0.20")), sides=("buy",))
def no_composite_bid(stage: Stage) -> None:
    _queue(stage)
    tick = stage.ticks_from(0, 1)
    stage.send(Away("A", None, stage.near(_widest_offer(stage, 0), 1)))
    stage.ours(2, stage.ticks_from(tick, 1), capacity="C")
    stage.theirs(3, None if stage.row else tick)
    stage.send(Open())


@TOPIC.story(sides=("buy",), readings=(None, {"no-composite-offer": "may-open"}))
def no_composite_offer(stage: Stage) -> None:
    _queue(stage)
    stage.away(stage.price(), None)
    stage.ours(2, stage.near(stage.price(), 1), capacity="C")
    stage.send(Open())
    stage.away(stage.price(), stage.price(3))


@TOPIC.story(ticks=(None, NICKELS), sizes=both((3, 3), (5, 2)))
def two_orders_cross(stage: Stage, sizes: tuple[int, int]) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.ours(sizes[0], stage.near(stage.price()))
    stage.theirs(sizes[1], stage.price(-1))
    stage.send(Open())


@TOPIC.story(base=("3.00", "2.95"), collar_width=(table("0.30"),), max_width=(table("1.00"),))
def limits_about_the_collar(stage: Stage) -> None:
    _queue(stage)
    narrow_market(stage)
    reach = stage.collar_width // 2 + stage.tick
    stage.ours(4, stage.between(stage.base - reach, stage.base + reach))
    stage.theirs(3, stage.between(stage.base - reach, stage.base + reach))
    stage.send(Open())


@TOPIC.story(collar_width=(table("0.20"),))
def market_orders_alone(stage: Stage) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.ours(stage.number(2, 4), None)
    stage.theirs(3, None)
    stage.send(Open())


@TOPIC.story()
def most_volume(stage: Stage) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.theirs(3, stage.price(-2))
    stage.theirs(2, stage.price(1))
    stage.ours(stage.number(2, 6), stage.between(stage.price(), stage.price(2)))
    stage.send(Open())


@TOPIC.story()
def least_imbalance(stage: Stage) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.ours(4, stage.price(2))
    stage.theirs(4, stage.price(-2))
    stage.ours(stage.number(1, 5), stage.price(-1))
    stage.theirs(3, stage.between(stage.price(), stage.price(1)))
    stage.send(Open())


@TOPIC.story(
    ticks=(None, NICKELS, NICKELS, None),
    base=("1.20", "2.10", "3.00", "3.00"),
    readings=(None, None, {"opening-tie": "higher"}, None),
)
def nearest_the_midpoint(stage: Stage) -> None:
    _queue(stage)
    stage.away(stage.price(-2), stage.between(stage.price(1), stage.price(4)))
    stage.ours(3, stage.price(1))
    stage.theirs(3, stage.price(-1))
    stage.send(Open())


@TOPIC.story(
    collar_width=(table("0.20"), table("0.20"), table("0.15"), table("0.25")),
    ticks=(None, None, None, NICKELS),
    is_market=(False, True, True, False),
)
def edge_of_the_collar(stage: Stage, is_market: bool) -> None:
    _queue(stage)
    stage.ours(1, stage.price(-1), **quote(appointed=True))
    stage.theirs(1, stage.price(1), **quote(appointed=True))
    limit = stage.inside(stage.base + stage.sign * (stage.collar_width // 2))
    stage.theirs(3, stage.near(limit, 1))
    stage.ours(stage.number(3, 5), None if is_market else stage.ticks_from(limit, 2 * stage.sign))
    stage.send(Open())


@TOPIC.story(edges="collar_width", collar_width=(_TIERED,))
def collar_band_edge(stage: Stage) -> None:
    _queue(stage)
    stage.order("buy", 1, stage.near(stage.base, 1), **quote(appointed=True))
    stage.order("sell", 1, stage.ticks_from(stage.base, 2), **quote(appointed=True))
    stage.ours(3, None)
    stage.send(Open())


@TOPIC.story()
def who_trades_first(stage: Stage) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.ours(3, stage.price())
    stage.ours(2, stage.between(stage.price(), stage.price(1)))
    stage.ours(1, None)
    stage.theirs(stage.number(2, 5), stage.price())
    stage.send(Open())


@TOPIC.story(allocation=("pro-rata", "price-time"), customer_priority=(False, True))
def allocation_at_the_opening(stage: Stage) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.ours(6, stage.price(), capacity="F")
    stage.ours(3, stage.price(), capacity="C")
    stage.theirs(stage.number(2, 8), stage.price())
    stage.send(Open())
    stage.theirs(3, stage.price())


@TOPIC.story()
def leftovers_keep_their_order(stage: Stage) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.ours(2, stage.price())
    stage.ours(3, stage.near(stage.price(), 1))
    stage.send(Open())
    stage.theirs(3, stage.price(-1))


@TOPIC.story(tif=("ioc", "fok"))
def immediate_orders_and_stops(stage: Stage, tif: str) -> None:
    _queue(stage)
    narrow_market(stage)
    stage.theirs(5, stage.price())
    stage.ours(1, stage.price(), tif=tif)
    stage.ours(2, stage.price(1), stop=stage.near(stage.price(), 1))
    stage.ours(1, stage.price())
    stage.send(Open())


@TOPIC.story()
def series_open_one_by_one(stage: Stage) -> None:
    _queue(stage)
    stage.series.append(Series("B"))
    narrow_market(stage, "B")
    ours, _ = _wide_market(stage)
    stage.ours(2, stage.near(ours, 1), capacity="C")
    stage.theirs(3, stage.price(), series="B")
    stage.send(Open())
    stage.ours(1, stage.price(), series="B")
