"""Cboe Rule 5.34(b)(3)(A): debit/credit price reasonability checks."""

from msgspec import Struct

from bookproof.spec.requests import STOCK

from .book import Ticket
from .market import Market
from .notes import debit_credit as notes
from .pairing import Option, Sense, strategy_kind, strategy_sense


class Classed(Struct, frozen=True):
    sense: Sense
    kind: str
    # Empty if a stock leg decided, or if a series lacks its terms.
    options: tuple[Option, ...] = ()


def classify(market: Market, ticket: Ticket) -> Classed:
    traded = [(leg.series, ticket.side.sign * ratio) for leg, ratio in ticket.ladder.book.legs]
    for series, contracts in traded:
        if series.id == STOCK:
            return Classed(Sense.DEBIT if contracts > 0 else Sense.CREDIT, "other")
    options = []
    for series, contracts in traded:
        if series.type is None or series.strike is None or series.expiry is None:
            return Classed(Sense.NEITHER, "other")
        # In half days, so that A.M. settlement comes before P.M. on one date.
        later = series.settlement == "pm" and not market.before_amendment
        expiry = 2 * series.expiry.toordinal() + later
        options.append(Option(series.type == "call", series.strike, expiry, contracts))
    return Classed(strategy_sense(options), strategy_kind(options), tuple(options))


def buffer_for(market: Market, classed: Classed) -> int:
    buffer: int = getattr(market.config.debit_credit_buffer, classed.kind)
    return buffer


def is_unreasonable(sense: Sense, net_debit: int, buffer: int) -> bool:
    """A debit strategy at a credit above the buffer, or a credit strategy at such a debit."""
    if sense is Sense.DEBIT:
        return -net_debit > buffer
    return sense is Sense.CREDIT and net_debit > buffer


def rejects_limit_order(market: Market, ticket: Ticket) -> bool:
    if ticket.limit is None:
        return False
    classed = classify(market, ticket)
    net_debit = ticket.side.sign * ticket.limit
    notes.checked(market, ticket, classed, net_debit)
    return is_unreasonable(classed.sense, net_debit, buffer_for(market, classed))


def market_order_bound(market: Market, ticket: Ticket) -> int | None:
    """The worst net price for a market order in a credit strategy: a debit of one buffer."""
    if not market.is_cboe or ticket.limit is not None:
        return None
    classed = classify(market, ticket)
    notes.checked(market, ticket, classed, None)
    if classed.sense is not Sense.CREDIT:
        return None
    return ticket.side.further(0, buffer_for(market, classed))
