"""How a trade is shared among the orders at one price."""

from collections.abc import Collection

from .book import Level, Ticket
from .notes import matching as notes
from .venue import Venue

Shares = list[tuple[Ticket, int]]


def allocate(venue: Venue, level: Level, qty: int) -> Shares:
    """Shares of at most `qty` in all, none of them empty."""
    tickets: Collection[Ticket] = level.tickets.values()
    shares: Shares = []
    if venue.config.customer_priority:
        shares = in_time_order([t for t in tickets if t.order.capacity == "C"], qty)
        tickets = [t for t in tickets if t.order.capacity != "C"]
        qty -= sum(share for _, share in shares)
    if venue.config.allocation == "pro-rata":
        shares += pro_rata(venue, tickets, qty)
    else:
        shares += in_time_order(tickets, qty)
    notes.allocated(venue, level, shares)
    return shares


def in_time_order(tickets: Collection[Ticket], qty: int) -> Shares:
    shares = []
    for ticket in tickets:
        if qty == 0:
            break
        share = min(ticket.left, qty)
        shares.append((ticket, share))
        qty -= share
    return shares


def pro_rata(venue: Venue, tickets: Collection[Ticket], qty: int) -> Shares:
    """Each share is rounded up, in time order, until the quantity is used."""
    size = sum(ticket.left for ticket in tickets)
    if len(tickets) == 1 or qty >= size:
        return in_time_order(tickets, qty)
    notes.shared_pro_rata(venue, tickets, qty, size)
    shares, unused = [], qty
    for ticket in tickets:
        share = min(-(-qty * ticket.left // size), unused)
        if share > 0:
            shares.append((ticket, share))
        unused -= share
    return shares
