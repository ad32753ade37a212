"""Connects book.py to Bookproof: import `Adapter`, or run this file as a subprocess."""

import json
import sys
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from book import Book, Order

Message = dict[str, Any]
ENGINE = {"name": "example-python", "version": "1.0"}
CLAIMS = {"rulebooks": ["core"], "features": ["market", "ioc", "fok"]}


class Adapter:
    def handle(self, request: Message) -> Message:
        match request["op"]:
            case "hello":
                return {"protocol": 1, "engine": ENGINE, **CLAIMS}
            case "reset":
                self.book = Book()
                return {"events": []}
            case "order":
                return {"events": list(self.enter(request))}
            case "cancel":
                was_live = self.book.cancel(request["id"])
                return {"events": [{"event": "cancel", "id": request["id"]}] if was_live else []}
        return {"unsupported": request["op"]}

    def enter(self, request: Message) -> Iterator[Message]:
        limit = None if request.get("price") is None else Decimal(request["price"])
        is_buy, tif = request["side"] == "buy", request.get("tif", "day").upper()
        order = Order(request["id"], request["series"], is_buy, request["qty"], limit, tif)
        outcome = self.book.submit(order)
        for trade in outcome.trades:
            for party in (trade.taker, trade.maker):
                yield {"event": "fill", "id": party, "price": f"{trade.price:f}", "qty": trade.size}
        if outcome.rested_at is not None:
            yield {"event": "rest", "id": order.id, "price": f"{outcome.rested_at:f}"}
        if outcome.cancelled:
            yield {"event": "cancel", "id": order.id}


if __name__ == "__main__":
    adapter = Adapter()
    for request in map(json.loads, sys.stdin):
        print(json.dumps({"seq": request["seq"], **adapter.handle(request)}), flush=True)
