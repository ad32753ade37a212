"""The same unknown state for a strategy on C2, whose net prices may be zero or negative."""

from collections.abc import Callable
from typing import Any

from bookproof.proofs.induction.scene import TICK, Scene
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.book import Ladder
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.process import Auction
from bookproof.reference_impl.side import Side
from bookproof.spec.requests import Leg, Order, Series

LEGS = (Leg("A", "buy", 1), Leg("B", "sell", 2))
RATIOS = (("A", 1), ("B", -2))


class ComplexScene(Scene):
    series = ("A", "B")

    def __init__(
        self, rules: Rules, given: Given, on_tick: bool = False, user_buffer: bool = False
    ) -> None:
        """With `user_buffer`, `buffer` is the user's, and the class's default is any other."""
        default = {"complex_buffer": given.integer("default buffer")} if user_buffer else {}
        coa_ms = given.integer("coa_ms")
        super().__init__(rules, given, "c2-2020", on_tick, coa_ms=coa_ms, **default)
        self._user_buffer = self.buffer if user_buffer else None
        legs = tuple((self.market.books[series], ratio) for series, ratio in RATIOS)
        self.market.strategies[RATIOS] = rules.book.Book(Series("+1A -2B"), True, legs)

    @property
    def ladder(self) -> Ladder:
        return self.market.strategies[RATIOS].ladder(self.side)

    def legs(self, ladder: Ladder) -> list[Ladder]:
        """The sides of the legs' books that make up one side of the strategy's."""
        sides = (self.market.books[series].ladder(ladder.side) for series, _ in RATIOS)
        return [each if r > 0 else each.contra for each, (_, r) in zip(sides, RATIOS, strict=True)]

    def price(self, name: str) -> int:
        return TICK * self.given.integer(f"{name} in ticks")

    def leg_price(self, name: str) -> int:
        return super().price(name)

    def order(self, name: str, side: Side, price: int | None, **terms: Any) -> Order:
        return self.simple_order(
            name, side, price, None, legs=LEGS, buffer=self._user_buffer, **terms
        )

    def leg_order(self, name: str, leg: Ladder) -> Order:
        price = self.leg_price(f"{name} limit")
        return self.simple_order(name, leg.side, price, leg.book.series.id)

    def rest_in_legs(self, *counts: int) -> None:
        """So many orders in each leg, best first, that an order on `side` could Leg against."""
        for leg, count in zip(self.legs(self.ladder.contra), counts, strict=True):
            for index in range(count):
                order = self.leg_order(f"leg {leg.book.series.id}{index + 1}", leg)
                assert order.price is not None
                self.given.assume(leg.best is None or leg.side.reaches(leg.best, order.price))
                self.display(order, order.price)

    def quote_away(self) -> None:
        for leg in self.legs(self.ladder.contra):
            leg.away = self.leg_price(f"away in {leg.book.series.id}")

    def auction(self, order: Order) -> Auction:
        """Put the order in a COA, due at any time."""
        ticket, due = self.admit(order), self.given.integer(f"{order.id} due")
        process = self.process(order.id, ticket)
        auction: Auction = self.rules.process.Auction(ticket.ladder, ticket, process, due)
        self.market.timers.append(auction)
        return auction

    def national(self, ladder: Ladder) -> int | None:
        """For the strategy, its SNBB or SNBO."""
        simple = super().national
        return self._net(ladder, simple) if ladder.book.legs else simple(ladder)

    def synthetic(self, ladder: Ladder) -> int | None:
        """The SBB or the SBO."""
        return self._net(ladder, lambda leg: leg.best)

    def _net(self, ladder: Ladder, price_of: Callable[[Ladder], int | None]) -> int | None:
        pairs = zip(map(price_of, self.legs(ladder)), RATIOS, strict=True)
        parts = [ratio * price for price, (_, ratio) in pairs if price is not None]
        return sum(parts) if len(parts) == len(RATIOS) else None
