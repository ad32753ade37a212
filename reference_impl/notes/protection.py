"""Notes on where a simple order's drill-through price came from."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bookproof.spec.clauses import before, c2_drill, edgx
from bookproof.spec.silences import Silence

from ..book import Ticket
from ..drill import restrains
from ..market import Market
from ..process import Process
from ..ticks import band_at
from .drill_clauses import drill_clauses

if TYPE_CHECKING:
    from ..protection import Arrival


def priced(market: Market, process: Process, arrival: Arrival, reference: int) -> None:
    clauses, drill, buffers = (
        drill_clauses(market, process.ladder),
        process.drill,
        market.config.buffer,
    )
    if arrival.collar is not None:
        process.priced_by = (clauses.from_collar,)
    elif arrival.together and market.is_edgx:
        former = market.before_amendment
        process.priced_by = (before.EDGX_SAME_STOP_PRICE if former else edgx.STOPS_SHARE_PRICE,)
    else:
        process.priced_by = (clauses.price,)
    if drill.buffer != buffers[0].value or drill.buffer != band_at(buffers, drill.price):
        process.priced_by += (clauses.by_premium,)


def bulk_exempted(market: Market, ticket: Ticket, fresh: Process | None) -> None:
    process = ticket.ladder.process or fresh
    if process is not None and restrains(ticket.side, process.drill, ticket.limit):
        market.trace.decided(edgx.BULK_EXEMPT if market.is_edgx else c2_drill.PRICE, ticket.id)


def protected(
    market: Market, ticket: Ticket, arrival: Arrival, fresh: Process | None, joins: bool
) -> None:
    trace, current = market.trace, ticket.ladder.process
    needs_fresh = fresh is not None and restrains(ticket.side, fresh.drill, ticket.limit)
    if arrival.leftover and arrival.collar is None and (needs_fresh or ticket.limit is None):
        trace.outside(Silence.NO_COLLAR)
    if current is None or not restrains(ticket.side, current.drill, ticket.limit):
        return
    trace.decided(edgx.JOINS, ticket.id)
    if fresh is None and not joins:
        trace.outside(Silence.NO_CONTRA)
    if arrival.during_process and not joins and not arrival.together and not ticket.is_immediate:
        trace.outside(Silence.STOP_BESIDE_PROCESS)
    if not joins and ticket.is_immediate and market.reading("ioc-joins") == "capped":
        trace.outside(Silence.JOINING_UNCLEAR)
    lasting_market = ticket.limit is None and ticket.order.tif in ("gtc", "gtd")
    if lasting_market and market.reading("gtc-market") == "cancelled":
        trace.outside(Silence.JOINING_UNCLEAR)
