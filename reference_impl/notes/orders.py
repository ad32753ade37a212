"""Notes on receiving and cancelling orders, and on stops."""

from __future__ import annotations

from math import gcd
from typing import TYPE_CHECKING

from bookproof.spec.clauses import before, c2_opening, cboe_dac, core, edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.requests import STOCK
from bookproof.spec.silences import Silence

from ..book import Ticket
from ..market import Market
from ..ticks import on_tick
from .matching import left_process, shape

if TYPE_CHECKING:
    from ..protection import Arrival


def accepted(market: Market, ticket: Ticket) -> None:
    order, trace = ticket.order, market.trace
    if order.stop is not None:
        plain = order.tif in ("day", "gtc", "gtd") and order.route == "book" and not order.bulk
        if order.legs or not (
            plain and order.stop > 0 and on_tick(market.config.ticks, order.stop)
        ):
            trace.outside(Silence.STOP_TERMS)
    if order.price is None and order.tif == "fok" and market.rulebook.venue == "core":
        trace.outside(Silence.MARKET_FOK)
    if order.legs:
        _complex_accepted(market, ticket)
    elif order.route == "coa":
        trace.outside(Silence.COMPLEX_TERMS)
    if order.route != "book":
        is_trading = market.in_session(ticket) and ticket.ladder.book.is_open
        if order.tif == "fok" or order.bulk or not is_trading:
            trace.outside(Silence.AUCTION_TERMS)


def _complex_accepted(market: Market, ticket: Ticket) -> None:
    order, trace = ticket.order, market.trace
    ratios = [leg.ratio for leg in order.legs]
    options = [leg.ratio for leg in order.legs if leg.series != STOCK]
    if order.bulk or order.tif == "close" or gcd(*ratios) > 1:
        trace.outside(Silence.COMPLEX_TERMS)
    if max(ratios) > 3 * min(ratios) and order.route != "floor":
        trace.outside(Silence.COMPLEX_TERMS)
    if market.is_cboe and max(options) >= 3 * min(options):
        trace.decided(cboe_dac.WIDE_RATIO_FLOOR_ONLY, ticket.id)
    if market.is_cboe and order.price is None:
        trace.decided(cboe_dac.MARKET_OR_LIMIT, ticket.id)


def entering(market: Market, ticket: Ticket, arrival: Arrival) -> None:
    """A market order with nothing opposite is judged only where it can join a drill-through."""
    ladder = ticket.ladder
    if "no-bid-stops" in market.trace.readings:
        # One choice covers both sides, and probing for it leans on the checks themselves.
        market.trace.weighed(edgx.NO_BID_REJECTS, ticket.id)
        market.trace.weighed(edgx.NO_OFFER_REJECTS, ticket.id)
    if ticket.limit is not None or ladder.contra.national is not None or arrival.collar:
        return
    shares_reference = market.is_edgx and arrival.together and arrival.trigger is not None
    if shares_reference and arrival.trigger and arrival.trigger.contra(ticket.side) is not None:
        return
    if ladder.process is None or ticket.order.bulk:
        market.trace.outside(Silence.NO_CONTRA)


def queue_clause(market: Market, ticket: Ticket) -> ClauseId:
    if ticket.order.tif == "close":
        return edgx.SESSION_END
    if not market.in_session(ticket):
        return edgx.RTH_ONLY_WAITS
    return c2_opening.HALT_QUEUES if ticket.ladder.book.was_halted else c2_opening.QUEUES


def cancelling(market: Market, order_id: str, ticket: Ticket | None) -> None:
    if ticket is None:
        market.trace.decided(core.CANCEL_NOT_LIVE, order_id)
        return
    shape(ticket, core.CANCEL_KEEPS_QUEUE)
    if ticket.process is not None and market.is_edgx:
        left_process(market, ticket, edgx.ENDS_BY_CANCEL)
    if ticket.order.route in ("aim", "sam"):
        market.trace.outside(Silence.AUCTION_TERMS)


def cancel_clause(market: Market, ticket: Ticket) -> ClauseId:
    return core.STOP_CANCELLED if ticket.id in market.stops else core.CANCEL_REMOVES


def _reaches_stop(ticket: Ticket, price: int | None) -> bool:
    return price is not None and ticket.side.reaches(price, ticket.order.stop or 0)


def stop_received(market: Market, ticket: Ticket) -> None:
    book = ticket.ladder.book
    if book.is_open and _reaches_stop(ticket, ticket.ladder.national):
        market.trace.outside(Silence.STOP_TERMS)
    if _reaches_stop(ticket, book.last_trade):
        market.trace.decided(core.STOP_LATER_TRADES_ONLY, ticket.id)


def stops_looked_at(market: Market, triggered: list[Ticket]) -> None:
    trace = market.trace
    for ticket in market.stops.values():
        book = ticket.ladder.book
        prints = [each for each in market.prints if each.book is book]
        causes = [each for each in prints if _reaches_stop(ticket, each.price)]
        if ticket not in triggered:
            if not book.is_open and _reaches_stop(ticket, ticket.ladder.national):
                trace.decided(c2_opening.STOPS_WAIT, ticket.id)
            if market.is_edgx and not market.in_session(ticket):
                (trace.decided if causes else trace.weighed)(edgx.RTH_ONLY_WAITS, ticket.id)
            (trace.decided if prints else trace.weighed)(core.STOP_WAITS, ticket.id)
        elif not causes:
            trace.decided(core.STOP_QUOTE_TRIGGERS, ticket.id)
        else:
            by = core.STOP_AWAY_TRADE_TRIGGERS if causes[0].away else core.STOP_TRADE_TRIGGERS
            trace.decided(by, ticket.id)
    for ticket in triggered:
        wave = trace.stop_waves[ticket.arrival] = trace.stop_wave + 1
        if trace.stop_wave:
            trace.decided(core.STOP_CASCADE, ticket.id)
            if any(w == wave and other > ticket.arrival for other, w in trace.stop_waves.items()):
                trace.outside(Silence.STOP_WAVE)
        if any(
            other is not ticket and other.ladder.book is ticket.ladder.book for other in triggered
        ):
            trace.decided(core.STOP_ARRIVAL_ORDER, ticket.id)


def grouped_by_stop_price(market: Market, ticket: Ticket, others: list[Ticket]) -> None:
    if others and market.is_edgx:
        market.trace.decided(before.EDGX_SAME_STOP_PRICE, ticket.id)


def stop_entered(market: Market, ticket: Ticket, arrival: Arrival) -> None:
    market.trace.stop_wave = market.trace.stop_waves[ticket.arrival]
    if arrival.together:
        shape(ticket, core.STOP_ARRIVAL_ORDER)
