"""Moves for EDGX's width, no-bid and no-offer checks."""

from bookproof.conformance.generation.moves.drilling import start_drill
from bookproof.conformance.generation.moves.matching import hit
from bookproof.conformance.generation.moves.opening import next_session
from bookproof.conformance.generation.moves.waiting import wait
from bookproof.conformance.generation.trader import Trader, any_trader, text_of
from bookproof.conformance.generation.walk import Walk
from bookproof.reference_impl.market_checks import CONVERTS_UP_TO, too_wide
from bookproof.spec.prices import CENT, DOLLAR


def meet_the_width(walk: Walk) -> None:
    """Market orders, exempt or not, meet an NBBO at the widest that passes or a tick wider."""
    dice, allowed = walk.dice, walk.config.market_width
    buyer = Trader(walk, any_trader(walk).series, 1)
    seller = buyer.other
    # Where the minimum, the percentage and the maximum set the width.
    width = dice.pick(allowed.min * 3 // 4, (allowed.min + allowed.max) // 2, allowed.max * 5 // 4)
    bid = buyer.snap(min(width * 100 // max(allowed.percent, 1) - width // 2, 100 * DOLLAR))
    offer = buyer.further(_widest_offer(seller, bid), dice.pick(0, 1, 1))
    buyer.make_best(bid, dice.between(2, 4))
    seller.make_best(offer, dice.between(2, 4))
    for _ in dice.times(2, 4):
        trader = dice.pick(buyer, seller)
        if walk.may("bulk", 20):
            trader.order(1, None, bulk=True, capacity="M", tif=None)
        elif walk.may("stop", 25):
            trader.order(1, None, stop=text_of(trader.further(trader.passive(), 1)))
        elif walk.may("sessions", 30):
            trader.order(1, None, tif="close")
        else:
            trader.order(1, None, **trader.immediacy(20))
    dice.pick(buyer, seller).withdraw()


def _widest_offer(seller: Trader, bid: int) -> int:
    allowed = seller.walk.config.market_width
    passes, fails = bid, bid + allowed.max + 1
    while fails - passes > 1:
        middle = (passes + fails) // 2
        passes, fails = (passes, middle) if too_wide(allowed, bid, middle) else (middle, fails)
    return seller.snap(passes)


def sell_with_no_bid(walk: Walk) -> None:
    """The offer is at the $0.50 boundary, or missing too. A converted order then meets a buyer,
    or the end of the session."""
    dice = walk.dice
    seller = Trader(walk, any_trader(walk).series, -1)
    seller.other.withdraw()
    for ticks in dice.pick((-1, 0), (-1, 1), (0,), (-1,), ()):
        offer = seller.further(seller.snap(CONVERTS_UP_TO), ticks)
        seller.make_best(offer, 1, away=walk.may("away", 40))
        seller.order(dice.between(1, 3), None)
    lasting = {"tif": dice.pick("gtc", "gtd")} if walk.may("sessions", 70) else {}
    order = seller.order(dice.between(2, 3), None, **lasting)
    hit(seller.other)
    if walk.may("sessions", 60):
        next_session(walk)
    walk.cancel(order)
    seller.withdraw(CONVERTS_UP_TO + CENT)


def empty_the_other_side(walk: Walk) -> None:
    """A market order finds nothing opposite, mostly while its own side is drilling."""
    dice = walk.dice
    trader = Trader(walk, any_trader(walk).series, dice.pick(-1, -1, 1))
    if dice.chance(70):
        start_drill(trader, market_percent=0)
    trader.other.withdraw()
    orders = [trader.order(dice.between(1, 3), None) for _ in dice.times(1, 2)]
    if trader.ladder.process is not None:
        wait(walk)
        hit(trader.other)
        walk.cancel(*orders)
