"""Moves that stop trading, by a halt or the end of a session, and open the class again."""

from bookproof.conformance.generation.moves.drilling import drilling_trader
from bookproof.conformance.generation.moves.matching import hit
from bookproof.conformance.generation.moves.waiting import wait
from bookproof.conformance.generation.spread import Spread
from bookproof.conformance.generation.trader import Trader, any_trader, quote_away, text_of
from bookproof.conformance.generation.walk import Walk
from bookproof.reference_impl.book import Ticket
from bookproof.reference_impl.composite import composite_market, opening_collar
from bookproof.reference_impl.ticks import band_at


def halt_and_auction(walk: Walk) -> None:
    _halt(walk)
    _auction(walk)


def halt_and_open_late(walk: Walk) -> None:
    _halt(walk)
    _open_late(walk)


def end_the_session(walk: Walk) -> None:
    """With on-close orders, and orders that may or may not trade in the next session."""
    dice = walk.dice
    for _ in dice.times(1, 3):
        trader = any_trader(walk)
        if dice.chance(40):
            trader.other.order(dice.between(1, 3), trader.other.passive())
            trader.order(dice.between(1, 3), trader.or_market(trader.passive(), 70), tif="close")
        else:
            trader.order(dice.between(1, 3), trader.passive(), all_sessions=dice.chance(50))
    next_session(walk)


def end_the_session_in_a_drill(walk: Walk) -> None:
    dice, trader = walk.dice, drilling_trader(walk)
    for _ in dice.times(1, 2):
        price = trader.or_market(trader.further(trader.passive(), dice.between(15, 40)), 30)
        trader.order(1, price, tif=dice.pick("day", "gtc", "gtd"), all_sessions=True)
    if dice.chance(50):
        wait(walk)
    next_session(walk)


def next_session(walk: Walk) -> None:
    if "opening" in walk.features:
        is_rth = walk.market.session == "rth"
        walk.send("end_session", next=walk.dice.pick("gth", "rth") if is_rth else "rth")


def is_queuing(walk: Walk) -> bool:
    return not all(book.is_open for book in walk.market.books.values())


def open_somehow(walk: Walk) -> None:
    # EDGX's opening is judged only where any auction would do the same.
    if walk.market.is_c2 and walk.dice.chance(40):
        _open_late(walk)
    else:
        _auction(walk)


def _halt(walk: Walk) -> None:
    dice = walk.dice
    for _ in dice.times(0, 2):
        trader = any_trader(walk)
        trader.order(dice.between(1, 3), trader.passive(), cancel_on_halt=dice.chance(60))
    # What a halt does to these is outside the text.
    walk.cancel(*(t.id for t in walk.market.live.values() if t.process or t.order.legs))
    walk.send("halt")


