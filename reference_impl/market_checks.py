"""EDGX Rule 21.17(a)(1) and (5): checks on market orders."""

from enum import Enum, auto

from bookproof.spec.config import Percentage
from bookproof.spec.prices import CENT

from .book import Quote
from .side import BUY, Side
from .venue import Venue

CONVERTS_UP_TO = 50 * CENT


def too_wide(allowed: Percentage, bid: int, offer: int) -> bool:
    """(a)(1): wider than a percentage of the midpoint, held between a minimum and a maximum."""
    width = offer - bid
    if width > allowed.max:
        return True
    return width > allowed.min and 200 * width > allowed.percent * (bid + offer)


def fails_width_check(venue: Venue, nbbo: Quote, is_trading: bool) -> bool:
    if nbbo.offer is None or not too_wide(venue.config.market_width, nbbo.bid or 0, nbbo.offer):
        return False
    if not is_trading and venue.reading("width-queuing") == "skipped":
        return False
    return nbbo.bid is not None or venue.reading("width-no-bid") == "checked"


class OneSided(Enum):
    """What (a)(5) does with a market order."""

    PASSES = auto()
    CONVERTS = auto()
    JOINS = auto()
    REJECTED = auto()


def check_one_sided(venue: Venue, side: Side, nbbo: Quote, side_is_drilling: bool) -> OneSided:
    if nbbo.contra(side) is not None:
        return OneSided.PASSES
    if side is BUY:
        joins = side_is_drilling and venue.reading("no-offer-joins") == "joins"
        return OneSided.JOINS if joins else OneSided.REJECTED
    if nbbo.offer is None:
        converts = venue.reading("empty-market") == "converted"
        return OneSided.CONVERTS if converts else OneSided.REJECTED
    if nbbo.offer <= CONVERTS_UP_TO:
        return OneSided.CONVERTS
    return OneSided.JOINS if side_is_drilling else OneSided.REJECTED
