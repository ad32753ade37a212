"""Live orders, and the books that hold them."""

from __future__ import annotations

from bisect import bisect_left
from typing import TYPE_CHECKING

from msgspec import Struct

from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import Order, Series

from .side import BUY, SELL, Side

if TYPE_CHECKING:
    from .process import Process


class Ticket(Struct, eq=False):
    """A live order. On a complex order, `side` and `limit` are those of the canonical strategy,
    and `flip` is -1 if that reverses the strategy as it was sent."""

    order: Order
    id: str
    side: Side
    ladder: Ladder
    left: int
    limit: int | None
    arrival: int
    flip: int
    # Where it is displayed, and the drill-through that it is in, if any.
    level: Level | None = None
    process: Process | None = None
    # The underlying's price when the order arrived.
    underlying: int | None = None

    @property
    def is_immediate(self) -> bool:
        return self.order.tif in ("ioc", "fok")


class Level(Struct, eq=False):
    """The orders displayed at one price, oldest timestamp first."""

    price: int
    tickets: dict[str, Ticket]
    # The clauses that shaped this queue, and so decide whenever its order does.
    shaped_by: frozenset[ClauseId] = frozenset()

    @property
    def size(self) -> int:
        return sum(ticket.left for ticket in self.tickets.values())


class Ladder:
    """One side of a book. The best level is last, where it is cheapest to change."""

    contra: Ladder

    def __init__(self, book: Book, side: Side) -> None:
        self.book, self.side = book, side
        self.levels: list[Level] = []
        self._ranks: list[int] = []
        self.away: int | None = None
        # The drill-through that orders on this side can join.
        self.process: Process | None = None
        # Why the last one ended, and whether a market order rests at the end of the price range.
        self.ended_by: ClauseId | None = None
        self.has_parked = False

    @property
    def best(self) -> int | None:
        return self.levels[-1].price if self.levels else None

    @property
    def national(self) -> int | None:
        """The NBB or the NBO."""
        return self.side.best(self.best, self.away)

    def in_priority(self) -> list[Ticket]:
        return [ticket for level in reversed(self.levels) for ticket in level.tickets.values()]

    def add(self, ticket: Ticket, price: int) -> None:
        rank = self.side.sign * price
        index = bisect_left(self._ranks, rank)
        if index == len(self._ranks) or self._ranks[index] != rank:
            self._ranks.insert(index, rank)
            self.levels.insert(index, Level(price, {}))
        ticket.level = self.levels[index]
        ticket.level.tickets[ticket.id] = ticket

    def remove(self, ticket: Ticket) -> None:
        """Stop displaying the order, if it is displayed."""
        level, ticket.level = ticket.level, None
        if level is not None:
            del level.tickets[ticket.id]
            if not level.tickets:
                index = bisect_left(self._ranks, self.side.sign * level.price)
                del self._ranks[index], self.levels[index]


class Quote(Struct, frozen=True):
    bid: int | None
    offer: int | None

    def contra(self, side: Side) -> int | None:
        return self.offer if side is BUY else self.bid


class Book:
    """The book of a series or, if it has `legs`, of a strategy. A sold leg's ratio is negative."""

    def __init__(
        self, series: Series, is_open: bool, legs: tuple[tuple[Book, int], ...] = ()
    ) -> None:
        self.series, self.is_open, self.legs = series, is_open, legs
        self.bids, self.offers = Ladder(self, BUY), Ladder(self, SELL)
        self.bids.contra, self.offers.contra = self.offers, self.bids
        # Orders that wait for an opening, a session or the close.
        self.queue: dict[str, Ticket] = {}
        self.last_trade: int | None = None
        self.was_halted = self.was_ineligible = False

    def ladder(self, side: Side) -> Ladder:
        return self.bids if side is BUY else self.offers

    @property
    def nbbo(self) -> Quote:
        return Quote(self.bids.national, self.offers.national)
