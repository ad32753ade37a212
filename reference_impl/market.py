"""The state of one option class, and the few things that can happen to an order in it."""

from msgspec import Struct

from bookproof.spec.entry import ClauseId
from bookproof.spec.readings import Choices
from bookproof.spec.requests import STOCK, Reset, Series
from bookproof.spec.rulebooks import rulebook_named

from .book import Book, Ticket
from .process import Auction, Process
from .trace import Outcome
from .venue import Venue


class Print(Struct, frozen=True):
    """A trade that the stops have not yet been looked at for."""

    book: Book
    price: int
    away: bool = False


class DacExecution(Struct, frozen=True):
    order: str
    prices: tuple[int, ...]
    deltas: tuple[int, ...]
    reference: int
    by: tuple[ClauseId, ...] = ()


class Market(Venue):
    def __init__(self, reset: Reset, choices: Choices) -> None:
        super().__init__(rulebook_named(reset.rulebook), reset.config, choices)
        self.now = 0
        self.session = reset.session
        self.books = {series.id: Book(series, reset.state == "open") for series in reset.series}
        self.stock = Book(Series(STOCK), is_open=True)
        self.strategies: dict[tuple[tuple[str, int], ...], Book] = {}
        self.live: dict[str, Ticket] = {}
        self.arrivals = 0
        self.stops: dict[str, Ticket] = {}
        self.prints: list[Print] = []
        self.timers: list[Process | Auction] = []
        # Series whose opening rotation has begun, but which are not yet eligible.
        self.waiting: list[Book] = []
        self.underlying: int | None = None
        self.dac_executions: list[DacExecution] = []
        # An engine's own leg prices for this step's DAC trades, by order, if it is being judged.
        self.reported_legs: dict[str, list[tuple[int, ...]]] = {}
        # Orders whose periods stopped early: the clause, and when the period would have ended.
        self.spared: dict[str, tuple[ClauseId, int]] = {}
        self.has_closed = False

    def book(self, series: str) -> Book:
        return self.stock if series == STOCK else self.books[series]

    def in_session(self, ticket: Ticket) -> bool:
        """Whether the order may trade in the current session."""
        order = ticket.order
        return order.tif != "close" and (self.session == "rth" or order.all_sessions)

    def display(self, ticket: Ticket, price: int, by: ClauseId) -> None:
        """Show the order at `price`, with a new timestamp."""
        ticket.ladder.remove(ticket)
        ticket.ladder.add(ticket, price)
        self.trace.outcomes.append(Outcome("rest", ticket.id, by, ticket.flip * price))

    def hold(self, ticket: Ticket, by: ClauseId) -> None:
        self.trace.outcomes.append(Outcome("hold", ticket.id, by))

    def enqueue(self, ticket: Ticket, by: ClauseId) -> None:
        self._withdraw(ticket)
        ticket.ladder.book.queue[ticket.id] = ticket
        self.hold(ticket, by)

    def fill(
        self,
        ticket: Ticket,
        price: int,
        qty: int,
        by: ClauseId,
        prices: tuple[int, ...] | None = None,
    ) -> None:
        self.trace.outcomes.append(Outcome("fill", ticket.id, by, ticket.flip * price, qty, prices))
        ticket.left -= qty
        if ticket.left == 0:
            self._retire(ticket)

    def cancel(self, ticket: Ticket, by: ClauseId) -> None:
        self.trace.outcomes.append(Outcome("cancel", ticket.id, by))
        self._retire(ticket)

    def reject(self, ticket: Ticket, by: ClauseId) -> None:
        self.trace.outcomes.append(Outcome("reject", ticket.id, by))
        self._retire(ticket)

    def record_trade(self, book: Book, price: int, away: bool = False) -> None:
        book.last_trade = price
        if self.stops:
            self.prints.append(Print(book, price, away))

    def leave_process(self, ticket: Ticket) -> None:
        """Take the order out of its drill-through, which ends with its last order."""
        process, ticket.process = ticket.process, None
        if process is not None:
            process.tickets.remove(ticket)
            if not process.tickets:
                self.timers.remove(process)
                if process.ladder.process is process:
                    process.ladder.process = None

    def _withdraw(self, ticket: Ticket) -> None:
        ticket.ladder.remove(ticket)
        if self.timers:
            self.leave_process(ticket)
            if ticket.order.route == "coa":
                self.timers = [timer for timer in self.timers if not _auctions(timer, ticket)]

    def _retire(self, ticket: Ticket) -> None:
        self._withdraw(ticket)
        del self.live[ticket.id]
        ticket.ladder.book.queue.pop(ticket.id, None)
        self.stops.pop(ticket.id, None)


def _auctions(timer: Process | Auction, ticket: Ticket) -> bool:
    return isinstance(timer, Auction) and timer.ticket is ticket
