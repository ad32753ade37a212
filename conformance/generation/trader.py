"""One side of one series, as a move sees it: where its market is, and how to change that."""

from __future__ import annotations

from bookproof.conformance.generation.walk import Walk
from bookproof.reference_impl.book import Book, Ladder
from bookproof.reference_impl.ticks import band_at, round_down, round_up, smallest_tick
from bookproof.spec.prices import format_price
from bookproof.spec.wire import Wire


class Trader:
    """`sign` is 1 for the buyer and -1 for the seller."""

    def __init__(self, walk: Walk, series: str, sign: int) -> None:
        self.walk, self.series, self.sign = walk, series, sign

    @property
    def other(self) -> Trader:
        return Trader(self.walk, self.series, -self.sign)

    @property
    def book(self) -> Book:
        return self.walk.market.book(self.series)

    @property
    def ladder(self) -> Ladder:
        return self.book.bids if self.sign > 0 else self.book.offers

    def snap(self, price: int) -> int:
        """The valid price at `price`, or else the next more aggressive one."""
        ticks = self.walk.config.ticks
        rounded = round_up(ticks, price) if self.sign > 0 else round_down(ticks, price)
        return max(rounded, smallest_tick(ticks))

    def further(self, price: int, ticks: int) -> int:
        """More aggressive by some ticks, or less if they are negative."""
        if ticks < 0:
            return self.other.further(price, -ticks)
        tick = band_at(self.walk.config.ticks, price if self.sign > 0 else price - 1)
        return self.snap(price + self.sign * ticks * tick)

    def reaches(self, price: int, other: int | None) -> bool:
        return other is not None and self.sign * price >= self.sign * other

    def passive(self, ticks: int = 0) -> int:
        """A price near the best on this side that does not trade, less aggressive by `ticks`."""
        own, contra = self.ladder.national, self.ladder.contra.national
        if own is None:
            near = contra or self.book.last_trade or self.walk.home
            own = self.further(near, -self.walk.dice.between(1, 4))
        price = self.further(own, -ticks)
        if contra is not None and self.reaches(price, contra):
            return self.further(contra, -1)
        return price

    def order(self, qty: int, price: int | None, **terms: object) -> str | None:
        """Terms that are not given, and that seldom matter, are left to chance."""
        walk, dice = self.walk, self.walk.dice
        usual: Wire = {"series": self.series}
        if dice.chance(65 if walk.config.customer_priority else 15):
            usual["capacity"] = dice.pick("M", "F", "B", "N", "U")
        if walk.may("sessions", 35) and walk.market.is_edgx:
            usual["tif"] = dice.pick("gtc", "gtd")
        return walk.order(self.sign, qty, price, usual | terms)

    def immediacy(self, percent: int) -> Wire:
        """The terms of an IOC or FOK order, some of the time."""
        tif = self.walk.dice.pick("ioc", "fok")
        return {"tif": tif} if self.walk.may(tif, percent) else {}

    def or_market(self, price: int, percent: int) -> int | None:
        has_contra = self.ladder.contra.national is not None
        return None if has_contra and self.walk.may("market", percent) else price

    def quote_away(self, price: int | None) -> bool:
        """Change this side of the away market."""
        contra = self.ladder.contra.away
        bid, offer = (price, contra) if self.sign > 0 else (contra, price)
        return quote_away(self.walk, self.series, bid, offer)

    def withdraw(self, as_far_as: int | None = None) -> None:
        """Leave nothing on this side, or nothing at `as_far_as` or better."""
        ladder = self.ladder
        away = ladder.away
        self.walk.cancel(
            *(
                order
                for level in reversed(ladder.levels)
                if as_far_as is None or self.reaches(level.price, as_far_as)
                for order in level.tickets
            )
        )
        if away is not None and (as_far_as is None or self.reaches(away, as_far_as)):
            self.quote_away(None)

    def clear_the_way(self) -> None:
        """Routing is outside the text, so an order that goes far must not meet an away price."""
        if self.ladder.contra.away is not None:
            self.other.quote_away(None)

    def make_best(self, price: int, qty: int, away: bool = False) -> None:
        """Make `price` this side's national best."""
        self.withdraw(price + self.sign)
        self.other.withdraw(price)
        if away:
            self.quote_away(price)
        else:
            self.order(qty, price)


def any_trader(walk: Walk) -> Trader:
    """Mostly in the first series, so that one move builds on another."""
    dice = walk.dice
    series = dice.pick(*walk.market.books) if dice.chance(15) else "A"
    trader = Trader(walk, series, dice.pick(1, -1))
    # Nothing more is judged on a side where a market order has come to the end of the range.
    return trader.other if trader.ladder.has_parked else trader


def quote_away(walk: Walk, series: str, bid: int | None, offer: int | None) -> bool:
    return walk.send("away", series=series, bid=text_of(bid), offer=text_of(offer))


def text_of(price: int | None) -> str | None:
    return None if price is None else format_price(price)
