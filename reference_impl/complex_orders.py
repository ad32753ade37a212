"""The way of a complex order, with C2 Rule 6.14(b)(6)."""

from bookproof.spec.clauses import c2_opening
from bookproof.spec.config import Band
from bookproof.spec.prices import CENT

from . import complex_matching, debit_credit
from .book import Ladder, Ticket
from .drill import Terms, first_period, restrains
from .market import Market
from .notes import complex_orders as notes
from .opening import queued_for_session
from .placement import place
from .process import Auction, Process
from .strategy import sbbo, snbbo
from .trace import Outcome


def receive(market: Market, ticket: Ticket) -> None:
    if _legs_are_open(ticket.ladder) and market.in_session(ticket):
        _enter(market, ticket)
    elif ticket.is_immediate:
        market.reject(ticket, by=c2_opening.NO_IMMEDIATE_WHILE_QUEUING)
    else:
        market.enqueue(ticket, by=c2_opening.COMPLEX_KEPT_OUT)


def enter_queued(market: Market) -> None:
    for book in market.strategies.values():
        if book.queue and _legs_are_open(book.bids):
            for ticket in queued_for_session(market, book):
                del book.queue[ticket.id]
                _enter(market, ticket)
                notes.entered_after_opening(market, ticket)


def _legs_are_open(ladder: Ladder) -> bool:
    return all(leg.is_open for leg, _ in ladder.book.legs)


def _enter(market: Market, ticket: Ticket) -> None:
    notes.entering(market, ticket)
    process = _protect(market, ticket)
    if ticket.order.route == "coa":
        _start_coa(market, ticket, process)
    else:
        _trade_and_rest(market, ticket, process)


def _protect(market: Market, ticket: Ticket) -> Process | None:
    """(A) and (B)(i): a user's own buffer replaces the default, and runs for one period."""
    reference, config = snbbo(ticket.ladder.contra), market.config
    if not market.is_c2 or reference is None:
        return None
    buffer, periods = ticket.order.buffer, 1
    if buffer is None:
        buffer = _default_buffer(market, reference)
        periods = 1 if market.before_amendment else config.periods
    terms = Terms(ticket.side, (Band(0, config.complex_tick),), (Band(0, buffer),), periods)
    process = Process(ticket.ladder, terms, first_period(market, terms, reference))
    notes.priced(process, ticket)
    return process


def _default_buffer(market: Market, reference: int) -> int:
    share = market.config.complex_buffer_percent
    if share is None:
        return market.config.complex_buffer
    return min(max(abs(reference) * share.percent // 100, share.min), share.max)


def _start_coa(market: Market, ticket: Ticket, process: Process | None) -> None:
    """(A): a COA starts no further out than the drill-through price."""
    price = ticket.limit
    if process is not None and restrains(ticket.side, process.drill, ticket.limit):
        price = process.drill.price
    by = notes.coa_clause(market, ticket, process, price)
    if price is None:
        price = snbbo(ticket.ladder.contra) or 0
    market.trace.outcomes.append(Outcome("auction", ticket.id, by, ticket.flip * price))
    market.timers.append(Auction(ticket.ladder, ticket, process, market.now + market.config.coa_ms))


def end_coa(market: Market, auction: Auction) -> None:
    market.timers.remove(auction)
    _trade_and_rest(market, auction.ticket, auction.process)


def _trade_and_rest(market: Market, ticket: Ticket, process: Process | None) -> None:
    worst = debit_credit.market_order_bound(market, ticket)
    if worst is None:
        place(market, ticket, process)
    else:
        complex_matching.trade(market, ticket, worst)
        if ticket.left > 0:
            market.cancel(ticket, by=notes.market_bound_clause(market, ticket))


def leg_or_step_back(market: Market) -> None:
    """Resting orders that the SBBO has reached Leg if they can, in priority order."""
    reached = [
        ticket
        for book in market.strategies.values()
        for ladder in (book.bids, book.offers)
        for ticket in _reached_by_sbbo(ladder)
    ]
    notes.reached_by_sbbo(market, reached)
    for ticket in reached:
        assert ticket.level is not None
        for each in list(complex_matching.legging_slices(market, ticket, ticket.level.price)):
            units = min(each.units, ticket.left)
            complex_matching.execute(
                market, ticket, complex_matching.Slice(each.price, units, each.legs)
            )
    for ticket in reached:
        _step_back(market, ticket)


def _reached_by_sbbo(ladder: Ladder) -> list[Ticket]:
    contra = sbbo(ladder.contra)
    if contra is None or ladder.best is None or not ladder.side.reaches(ladder.best, contra):
        return []
    levels = [
        level for level in reversed(ladder.levels) if ladder.side.reaches(level.price, contra)
    ]
    return [ticket for level in levels for ticket in level.tickets.values()]


def _step_back(market: Market, ticket: Ticket) -> None:
    """(B)(ii): if the SBBO crosses the drill-through price of an order that cannot Leg, the order
    moves to one increment short of it, and its periods stop."""
    process, contra = ticket.process, sbbo(ticket.ladder.contra)
    notes.may_step_back(market, ticket, contra)
    if process is None or contra is None or not ticket.side.beyond(process.drill.price, contra):
        return
    increment = CENT if market.before_amendment else market.config.complex_tick
    market.display(ticket, ticket.side.further(contra, -increment), by=notes.step_clause(market))
    notes.stepped_back(market, ticket, process)
    market.leave_process(ticket)
