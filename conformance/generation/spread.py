"""One side of one strategy, as a move sees it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from bookproof.conformance.generation.trader import Trader, quote_away
from bookproof.conformance.generation.walk import Walk, side_name
from bookproof.reference_impl.book import Book, Ladder
from bookproof.reference_impl.strategy import sbbo, snbbo
from bookproof.spec.requests import STOCK, Series
from bookproof.spec.wire import Wire

Ratios = Mapping[str, int]


class Spread:
    """The buyer of `ratios`, in which a sold leg is negative. A price is the net debit paid."""

    def __init__(self, walk: Walk, ratios: Ratios) -> None:
        self.walk, self.ratios = walk, ratios
        self.tick = walk.config.complex_tick

    @property
    def other(self) -> Spread:
        return Spread(self.walk, {series: -ratio for series, ratio in self.ratios.items()})

    @property
    def makers(self) -> list[Trader]:
        """Those with whom this buyer would Leg."""
        return [
            Trader(self.walk, series, -1 if ratio > 0 else 1)
            for series, ratio in self.ratios.items()
        ]

    @property
    def national_offer(self) -> int | None:
        return snbbo(self._offers)

    @property
    def own_offer(self) -> int | None:
        return sbbo(self._offers)

    @property
    def _offers(self) -> Ladder:
        book = self.walk.market.book
        legs = tuple((book(series), ratio) for series, ratio in self.ratios.items())
        return Book(Series(""), is_open=True, legs=legs).offers

    def snap(self, price: int) -> int:
        return price - price % self.tick

    def inside(self) -> int:
        """A price near the middle of the SNBBO."""
        twice_mid = (self.national_offer or 0) - (self.other.national_offer or 0)
        return self.snap(twice_mid // 2) + self.walk.dice.edge() * self.tick

    def order(
        self, qty: int, price: int | None, deltas: Sequence[str | None] = (), **terms: object
    ) -> str | None:
        """Sent in any of its equal forms: legs in any order, or as a sale of the reverse."""
        dice = self.walk.dice
        sign = dice.pick(1, 1, -1)
        legs: list[Wire] = [
            {"series": series, "side": side_name(sign * ratio), "ratio": abs(ratio)}
            for series, ratio in self.ratios.items()
        ]
        for leg, delta in zip(legs, deltas, strict=False):
            if delta is not None:
                leg["delta"] = delta
        dice.shuffle(legs)
        net = None if price is None else sign * price
        return self.walk.order(sign, qty, net, {"legs": legs, **terms})

    def quote_legs(self, away_percent: int) -> None:
        """Give every leg a bid and an offer, a few ticks apart."""
        walk = self.walk
        for series, ratio in self.ratios.items():
            buyer, seller = Trader(walk, series, 1), Trader(walk, series, -1)
            unquoted = [each for each in (buyer, seller) if each.ladder.national is None]
            if unquoted and walk.may("away", away_percent):
                bid = buyer.passive(0 if buyer.ladder.national else 2)
                offer = seller.ladder.national or buyer.further(bid, walk.dice.between(4, 9))
                quote_away(walk, series, bid, offer)
            elif series != STOCK:
                for trader in unquoted:
                    trader.order(abs(ratio) * walk.dice.between(1, 4), trader.passive(3))

    def offer_legs(self, net: int, units: int) -> None:
        """Bring the legs' own books to offer the strategy at about `net`, by one last order."""
        last, *others = sorted(self.makers, key=lambda maker: abs(self.ratios[maker.series]))
        for maker in others:
            ratio = self.ratios[maker.series]
            if maker.ladder.best is None or maker.ladder.best != maker.ladder.national:
                maker.order(abs(ratio) * (units + self.walk.dice.between(0, 3)), maker.passive())
            net -= ratio * (maker.ladder.best or 0)
        ratio = self.ratios[last.series]
        if net * ratio > 0:
            last.make_best(last.snap(net // ratio), abs(ratio) * units)

    def clear_legs(self) -> None:
        """Cancel the legs' stops, and the other complex orders, whose meetings with a new complex
        order are mostly outside the text."""
        self.walk.cancel(
            *(
                ticket.id
                for ticket in self.walk.market.live.values()
                if (ticket.order.legs and ticket.level is not None)
                or (ticket.order.stop is not None and ticket.order.series in self.ratios)
            )
        )
