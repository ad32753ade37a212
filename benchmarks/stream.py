"""A seeded stream of limit orders and cancels that keeps a book at about one depth."""

from collections.abc import Iterator
from itertools import count
from random import Random
from typing import Literal, NamedTuple

_MID_CENTS = 100_000
_TICK_CENTS = 5
_ORDERS_A_LEVEL = 10
_MARKETABLE_SHARE = 0.2


class Limit(NamedTuple):
    id: str
    side: Literal["buy", "sell"]
    cents: int
    qty: int


def stream(depth: int) -> Iterator[Limit | str]:
    """Orders, and the ids to cancel. The first `depth` orders only fill the book."""
    random, levels = Random(0), depth // (2 * _ORDERS_A_LEVEL)
    entered: list[str] = []
    for number in count():
        side: Literal["buy", "sell"] = random.choice(("buy", "sell"))
        away_from_mid = _TICK_CENTS if side == "sell" else -_TICK_CENTS
        if number >= depth and random.random() < _MARKETABLE_SHARE:
            yield Limit(f"o{number}", side, _MID_CENTS - levels * away_from_mid, 1)
            continue
        cents = _MID_CENTS + random.randint(1, levels) * away_from_mid
        yield Limit(f"o{number}", side, cents, random.randint(1, 10))
        entered.append(f"o{number}")
        if len(entered) > depth:
            place = random.randrange(depth)
            entered[place], chosen = entered.pop(), entered[place]
            yield chosen
