"""A state of the real engine whose prices, sizes, times and parameters are all unknown."""

from collections.abc import Sequence
from typing import Any

from msgspec import Struct

from bookproof.proofs.sources import Excluded
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.book import Ladder, Ticket
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.process import Process
from bookproof.reference_impl.side import Side
from bookproof.spec.clauses import core
from bookproof.spec.config import Band, Config, Percentage
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import CENT
from bookproof.spec.requests import Order, Reset, Series, TimeInForce

TICK = 5 * CENT


class Origin(Struct, frozen=True):
    """What the engine forgets and the theorems must remember: the contra-side NBBO or SNBBO that
    an order found, and the time at which it first could rest."""

    reference: int | None
    time: int


class Scene:
    """One series. `side` is that of the orders under study, and `contra` is the other."""

    series: tuple[str, ...] = ("A",)

    def __init__(
        self, rules: Rules, given: Given, rulebook: str, on_tick: bool = False, **parameters: Any
    ) -> None:
        """`on_tick` keeps the buffer to whole ticks."""
        self.rules, self.given = rules, given
        self.side: Side = given.choice("side", tuple(rules.side.Side))
        self.contra: Side = rules.side.Side(-self.side.sign)
        # Any amount at all, written so that one on the tick needs no division.
        self.buffer = self._whole_ticks = TICK * given.integer("buffer in whole ticks", least=0)
        self.is_off_tick = not on_tick and given.flag("buffer is off the tick")
        if self.is_off_tick:
            self.buffer += given.integer("buffer's part of a tick", 1, TICK - 1)
        self.market = self._start(rulebook, parameters)
        self.market.now = given.integer("now", least=0)
        self.origins: dict[str, Origin] = {}

    def _start(self, rulebook: str, parameters: dict[str, Any]) -> Market:
        """The parameters are legal exactly if the engine accepts them."""
        width = self.given.integer("widest market")
        usual: dict[str, Any] = {
            "market_width": Percentage(100, width, width),
            "ticks": (Band(0, TICK),),
            "complex_tick": TICK,
            "buffer": (Band(0, self.buffer),),
            "complex_buffer": self.buffer,
            "periods": self.given.integer("periods"),
            "period_ms": self.given.integer("period_ms"),
            "max_price": self.price("max_price"),
        }
        reset = Reset(rulebook, tuple(map(Series, self.series)), Config(**usual | parameters))
        try:
            market: Market = self.rules.engine.start(reset, self.given.readings())
        except BadInput:
            raise Excluded from None
        return market

    @property
    def stride(self) -> int:
        """The buffer to the tick, as the reading in force has it."""
        widens = self.is_off_tick and self.market.choices["off-tick"] == "widen"
        return self._whole_ticks + TICK if widens else self._whole_ticks

    @property
    def ladder(self) -> Ladder:
        return self.market.books["A"].ladder(self.side)

    def price(self, name: str) -> int:
        """Any valid price."""
        return TICK * self.given.integer(f"{name} in ticks", least=1)

    def price_or_none(self, name: str) -> int | None:
        return self.price(name) if self.given.flag(f"has {name}") else None

    def order(self, name: str, side: Side, price: int | None, **terms: Any) -> Order:
        return self.simple_order(name, side, price, "A", **terms)

    def simple_order(
        self, name: str, side: Side, price: int | None, series: str | None, **terms: Any
    ) -> Order:
        qty = self.given.integer(f"{name} qty", least=1)
        return Order(name, "buy" if side.sign > 0 else "sell", qty, series, price, **terms)

    def any_order(
        self, name: str, side: Side, tifs: Sequence[TimeInForce] = ("day",), **terms: Any
    ) -> Order:
        """A market or limit order. To spare paths, it is Day if the buffer is off the tick."""
        tif = "day" if self.is_off_tick else self.given.choice(f"{name} tif", tifs)
        return self.order(name, side, self.price_or_none(f"{name} limit"), tif=tif, **terms)

    def admit(self, order: Order) -> Ticket:
        """Make the order live, with any part of it left."""
        ticket: Ticket = self.rules.orders._ticket(self.market, order)
        ticket.left = self.given.integer(f"{order.id} left", 1, order.qty)
        self.market.live[order.id] = ticket
        return ticket

    def display(self, order: Order, price: int) -> Ticket:
        ticket = self.admit(order)
        self.market.display(ticket, price, by=core.RESTS_AT_LIMIT)
        return ticket

    def rest(self, name: str, side: Side, **terms: Any) -> Ticket:
        """Display a limit order that is not drilling, at any price."""
        order = self.order(name, side, self.price(f"{name} limit"), **terms)
        return self.display(order, self.price(f"{name} price"))

    def rest_contra(self, *counts: int) -> None:
        """One of these numbers of contra orders. They rest best first, which loses nothing:
        orders at one price differ only by name."""
        for index in range(self.given.choice("contra orders", counts)):
            name = f"contra {index + 1}"
            if index:
                better = self.price(f"contra {index} price")
                self.given.assume(self.contra.reaches(better, self.price(f"{name} price")))
            self.rest(name, self.contra)

    def quote_away(self) -> None:
        """Perhaps a contra price on another exchange."""
        self.ladder.contra.away = self.price_or_none("away contra")

    def national(self, ladder: Ladder) -> int | None:
        """The best price here or away, found without the rule code's help."""
        prices = [level.price for level in ladder.levels]
        if ladder.away is not None:
            prices.append(ladder.away)
        return max(prices, key=lambda price: ladder.side.sign * price, default=None)

    def periods_of(self, order: Order) -> int | None:
        if self.market.is_edgx:
            return None
        return self.market.config.periods if order.buffer is None else 1

    def process(self, name: str, ticket: Ticket) -> Process:
        """A drill-through for the order at any price, in any period, that has not yet begun."""
        rules, given = self.rules, self.given
        buffers, periods = (Band(0, self.buffer),), self.periods_of(ticket.order)
        terms = rules.drill.Terms(ticket.side, self.market.config.ticks, buffers, periods)
        price, period = self.price(f"{name} price"), given.integer(f"{name} period")
        self.origins[name] = Origin(given.integer(f"{name} found"), given.integer(f"{name} began"))
        drill = rules.drill.Drill(price, self.buffer, period)
        process: Process = rules.process.Process(ticket.ladder, terms, drill)
        return process

    def drill(self, *orders: Order) -> Process:
        """Put the orders in one drill-through, due at any time."""
        tickets, market = [self.admit(order) for order in orders], self.market
        process = self.process(orders[0].id, tickets[0])
        process.tickets, process.due = tickets, self.given.integer(f"{orders[0].id} due")
        market.timers.append(process)
        if market.is_edgx:
            process.ladder.process = process
        for ticket in tickets:
            ticket.process = process
            market.display(ticket, process.drill.price, by=core.RESTS_AT_LIMIT)
        return process
