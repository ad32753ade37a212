"""Trading a complex order: against other complex orders, and by Legging."""

from collections.abc import Iterator

from msgspec import Struct

from bookproof.spec.clauses import complex_book

from . import dac
from .allocation import allocate
from .book import Ladder, Ticket
from .market import Market
from .matching import accepts, fill_resting
from .notes import complex_orders as notes
from .strategy import leg_ladders


class Slice(Struct, frozen=True):
    """Whole units at one net price. `legs` has the legs' prices if the units come from Legging."""

    price: int
    units: int
    legs: tuple[int, ...] | None = None


def trade(market: Market, ticket: Ticket, worst: int | None) -> None:
    slices = plan(market, ticket, worst)
    notes.planned(market, ticket, slices)
    if ticket.order.tif != "fok" or sum(each.units for each in slices) == ticket.left:
        for each in slices:
            execute(market, ticket, each)


def plan(market: Market, ticket: Ticket, worst: int | None) -> list[Slice]:
    """What the order can trade, best net price first. Legging goes first at an equal price."""
    contra, side = ticket.ladder.contra, ticket.side
    resting = (Slice(level.price, level.size) for level in contra.levels)
    offered = [
        *legging_slices(market, ticket, worst),
        *(each for each in resting if accepts(side, worst, each.price)),
    ]
    slices, left = [], ticket.left
    for each in sorted(offered, key=lambda each: side.sign * each.price):
        if left > 0:
            slices.append(Slice(each.price, min(each.units, left), each.legs))
            left -= slices[-1].units
    return slices


def legging_slices(market: Market, ticket: Ticket, worst: int | None) -> Iterator[Slice]:
    """Walk down the legs' books in ratio, without changing them."""
    legs = [LegWalk(ladder, ratio) for ladder, ratio in leg_ladders(ticket.ladder.contra)]
    wanted = ticket.left
    while not ticket.order.complex_only and wanted > 0 and all(leg.levels for leg in legs):
        price = sum(leg.ratio * leg.price for leg in legs)
        if not accepts(ticket.side, worst, price):
            return
        units = min(leg.units for leg in legs)
        if units == 0 or any(leg.trades_through for leg in legs):
            notes.cannot_leg(market, legs)
            return
        yield Slice(price, units, tuple(leg.price for leg in legs))
        wanted -= units
        for leg in legs:
            leg.take(units)


class LegWalk:
    """A place in one leg's book."""

    def __init__(self, ladder: Ladder, ratio: int) -> None:
        self.ladder, self.ratio = ladder, ratio
        self.levels = ladder.levels.copy()
        self.used = 0

    @property
    def price(self) -> int:
        return self.levels[-1].price

    @property
    def units(self) -> int:
        return (self.levels[-1].size - self.used) // abs(self.ratio)

    @property
    def trades_through(self) -> bool:
        away = self.ladder.away
        return away is not None and self.ladder.side.beyond(away, self.price)

    def take(self, units: int) -> None:
        self.used += units * abs(self.ratio)
        if self.used == self.levels[-1].size:
            self.levels.pop()
            self.used = 0


def execute(market: Market, ticket: Ticket, each: Slice) -> None:
    contra = ticket.ladder.contra
    notes.executing(market, ticket, each)
    prices = dac.record_book_trade(market, ticket, each.price, each.legs)
    by = complex_book.COMPLEX_BOOK if each.legs is None else complex_book.LEGGING
    market.fill(ticket, each.price, each.units, by, prices)
    if each.legs is None:
        _take_best(market, contra, each.units)
    else:
        for ladder, ratio in leg_ladders(contra):
            market.record_trade(ladder.book, ladder.levels[-1].price)
            _take_best(market, ladder, each.units * abs(ratio))


def _take_best(market: Market, ladder: Ladder, qty: int) -> None:
    level = ladder.levels[-1]
    for resting, share in allocate(market, level, qty):
        fill_resting(market, resting, level.price, share)
