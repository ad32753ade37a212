"""A price-time order book. It stands for your engine, and knows nothing of Bookproof."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass
class Order:
    id: str
    symbol: str
    is_buy: bool
    leaves: int
    limit: Decimal | None  # None on a market order
    time_in_force: str

    def accepts(self, price: Decimal) -> bool:
        if self.limit is None:
            return True
        return price <= self.limit if self.is_buy else price >= self.limit


@dataclass(frozen=True)
class Trade:
    maker: str
    taker: str
    price: Decimal
    size: int


@dataclass(frozen=True)
class Outcome:
    trades: list[Trade]
    rested_at: Decimal | None = None
    cancelled: bool = False


class Book:
    def __init__(self) -> None:
        self._resting: dict[str, tuple[Decimal, Order]] = {}  # in order of arrival

    def submit(self, order: Order) -> Outcome:
        makers = self._makers_for(order)
        available = sum(maker.leaves for _, maker in makers)
        if order.time_in_force == "FOK" and available < order.leaves:
            return Outcome([], cancelled=True)
        trades = []
        for price, maker in makers:
            size = min(order.leaves, maker.leaves)
            order.leaves -= size
            maker.leaves -= size
            trades.append(Trade(maker.id, order.id, price, size))
            if not maker.leaves:
                del self._resting[maker.id]
            if not order.leaves:
                return Outcome(trades)
        if order.limit is None or order.time_in_force == "IOC":
            return Outcome(trades, cancelled=True)
        self._resting[order.id] = (order.limit, order)
        return Outcome(trades, rested_at=order.limit)

    def cancel(self, order_id: str) -> bool:
        """Remove an order, and say whether it was there."""
        return self._resting.pop(order_id, None) is not None

    def _makers_for(self, order: Order) -> list[tuple[Decimal, Order]]:
        """The orders that this one can trade with, best first. A stable sort keeps time order."""
        makers = [
            (price, maker)
            for price, maker in self._resting.values()
            if maker.symbol == order.symbol
            and maker.is_buy != order.is_buy
            and order.accepts(price)
        ]
        return sorted(makers, key=lambda entry: entry[0], reverse=not order.is_buy)
