"""What holds between any two requests. Each step assumes it, and one theorem a rule proves that
each step keeps it, so both sides of the induction are this one function."""

from collections.abc import Iterator

from bookproof.proofs.conditions import all_of
from bookproof.proofs.induction.complex_scene import ComplexScene
from bookproof.proofs.induction.scene import TICK, Scene
from bookproof.reference_impl.book import Ticket
from bookproof.reference_impl.process import Process
from bookproof.spec import invariants
from bookproof.spec.config import Band


def assume_invariant(scene: Scene) -> None:
    for part in _parts(scene):
        scene.given.assume(part)


def invariant(scene: Scene) -> bool:
    return all_of(_parts(scene))


def _parts(scene: Scene) -> Iterator[bool]:
    market = scene.market
    for book in (*market.books.values(), *market.strategies.values()):
        yield invariants.uncrossed(book.bids.best, book.offers.best)
        for ladder in (book.bids, book.offers):
            yield ladder.process is None or ladder.process in market.timers
            yield all(ticket.id in market.live for ticket in ladder.in_priority())
    for ticket in market.live.values():
        yield from _displayed(scene, ticket)
    for timer in market.timers:
        process: Process = timer  # type: ignore[assignment]
        yield from _under_way(scene, process)


def _displayed(scene: Scene, ticket: Ticket) -> Iterator[bool]:
    yield ticket.left >= 1
    yield ticket.left <= ticket.order.qty
    yield ticket.level is not None and not ticket.is_immediate
    yield ticket.process is None or ticket.process in scene.market.timers
    if ticket.level is not None:
        price = ticket.level.price
        yield price % TICK == 0
        yield bool(ticket.order.legs) or price > 0
        yield invariants.within_limit(ticket.side.sign, price, ticket.limit)


def _under_way(scene: Scene, process: Process) -> Iterator[bool]:
    market, drill, terms, ladder = scene.market, process.drill, process.terms, process.ladder
    sign = ladder.side.sign
    yield bool(process.tickets)
    yield invariants.period_is_running(market.now, process.due, market.config.period_ms)
    yield drill.period >= 1
    if terms.periods is not None:
        yield invariants.within_period_cap(drill.period, terms.periods)
    yield (terms.side, terms.ticks) == (ladder.side, market.config.ticks)
    yield terms.buffers == (Band(0, drill.buffer),)
    for ticket in process.tickets:
        yield ticket.process is process and ticket.ladder is ladder
        yield ticket.level is not None and ticket.level.price == drill.price
        yield invariants.short_of_limit(sign, drill.price, ticket.limit)
        yield drill.buffer == scene.buffer_of(ticket.order)
        yield terms.periods == scene.periods_of(ticket.order)
    yield from _shared(scene, process) if market.is_edgx else _alone(scene, process)


def _alone(scene: Scene, process: Process) -> Iterator[bool]:
    yield len(process.tickets) == 1 and process.ladder.process is None
    if not process.ladder.book.legs:
        yield all(ticket.limit is not None for ticket in process.tickets)
    elif isinstance(scene, ComplexScene) and process.ladder is scene.ladder:
        yield invariants.within_limit(scene.sign, process.drill.price, scene.contra_sbbo())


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
