"""Notes on how far an order traded, and what became of the rest."""

from bookproof.spec.clauses import c2_opening, cboe_dac, complex_book, core, edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.silences import Silence

from ..book import Ticket
from ..drill import restrains
from ..market import Market
from ..process import Process
from ..side import BUY
from ..strategy import sbbo
from .drill_clauses import drill_clauses
from .matching import left_process, shape


def _restrained(ticket: Ticket, process: Process | None) -> bool:
    return process is not None and restrains(ticket.side, process.drill, ticket.limit)


def _credit_price(market: Market, ticket: Ticket, process: Process) -> None:
    # An order that joins a process takes a price that is already fixed.
    joins = bool(process.tickets) and ticket.process is None
    for clause in process.priced_by:
        (market.trace.weighed if joins else market.trace.decided)(clause, ticket.id)
    if market.is_edgx and market.session == "gth":
        market.trace.decided(edgx.ALL_SESSIONS, ticket.id)


def _best_contra(ticket: Ticket) -> int | None:
    contra = ticket.ladder.contra
    if contra.book.legs and not ticket.order.complex_only:
        return contra.side.best(contra.best, sbbo(contra))
    return contra.best


def _held_back(ticket: Ticket, process: Process | None) -> bool:
    """Whether only the drill-through price kept the order from trading more."""
    contra = _best_contra(ticket)
    if process is None or contra is None or not ticket.side.beyond(contra, process.drill.price):
        return False
    return ticket.limit is None or ticket.side.reaches(ticket.limit, contra)


def traded(
    market: Market, ticket: Ticket, process: Process | None, worst: int | None, by: ClauseId | None
) -> None:
    trace, contra = market.trace, ticket.ladder.contra
    if process is not None:
        _traded_under_protection(market, ticket, process, by)
    if ticket.left == 0:
        return
    if contra.away is not None and (worst is None or ticket.side.reaches(worst, contra.away)):
        trace.outside(Silence.ROUTING)
    if contra.levels and not _restrained(ticket, process) and _short_of_contra(ticket):
        trace.decided(core.LIMIT_RESPECTED, ticket.id)


def _short_of_contra(ticket: Ticket) -> bool:
    best = ticket.ladder.contra.levels[0 if ticket.order.tif == "fok" else -1].price
    return ticket.limit is not None and ticket.side.beyond(best, ticket.limit)


def _traded_under_protection(
    market: Market, ticket: Ticket, process: Process, by: ClauseId | None
) -> None:
    trace = market.trace
    if by is not None:
        trace.decided(by, ticket.id)
        if ticket.left == 0 and market.is_edgx:
            left_process(market, ticket, edgx.ENDS_BY_FILL)
    elif _restrained(ticket, process) and _met_its_price(market, ticket, process):
        _credit_price(market, ticket, process)
    elif ticket.limit == process.drill.price and not ticket.is_immediate:
        trace.decided(drill_clauses(market, ticket.ladder).limit_ends, ticket.id)
        _credit_price(market, ticket, process)
    else:
        for clause in process.priced_by:
            trace.weighed(clause, ticket.id)
    is_capped = market.is_edgx and ticket.side is BUY and ticket.limit is None
    if is_capped and process.drill.price > market.config.max_price:
        starts_beyond = by is None and ticket.left == ticket.order.qty
        if ticket.is_immediate or starts_beyond:
            trace.outside(Silence.PRICE_BOUND)


def _met_its_price(market: Market, ticket: Ticket, process: Process) -> bool:
    """Whether the order met the drill-through price: it traded there, or was stopped by it."""
    if ticket.left > 0:
        return ticket.order.tif == "fok" or _held_back(ticket, process)
    price = ticket.flip * process.drill.price
    return any(each.id == ticket.id and each.price == price for each in market.trace.outcomes)


