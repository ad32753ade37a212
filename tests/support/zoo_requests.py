"""Short ways to write requests and read replies, for the tests of the adapters."""

HELLO = {"op": "hello", "protocol": 1}
RESET = {"op": "reset", "rulebook": "core", "series": [{"id": "A"}]}
# Far above any honest delay, even on a crowded machine.
PATIENT_S = 60


def order(order_id, side, qty, price=None, **terms):
    limit = {} if price is None else {"price": price}
    return {"op": "order", "id": order_id, "series": "A", "side": side, "qty": qty} | limit | terms


def cancel(order_id):
    return {"op": "cancel", "id": order_id}


def many_orders(count):
    """Each is cancelled before the next, so the book stays small."""
    pairs = ((order(f"s{n}", "sell", 1, "1.00"), cancel(f"s{n}")) for n in range(count))
    return [request for pair in pairs for request in pair]


def told(reply):
    """The events as sorted text, such as `fill b1 3 1.00`."""
    fields = ((event.event, event.id, event.qty, event.price) for event in reply.events)
    return sorted(" ".join(str(field) for field in row if field is not None) for row in fields)
