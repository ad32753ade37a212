"""A state of the real engine whose prices, sizes, times and parameters are all unknown."""

from collections.abc import Sequence
from typing import Any

from bookproof.proofs.sources import Excluded
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.book import Ladder, Ticket
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.process import Process
from bookproof.reference_impl.side import Side
from bookproof.reference_impl.trace import Outcome
from bookproof.spec.clauses import core
from bookproof.spec.config import Band, Config
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import CENT
from bookproof.spec.requests import Action, Away, Order, Reset, Series, TimeInForce

TICK = 5 * CENT
EVERY_TIF: tuple[TimeInForce, ...] = ("day", "gtc", "gtd", "ioc", "fok")


class Scene:
    """One series. `side` is that of the orders under study, and `contra` is the other."""

    series: tuple[str, ...] = ("A",)

    def __init__(self, rules: Rules, given: Given, rulebook: str, **parameters: Any) -> None:
        self.rules, self.given = rules, given
        self.side: Side = given.choice("side", tuple(rules.side.Side))
        self.contra: Side = rules.side.Side(-self.side.sign)
        self.sign = self.side.sign
        # Any amount at all, written so that one on the tick needs no division.
        self.buffer = TICK * given.integer("buffer in whole ticks", least=0)
        self.is_on_tick = not given.flag("buffer is off the tick")
        if not self.is_on_tick:
            self.buffer += given.integer("buffer's part of a tick", 1, TICK - 1)
        self.market = self._start(rulebook, parameters)
        self.market.now = given.integer("now", least=0)
        self.tickets: dict[str, Ticket] = {}
        self.outcomes: list[Outcome] = []

    def _start(self, rulebook: str, parameters: dict[str, Any]) -> Market:
        """The parameters are legal exactly if the engine accepts them."""
        config = Config(
            ticks=(Band(0, TICK),),
            complex_tick=TICK,
            buffer=(Band(0, self.buffer),),
            complex_buffer=self.buffer,
            periods=self.given.integer("periods"),
            period_ms=self.given.integer("period_ms"),
            coa_ms=self.given.integer("coa_ms"),
            max_price=TICK * self.given.integer("max_price in ticks"),
            **parameters,
        )
        reset = Reset(rulebook, tuple(map(Series, self.series)), config)
        try:
            market: Market = self.rules.engine.start(reset, self.given.readings())
        except BadInput:
            raise Excluded from None
        return market

    @property
    def ladder(self) -> Ladder:
        return self.market.books["A"].ladder(self.side)

    def price(self, name: str) -> int:
        """Any valid price."""
        return TICK * self.given.integer(f"{name} in ticks", least=1)

    def order(self, name: str, side: Side, price: int | None, **terms: Any) -> Order:
        return self.simple_order(name, side, price, "A", **terms)

    def simple_order(
        self, name: str, side: Side, price: int | None, series: str | None, **terms: Any
    ) -> Order:
        qty = self.given.integer(f"{name} qty", least=1)
        return Order(name, "buy" if side.sign > 0 else "sell", qty, series, price, **terms)

    def limit_or_market(self, name: str) -> int | None:
        return None if self.given.flag(f"{name} is market") else self.price(f"{name} limit")

    def any_order(self, name: str, side: Side, tifs: Sequence[TimeInForce], **terms: Any) -> Order:
        tif = self.given.choice(f"{name} tif", tifs)
        return self.order(name, side, self.limit_or_market(name), tif=tif, **terms)

    def admit(self, order: Order) -> Ticket:
        """Make the order live, with any part of it left."""
        ticket: Ticket = self.rules.orders._ticket(self.market, order)
        ticket.left = self.given.integer(f"{order.id} left", 1, order.qty)
        self.market.live[order.id] = self.tickets[order.id] = ticket
        return ticket

    def rest(self, name: str, side: Side, **terms: Any) -> Ticket:
        """Display an order at its limit, which may be any price."""
        return self.display(self.order(name, side, self.price(f"{name} limit"), **terms))

    def display(self, order: Order) -> Ticket:
        ticket = self.admit(order)
        assert ticket.limit is not None
        self.market.display(ticket, ticket.limit, by=core.RESTS_AT_LIMIT)
        return ticket

    def face(self, most: int) -> None:
        """Add up to `most` resting contra orders, and perhaps interest from elsewhere."""
        self.rest_contra(self.given.choice("contra orders", range(most + 1)))
        self.face_elsewhere()

    def rest_contra(self, count: int) -> None:
        """They rest best first, which loses nothing: orders at one price differ only by name."""
        for index in range(count):
            name, best = f"contra {index + 1}", self.tickets.get(f"contra {index}")
            if best is not None and best.limit is not None:
                self.given.assume(self.contra.reaches(best.limit, self.price(f"{name} limit")))
            self.rest(name, self.contra)

    def face_elsewhere(self) -> None:
        if self.given.flag("has an away contra"):
            self.ladder.contra.away = self.price("away contra")

    def market_moves(self) -> Action:
        """A request that changes the market round the book."""
        bid, offer = (
            self.price(name) if self.given.flag(f"has {name}") else None
            for name in ("new away bid", "new away offer")
        )
        return Away("A", bid, offer)

    def contra_nbbo(self) -> int | None:
        """The best contra price here or away, found without the rule code's help."""
        return self.best_on(self.ladder.contra)

    def best_on(self, ladder: Ladder) -> int | None:
        prices = [level.price for level in ladder.levels]
        if ladder.away is not None:
            prices.append(ladder.away)
        return max(prices, key=lambda price: ladder.side.sign * price, default=None)

    def buffer_of(self, order: Order) -> int:
        return self.buffer if order.buffer is None else order.buffer

    def periods_of(self, order: Order) -> int | None:
        if self.market.is_edgx:
            return None
        return self.market.config.periods if order.buffer is None else 1

    def drill(self, *orders: Order) -> Process:
        """Put the orders in one drill-through, at any price, in any period, due at any time."""
        rules, market, buffer = self.rules, self.market, self.buffer_of(orders[0])
        tickets = [self.admit(order) for order in orders]
        periods = self.periods_of(orders[0])
        terms = rules.drill.Terms(self.side, market.config.ticks, (Band(0, buffer),), periods)
        drill = rules.drill.Drill(self.price("drill price"), buffer, self.given.integer("period"))
        due = self.given.integer("due")
        process: Process = rules.process.Process(tickets[0].ladder, terms, drill, tickets, due)
        market.timers.append(process)
        if market.is_edgx:
            process.ladder.process = process
        for ticket in tickets:
            ticket.process = process
            market.display(ticket, drill.price, by=core.RESTS_AT_LIMIT)
        return process

    def apply(self, request: Action) -> list[Outcome]:
        self.outcomes = self.rules.engine.apply(self.market, request).outcomes
        if isinstance(request, Order) and request.id in self.market.live:
            self.tickets[request.id] = self.market.live[request.id]
        return self.outcomes

    def prices(self, kind: str, name: str) -> list[int]:
        """The prices of the last request's `fill`, `rest` or `auction` events for one order."""
        events = (each for each in self.outcomes if (each.kind, each.id) == (kind, name))
        return [each.price for each in events if each.price is not None]

    def filled(self, name: str) -> int:
        return sum(each.qty for each in self.outcomes if each.id == name and each.qty is not None)

    def was_cancelled(self, name: str) -> bool:
        return any(each.id == name and each.kind in ("cancel", "reject") for each in self.outcomes)

    def shown_at(self, name: str) -> int | None:
        ticket = self.market.live.get(name)
        return None if ticket is None or ticket.level is None else ticket.level.price

    def process_of(self, name: str) -> Process | None:
        ticket = self.market.live.get(name)
        return None if ticket is None else ticket.process