def _auction(walk: Walk) -> None:
    """A narrow Composite Market, orders in and around its collar, and the opening."""
    dice, buyer = walk.dice, Trader(walk, "A", 1)
    bid = buyer.snap(buyer.book.last_trade or walk.home)
    widest = band_at(walk.config.max_width, bid)
    offer = buyer.other.snap(bid + dice.pick(widest, widest, widest // 2))
    _compose(buyer, bid, offer)
    collar = opening_collar(walk.market, composite_market(buyer.book, _queued(buyer)))
    low, high = (bid, offer) if collar is None else (collar.low, collar.high)
    middle = buyer.snap((low + high) // 2)
    prices = [buyer.further(middle, dice.between(-4, 4)) for _ in dice.times(2, 4)]
    for number in dice.times(2, 6):
        trader = buyer if number % 2 else buyer.other
        price = trader.further(dice.pick(*prices), dice.pick(0, 0, 2))
        if dice.chance(15):
            price = trader.further(
                trader.snap(high if trader.sign > 0 else low), dice.between(0, 30)
            )
        _queue_an_order(trader, price)
    if walk.market.is_c2:
        _queue_a_complex_order(walk)
    else:
        _single_out_a_price(dice.pick(buyer, buyer.other), low, high)
        _quote_the_rest(walk)
    walk.send("open")
    _open_the_rest(walk)
    hit(dice.pick(buyer, buyer.other))
    if walk.market.timers:
        wait(walk)


def _open_late(walk: Walk) -> None:
    """A Composite Market that is too wide or crossed, and then what may let the series open."""
    dice, buyer = walk.dice, Trader(walk, "A", 1)
    seller = buyer.other
    bid = buyer.snap(buyer.book.last_trade or walk.home)
    widest = seller.snap(bid + band_at(walk.config.max_width, bid))
    offer = buyer.further(widest, dice.pick(1, 1, 5)) if dice.chance(80) else seller.further(bid, 1)
    _compose(buyer, bid, offer)
    capacity, meet = dice.pick("M", "M", "C", "F"), buyer.further(bid, 2)
    prices = (meet, meet) if dice.chance(50) else (buyer.further(bid, dice.edge()), offer)
    orders = [
        trader.order(dice.between(1, 3), price, capacity=capacity)
        for trader, price in zip((buyer, seller), prices, strict=True)
    ]
    walk.send("open")
    if not buyer.book.is_open:
        if dice.chance(40):
            walk.cancel(*orders)
        elif dice.chance(65):
            _compose(buyer, bid, widest)
    _open_the_rest(walk)


def _compose(buyer: Trader, bid: int, offer: int) -> None:
    """Make a Composite Market from appointed quotes, the away market or both."""
    walk, dice = buyer.walk, buyer.walk.dice
    walk.cancel(*(ticket.id for ticket in _queued(buyer) if ticket.order.appointed))
    # An order that the opening leaves over cannot be judged once it reaches an away price.
    quoted = [walk.may("bulk", 75) for _ in range(2)]
    away = [
        None if by_quote else price for by_quote, price in zip(quoted, (bid, offer), strict=True)
    ]
    if "away" in walk.features and away != [buyer.ladder.away, buyer.ladder.contra.away]:
        quote_away(walk, buyer.series, *away)
    for trader, price, by_quote in zip((buyer, buyer.other), (bid, offer), quoted, strict=True):
        if by_quote:
            qty = dice.between(1, 3)
            trader.order(qty, price, bulk=True, appointed=True, capacity="M", tif=None)


def _queue_an_order(trader: Trader, price: int) -> None:
    walk, dice = trader.walk, trader.walk.dice
    qty = dice.pick(1, 2, 2, 2, 4, 8)
    if trader.reaches(price, trader.ladder.contra.away):
        qty = 1
    if walk.may("stop", 15):
        trader.order(qty, price, stop=text_of(trader.further(price, -dice.between(0, 30))))
    elif walk.may("bulk", 8):
        trader.order(qty, price, bulk=True, capacity="M", tif=None)
    else:
        immediacy = trader.immediacy(8 if walk.market.is_c2 else 0)
        trader.order(qty, None if walk.may("market", 10) else price, **immediacy)


def _queue_a_complex_order(walk: Walk) -> None:
    if "away" in walk.features and walk.may("complex", 30):
        spread = Spread(walk, {"B": 1, "C": -1})
        spread.quote_legs(away_percent=100)
        spread.order(walk.dice.between(1, 3), spread.inside())


def _single_out_a_price(trader: Trader, low: int, high: int) -> None:
    """Two large orders that trade the most at one price, as EDGX's tie-breaks are not known. At
    the collar's limit that holds however far the larger one would go."""
    dice, contra = trader.walk.dice, trader.other
    price = limit = trader.snap((low + high) // 2)
    if dice.chance(50):
        price = contra.snap(high if trader.sign > 0 else low)
        limit = trader.further(price, dice.between(5, 40))
        trader.clear_the_way()
    contra.order(20, price)
    trader.order(dice.between(20, 40), limit)


def _quote_the_rest(walk: Walk) -> None:
    for series in list(walk.market.books)[1:]:
        buyer = Trader(walk, series, 1)
        bid = buyer.snap(walk.home)
        _compose(buyer, bid, buyer.further(bid, 2))


def _open_the_rest(walk: Walk) -> None:
    """If that cannot be judged with the orders that are queued, try without them."""
    force = {"force": True} if walk.market.is_c2 else {}
    if is_queuing(walk) and not walk.send("open", **force):
        walk.cancel(*(t.id for t in walk.market.live.values() if not t.order.appointed))
        walk.send("open", **force)


def _queued(trader: Trader) -> list[Ticket]:
    return list(trader.book.queue.values())
