"""Buy and sell as directions, so that each rule is written once for both."""

from enum import Enum


class Side(Enum):
    BUY = 1
    SELL = -1

    def __init__(self, sign: int) -> None:
        self.sign = sign

    def further(self, price: int, amount: int) -> int:
        """`price`, made more aggressive by `amount`."""
        return price + self.sign * amount

    def beyond(self, price: int, other: int) -> bool:
        """Whether `price` is more aggressive than `other`."""
        return self.sign * price > self.sign * other

    def reaches(self, price: int, other: int) -> bool:
        """Whether `price` is at least as aggressive as `other`."""
        return self.sign * price >= self.sign * other

    def best(self, price: int | None, other: int | None) -> int | None:
        """The more aggressive of two prices, either of which may be missing."""
        if price is None or (other is not None and self.beyond(other, price)):
            return other
        return price


BUY, SELL = Side.BUY, Side.SELL
SIDES = {"buy": BUY, "sell": SELL}
