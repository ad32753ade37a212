"""The words in which stories about complex orders are told."""

from typing import Any

from bookproof.conformance.solving.stage import Stage, Unfit
from bookproof.reference_impl import engine
from bookproof.reference_impl import ticks as grid
from bookproof.spec.requests import Away, Leg, Order, Reset, Series, Side

_NAMES = "ABCD"
_HALF_SPREAD_IN_TICKS = 6


def legs_of(ratios: tuple[int, ...], names: str | tuple[str, ...] = _NAMES) -> tuple[Leg, ...]:
    """A negative ratio is a leg that is sold."""
    pairs = zip(names, ratios, strict=False)
    return tuple(Leg(name, "buy" if ratio > 0 else "sell", abs(ratio)) for name, ratio in pairs)


class Spread:
    """A strategy on C2 whose legs are all quoted, away or on the own book.

    A net price is so many buffers and ticks beyond the contra-side SNBBO.
    """

    def __init__(self, stage: Stage, ratios: tuple[int, ...], own_sizes: tuple[int, ...] = ()):
        self._stage, self._ratios, self.legs = stage, ratios, legs_of(ratios)
        self.tick = stage.config.complex_tick
        stage.series = [Series(leg.series) for leg in self.legs]
        self._contra_prices = []
        for index, leg in enumerate(self.legs):
            middle = stage.ticks_from(stage.base, 10 * (len(ratios) - 1 - index))
            bid = stage.ticks_from(middle, -_HALF_SPREAD_IN_TICKS)
            offer = stage.ticks_from(middle, _HALF_SPREAD_IN_TICKS)
            is_offered = self._contra_side(index) == "sell"
            self._contra_prices.append(offer if is_offered else bid)
            if not own_sizes:
                stage.send(Away(leg.series, bid, offer))
            else:
                stage.send(Away(leg.series, *((bid, None) if is_offered else (None, offer))))
                self.supply(index, own_sizes[index], self.leg_price(index))
        self._snbbo = sum(r * p for r, p in zip(ratios, self._contra_prices, strict=True))
        self.buffer = max(stage.sign * (self._rehearse() - self._snbbo), self.tick)

    def _rehearse(self) -> int:
        """The first drill-through price, which the reference shows as the price of a COA."""
        stage = self._stage
        market = engine.start(Reset("c2-2020", tuple(stage.series), stage.config))
        for action in (*stage.actions, Order("?", stage.side, 1, legs=self.legs, route="coa")):
            trace = engine.apply(market, action)
        if not trace.outcomes or trace.outcomes[0].price is None:
            raise Unfit
        return trace.outcomes[0].price

    def _contra_side(self, index: int) -> Side:
        return "sell" if self._stage.sign * self._ratios[index] > 0 else "buy"

    def leg_price(self, index: int, worse_by: int = 0) -> int:
        """A price for the leg at which our net price is at least so much worse than at first."""
        ticks, move = self._stage.config.ticks, -(-worse_by // abs(self._ratios[index]))
        if self._contra_side(index) == "sell":
            return grid.round_up(ticks, self._contra_prices[index] + move)
        if self._contra_prices[index] - move < 3 * grid.smallest_tick(ticks):
            raise Unfit
        return grid.round_down(ticks, self._contra_prices[index] - move)

    def supply(self, index: int, qty: int, price: int) -> str:
        """A simple order that our complex order could Leg against."""
        series = self.legs[index].series
        return self._stage.order(self._contra_side(index), qty, price, series=series)

    def price(self, ticks: int = 0, *, buffers: int = 0) -> int:
        price = self._snbbo + self._stage.sign * (buffers * self.buffer + ticks * self.tick)
        return price - price % self.tick

    def between(self, one: int, other: int) -> int:
        return self._stage.number(one, other, self.tick)

    def near(self, price: int, ticks: int = 1) -> int:
        return self.between(price - ticks * self.tick, price + ticks * self.tick)

    def ours(self, qty: int, price: int | None, **terms: Any) -> str:
        return self._stage.ours(qty, price, legs=self.legs, **terms)

    def theirs(self, qty: int, price: int, *, reverse: bool = False) -> str:
        """With `reverse`, the same order is spelt with the opposite legs, last first."""
        if not reverse:
            return self._stage.theirs(qty, price, legs=self.legs)
        opposite = legs_of(tuple(-ratio for ratio in self._ratios))
        return self._stage.ours(qty, -price, legs=opposite[::-1])