def cancel_clause(
    market: Market, ticket: Ticket, process: Process | None, worst: int | None
) -> ClauseId:
    order = ticket.order
    if order.bulk and ticket.limit is None:
        market.trace.outside(Silence.NO_CONTRA)
    if order.dac is not None:
        return cboe_dac.COMPLEX_NEVER_RESTS
    if ticket.is_immediate:
        by_its_terms = core.FOK_KILLED if order.tif == "fok" else core.IOC_NEVER_RESTS
        if not _restrained(ticket, process):
            return by_its_terms
        market.trace.decided(by_its_terms, ticket.id)
    if process is None or not _restrained(ticket, process):
        return core.MARKET_NEVER_RESTS
    clauses = drill_clauses(market, ticket.ladder)
    return clauses.immediate if ticket.is_immediate else clauses.market_cancelled


def rest_clause(
    market: Market,
    ticket: Ticket,
    process: Process | None,
    drilling: Process | None,
    by: ClauseId | None,
) -> ClauseId:
    clauses = drill_clauses(market, ticket.ladder)
    if by is None and ticket.limit is None:
        market.trace.decided(clauses.market_rests, ticket.id)
    if drilling is not None:
        if by is not None:
            return by
        _credit_price(market, ticket, drilling)
        if drilling.tickets:
            return edgx.JOINS
        return clauses.rests if ticket.limit is not None else clauses.market_rests
    if ticket.limit is None:
        return edgx.MAX_PRICE
    if by is not None:
        return edgx.LIMIT_INSIDE_NEW_PRICE if by == edgx.BETTER_NBBO else clauses.limit_ends
    if ticket.order.price is None:
        return edgx.NO_BID_CONVERTS
    if process is not None and _traded_in_the_book(market, ticket):
        market.trace.decided(clauses.limit_ends, ticket.id)
    return complex_book.COMPLEX_BOOK if ticket.ladder.book.legs else core.RESTS_AT_LIMIT


def _traded_in_the_book(market: Market, ticket: Ticket) -> bool:
    fills = (each for each in market.trace.outcomes if each.kind == "fill" and each.id == ticket.id)
    return any(each.by != c2_opening.OPENING_FILLS for each in fills)


def displayed(
    market: Market,
    ticket: Ticket,
    process: Process | None,
    drilling: Process | None,
    by: ClauseId | None,
) -> None:
    ladder, trace = ticket.ladder, market.trace
    assert ticket.level is not None
    if ladder.has_parked:
        trace.outside(Silence.PRICE_BOUND)
    if ladder.book.legs:
        contra = sbbo(ladder.contra)
        if contra is not None and ticket.side.reaches(ticket.level.price, contra):
            trace.outside(Silence.COMPLEX_LOCKS_SBBO)
    if ticket.order.price is None and ticket.limit is not None:
        shape(ticket, edgx.NO_BID_CONVERTS)
    if drilling is not None or by is not None:
        shape(ticket, drill_clauses(market, ladder).timestamp)
    if process is None:
        return
    if by is not None and drilling is None and len(process.tickets) > 1:
        shape(ticket, edgx.REPRICE_SEQUENCE)
    if drilling is not None and ticket.process is None:
        _entering_process(market, ticket, drilling)
    elif drilling is None and ticket.limit is None:
        ladder.has_parked = True
        if ticket.side is not BUY or ticket.level.price != market.config.max_price:
            trace.outside(Silence.PRICE_BOUND)
    elif drilling is None and (by is not None or ticket.left < ticket.order.qty):
        due = market.now + market.config.period_ms
        market.spared[ticket.id] = (drill_clauses(market, ladder).limit_ends, due)


def _entering_process(market: Market, ticket: Ticket, process: Process) -> None:
    ladder = ticket.ladder
    if process.tickets:
        if process.due != market.now + market.config.period_ms:
            process.timed_by = tuple(dict.fromkeys((*process.timed_by, edgx.SHARES_TIMER)))
    elif ladder.process is not None:
        market.trace.outside(Silence.STOP_BESIDE_PROCESS)
    elif ladder.ended_by is not None:
        market.trace.decided(ladder.ended_by, ticket.id)
        ladder.ended_by = None
