"""The same unknown state for a strategy on C2, whose net prices may be zero or negative."""

from typing import Any

from bookproof.proofs.induction.scene import TICK, Scene
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.book import Ladder
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.side import Side
from bookproof.spec.requests import Action, Leg, Order, Series

LEGS = (Leg("A", "buy", 1), Leg("B", "sell", 2))
_RATIOS = (("A", 1), ("B", -2))


class ComplexScene(Scene):
    series = ("A", "B")

    def __init__(self, rules: Rules, given: Given, **parameters: Any) -> None:
        super().__init__(rules, given, "c2-2020", **parameters)
        legs = tuple((self.market.books[series], ratio) for series, ratio in _RATIOS)
        self.market.strategies[_RATIOS] = rules.book.Book(Series("+1A -2B"), True, legs)

    @property
    def ladder(self) -> Ladder:
        return self.market.strategies[_RATIOS].ladder(self.side)

    @property
    def contra_legs(self) -> list[tuple[Ladder, int]]:
        """The sides of the legs' books against which an order on `side` would Leg."""
        books = self.market.books
        return [(books[s].ladder(self.contra if r > 0 else self.side), r) for s, r in _RATIOS]

    def price(self, name: str) -> int:
        return TICK * self.given.integer(f"{name} in ticks")

    def leg_price(self, name: str) -> int:
        return super().price(name)

    def order(self, name: str, side: Side, price: int | None, **terms: Any) -> Order:
        return self.simple_order(name, side, price, None, legs=LEGS, **terms)

    def face_elsewhere(self) -> None:
        """Each leg has an away price, or each has a resting order, or none has either."""
        interest = self.given.choice("interest in the legs", ("away", "resting", "none"))
        for ladder, _ in self.contra_legs:
            series = ladder.book.series.id
            if interest == "away":
                ladder.away = self.leg_price(f"away in {series}")
            elif interest == "resting":
                self.display(self.leg_order(f"leg {series}", ladder))

    def leg_order(self, name: str, ladder: Ladder) -> Order:
        price = self.leg_price(f"{name} limit")
        return self.simple_order(name, ladder.side, price, ladder.book.series.id)

    def market_moves(self) -> Action:
        """A new order in a leg, which may improve the SBBO."""
        return self.leg_order("new leg", self.given.choice("moving leg", self.contra_legs)[0])

    def contra_nbbo(self) -> int | None:
        return self._net([self.best_on(ladder) for ladder, _ in self.contra_legs])

    def contra_sbbo(self) -> int | None:
        return self._net([ladder.best for ladder, _ in self.contra_legs])

    def _net(self, prices: list[int | None]) -> int | None:
        pairs = zip(prices, _RATIOS, strict=True)
        parts = [ratio * price for price, (_, ratio) in pairs if price is not None]
        return sum(parts) if len(parts) == len(prices) else None
