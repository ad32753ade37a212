"""Strategies in canonical form, and their net prices."""

from collections.abc import Callable, Sequence

from bookproof.spec.requests import Leg

from .book import Book, Ladder
from .side import SIDES

Strategy = tuple[tuple[str, int], ...]


def signed_ratio(leg: Leg) -> int:
    return SIDES[leg.side].sign * leg.ratio


def canonical(legs: Sequence[Leg]) -> tuple[Strategy, int]:
    """The legs in order of series with the first one bought, and -1 if that reversed them.
    To buy a strategy at a price is to sell its reverse at minus that price."""
    ordered = sorted(legs, key=lambda leg: leg.series)
    flip = SIDES[ordered[0].side].sign
    return tuple((leg.series, flip * signed_ratio(leg)) for leg in ordered), flip


def leg_ladders(ladder: Ladder) -> list[tuple[Ladder, int]]:
    """For one side of a strategy's book, the sides of its legs' books that add up to it."""
    return [(_leg_ladder(ladder, book, ratio), ratio) for book, ratio in ladder.book.legs]


def _leg_ladder(ladder: Ladder, book: Book, ratio: int) -> Ladder:
    same_side = book.ladder(ladder.side)
    return same_side if ratio > 0 else same_side.contra


def sbbo(ladder: Ladder) -> int | None:
    """The strategy's net bid or offer from the legs' own books."""
    return _net(ladder, lambda leg: leg.best)


def snbbo(ladder: Ladder) -> int | None:
    """The strategy's net bid or offer from the legs' national best prices."""
    return _net(ladder, lambda leg: leg.national)


def _net(ladder: Ladder, price_of: Callable[[Ladder], int | None]) -> int | None:
    net = 0
    for leg, ratio in leg_ladders(ladder):
        price = price_of(leg)
        if price is None:
            return None
        net += ratio * price
    return net
