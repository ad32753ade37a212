"""What holds between any two requests. Each step assumes it, and one theorem a rule proves that
each step keeps it, so both sides of the induction are this one function."""

from collections.abc import Callable, Iterator
from typing import cast

from bookproof.proofs.conditions import all_of, implies
from bookproof.proofs.induction.complex_scene import ComplexScene
from bookproof.proofs.induction.scene import TICK, Scene
from bookproof.reference_impl.book import Ticket
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.process import Auction, Process
from bookproof.spec import invariants
from bookproof.spec.config import MAX_PERIODS, Band


def invariant(scene: Scene) -> bool:
    return all_of(_parts(scene))


def for_periods(count: int, holds: Callable[[int], bool]) -> bool:
    """`holds(count)` for a count of periods on C2, case by case so that it stays linear."""
    cases = (implies(count == each, holds(each)) for each in range(1, MAX_PERIODS + 1))
    return all_of((count >= 1, count <= MAX_PERIODS, *cases))


def auction_of(market: Market, ticket: Ticket) -> Auction | None:
    # Not by `isinstance`: a broken copy has classes of its own.
    timers = (timer for timer in market.timers if getattr(timer, "ticket", None) is ticket)
    return cast("Auction | None", next(timers, None))


def _parts(scene: Scene) -> Iterator[bool]:
    market = scene.market
    for book in (*market.books.values(), *market.strategies.values()):
        yield invariants.uncrossed(book.bids.best, book.offers.best)
        for ladder in (book.bids, book.offers):
            yield ladder.process is None or ladder.process in market.timers
            yield all(ticket.id in market.live for ticket in ladder.in_priority())
    owners = []
    for ticket in market.live.values():
        yield from _live(ticket)
        if (auction := auction_of(market, ticket)) is not None:
            yield from _in_auction(scene, auction)
        else:
            yield from _displayed(market, ticket)
        timer = auction or ticket.process
        if timer is not None and timer not in owners:
            owners.append(timer)
            if ticket.process is not None:
                yield from _under_way(scene, ticket.process)
        yield ticket.process is None or ticket in ticket.process.tickets
    yield len(owners) == len(market.timers) and all(timer in market.timers for timer in owners)


def _live(ticket: Ticket) -> Iterator[bool]:
    yield ticket.left >= 1
    yield ticket.left <= ticket.order.qty
    yield ticket.order.price is None or ticket.limit == ticket.order.price


def _displayed(market: Market, ticket: Ticket) -> Iterator[bool]:
    yield ticket.level is not None and not ticket.is_immediate
    if ticket.limit is None and ticket.order.legs:
        yield market.choices["c2-complex-market"] == "rests"
    elif ticket.limit is None:
        is_day = ticket.order.tif == "day"
        yield market.is_edgx and (is_day or market.choices["gtc-market"] == "rests")
    if ticket.level is not None:
        price = ticket.level.price
        yield price % TICK == 0
        yield bool(ticket.order.legs) or price > 0
        yield invariants.within_limit(ticket.side.sign, price, ticket.limit)


def _in_auction(scene: Scene, auction: Auction) -> Iterator[bool]:
    ticket, process = auction.ticket, auction.process
    yield ticket.level is None and ticket.process is None
    yield scene.market.now < auction.due
    yield scene.origins[ticket.id].time == auction.due
    if process is not None:
        yield process.drill.period == 1
        yield not process.tickets
        yield from _on_its_terms(scene, process, ticket)
        yield _priced_from_its_origin(scene, process, ticket)


def _under_way(scene: Scene, process: Process) -> Iterator[bool]:
    market, drill, ladder = scene.market, process.drill, process.ladder
    yield invariants.period_is_running(market.now, process.due, market.config.period_ms)
    yield drill.period >= 1
    for ticket in process.tickets:
        yield ticket.process is process and ticket.ladder is ladder and ticket.id in market.live
        yield ticket.level is not None and ticket.level.price == drill.price
        yield invariants.short_of_limit(ladder.side.sign, drill.price, ticket.limit)
        yield from _on_its_terms(scene, process, ticket)
    yield from _shared(scene, process) if market.is_edgx else _alone(scene, process)


def _on_its_terms(scene: Scene, process: Process, ticket: Ticket) -> Iterator[bool]:
    terms = process.terms
    yield (terms.side, terms.ticks) == (ticket.side, scene.market.config.ticks)
    yield terms.buffers == (Band(0, scene.buffer),)
    yield terms.periods == scene.periods_of(ticket.order)
    yield process.drill.buffer == scene.buffer


def _alone(scene: Scene, process: Process) -> Iterator[bool]:
    """On C2 each order has a process of its own, which is so many periods from its origin."""
    ladder, period, ticket = process.ladder, process.drill.period, process.tickets[0]
    began, period_ms = scene.origins[ticket.id].time, scene.market.config.period_ms
    yield len(process.tickets) == 1 and ladder.process is None
    periods = process.terms.periods
    yield periods is not None and invariants.within_period_cap(period, periods)
    yield _priced_from_its_origin(scene, process, ticket)
    yield for_periods(period, lambda count: process.due == began + count * period_ms)
    if isinstance(scene, ComplexScene):
        sbbo = scene.synthetic(ladder.contra)
        yield invariants.within_limit(ladder.side.sign, process.drill.price, sbbo)


def _priced_from_its_origin(scene: Scene, process: Process, ticket: Ticket) -> bool:
    reference, drill, stride = scene.origins[ticket.id].reference, process.drill, scene.stride
    if reference is None:
        return False
    travelled = ticket.side.sign * (drill.price - reference)
    return for_periods(drill.period, lambda count: travelled == count * stride)


def _shared(scene: Scene, process: Process) -> Iterator[bool]:
    """On EDGX a side has one process, and its price is that side's NBBO."""
    ladder, price = process.ladder, process.drill.price
    yield ladder.process is process
    for other in (ladder.best, ladder.away):
        yield other is None or invariants.never_retreats(ladder.side.sign, other, price)
    for ticket in process.tickets:
        yield not ticket.order.bulk
        if ticket.limit is None and ladder.side.sign > 0:
            yield price <= scene.market.config.max_price
