"""The reference engine against pyorderbook, each through its own Python interface."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from time import process_time

import pyorderbook

from benchmarks.measuring import REPEATS, Figure, at_least, at_most
from benchmarks.stream import Limit, stream
from bookproof.reference_impl import engine
from bookproof.spec.prices import CENT
from bookproof.spec.requests import Cancel, Order, Reset, Series

_DEPTH, _REQUESTS = 2_000, 100_000
# Takes one request, and returns the contracts that it traded.
Feed = Callable[[Limit | str], int]


def figures(_: Path) -> Iterator[Figure]:
    contenders = ((_pyorderbook, _DEPTH), (_reference, _DEPTH), (_reference, 10 * _DEPTH))
    rounds = [[_run(start(), depth) for start, depth in contenders] for _ in range(REPEATS)]
    (peer, peer_volume), (ours, volume), (deep, _volume) = map(max, zip(*rounds, strict=True))
    if volume != peer_volume or not volume:
        raise SystemExit(f"the engines traded {volume} and {peer_volume} contracts")
    yield Figure("pyorderbook", f"{peer:,.0f} requests/s")
    yield Figure("reference", f"{ours:,.0f} requests/s")
    yield at_least("reference against pyorderbook", ours / peer, 0.5)
    yield at_most("cost of a request at ten times the depth", ours / deep, 1.5)


def _run(feed: Feed, depth: int) -> tuple[float, int]:
    source = stream(depth)
    for request in islice(source, depth):
        feed(request)
    requests = list(islice(source, _REQUESTS))
    began = process_time()
    volume = sum(map(feed, requests))
    return _REQUESTS / (process_time() - began), volume


def _reference() -> Feed:
    market = engine.start(Reset("core", (Series("A"),)))

    def feed(request: Limit | str) -> int:
        if isinstance(request, str):
            engine.apply(market, Cancel(request))
            return 0
        name, side, cents, qty = request
        trace = engine.apply(market, Order(name, side, qty, "A", cents * CENT))
        return sum([each.qty or 0 for each in trace.outcomes if each.id == name])

    return feed


def _pyorderbook() -> Feed:
    book, orders = pyorderbook.Book(), {}
    sides = {"buy": pyorderbook.Side.BID, "sell": pyorderbook.Side.ASK}

    def feed(request: Limit | str) -> int:
        if isinstance(request, Limit):
            name, side, cents, qty = request
            order = orders[name] = pyorderbook.Order(sides[side], "A", cents, qty)
            return sum([trade.fill_quantity for trade in book.match(order).trades])
        if book.get_order(orders[request].id) is not None:
            book.cancel(orders[request])
        return 0

    return feed
