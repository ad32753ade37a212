"""A mismatch as the story that a report tells."""

from collections.abc import Sequence

import msgspec

from bookproof.conformance.judging import Mismatch
from bookproof.conformance.oracle import Oracle
from bookproof.conformance.profile import Profile
from bookproof.conformance.result import BookLine, Failure, StoryStep, Tick
from bookproof.reference_impl.book import Book, Ticket
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.strategy import snbbo
from bookproof.spec.prices import format_price
from bookproof.spec.replies import Event
from bookproof.spec.wire import Wire

_MOST_TICKS_A_STEP = 40


def failure_of(mismatch: Mismatch, clauses: list[str], profile: Profile) -> Failure:
    requests = mismatch.requests
    orders = {request["id"]: request for request in requests if request["op"] == "order"}
    subjects = [each.subject for each in mismatch.differences if each.subject in orders]
    # The newest order is usually the one that the rule acted on; the others only met it.
    order = max(subjects, key=list(orders).index, default=None)

    oracle, book, times = Oracle(requests[0], profile), [], [0]
    for request in requests[1:]:
        book = [_line(ticket) for ticket in oracle.market.live.values()]
        oracle.step(request)
        times.append(oracle.market.now)
    leaned = {reading for step in mismatch.steps for reading in step.readings}
    return Failure(
        clauses=clauses,
        case=mismatch.case.id,
        rulebook=requests[0]["rulebook"],
        requests=requests,
        steps=[
            StoryStep(step.request, ms, _events(step.events), _events(actual))
            for step, ms, actual in zip(mismatch.steps, times, mismatch.actual, strict=True)
        ],
        book=book,
        differences=[str(each) for each in mismatch.differences],
        order=order,
        limit=None if order is None else orders[order].get("price"),
        ticks=[] if order is None else _ticks(requests, orders[order], profile),
        readings={reading: profile.all_choices[reading] for reading in sorted(leaned)},
    )


def _events(events: Sequence[Wire]) -> list[Event]:
    return msgspec.convert(events, list[Event])


def _line(ticket: Ticket) -> BookLine:
    order = ticket.order
    legs = " ".join(
        f"{'+' if leg.side == 'buy' else '-'}{leg.ratio} {leg.series}" for leg in order.legs
    )
    return BookLine(ticket.id, order.series or legs, order.side, ticket.left, _shown(ticket))


def _shown(ticket: Ticket | None) -> str | None:
    if ticket is None or ticket.level is None:
        return None
    return format_price(ticket.flip * ticket.level.price)


def _ticks(requests: Sequence[Wire], order: Wire, profile: Profile) -> list[Tick]:
    """The order's market after each request, and at each timer within an `advance`."""
    oracle, ticks = Oracle(requests[0], profile), []
    market = oracle.market
    for request in requests[1:]:
        end = market.now + request.get("ms", 0) if request["op"] == "advance" else None
        for _ in range(_MOST_TICKS_A_STEP):
            due = min((timer.due for timer in market.timers), default=None)
            if end is None or due is None or due >= end:
                break
            oracle.step({"op": "advance", "ms": due - market.now})
            ticks.append(_tick(market, order))
        oracle.step(request if end is None else {"op": "advance", "ms": end - market.now})
        ticks.append(_tick(market, order))
    return ticks


def _tick(market: Market, order: Wire) -> Tick:
    if order.get("series") is not None:
        book = market.book(order["series"])
        prices = book.bids.national, book.offers.national
    else:
        legs = tuple(
            (market.book(leg["series"]), leg.get("ratio", 1) * (1 if leg["side"] == "buy" else -1))
            for leg in order["legs"]
        )
        strategy = Book(legs[0][0].series, is_open=True, legs=legs)
        prices = snbbo(strategy.bids), snbbo(strategy.offers)
    bid, offer = (None if price is None else format_price(price) for price in prices)
    return Tick(market.now, bid, offer, _shown(market.live.get(order["id"])))
