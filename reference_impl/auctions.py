"""The end of an AIM, SAM or floor auction, whose price is found elsewhere."""

from bookproof.spec.clauses import cboe_dac
from bookproof.spec.requests import Execute
from bookproof.spec.silences import Silence

from . import dac
from .market import Market
from .notes import dac as notes
from .strategy import signed_ratio

AUCTION_ROUTES = ("aim", "sam", "floor")


def execute(market: Market, request: Execute) -> None:
    ticket = market.live.get(request.id)
    if ticket is None or ticket.order.route not in AUCTION_ROUTES:
        market.trace.outside(Silence.AUCTION_TERMS)
        return
    order, on_floor = ticket.order, ticket.order.route == "floor"
    ratios = [signed_ratio(leg) for leg in order.legs] or [1]
    price = ticket.flip * sum(r * p for r, p in zip(ratios, request.prices, strict=True))
    notes.executing(market, ticket, request, price)
    if order.dac is not None:
        dac.record(market, ticket, request.prices, request if on_floor else None)
    prices = request.prices if order.dac is not None and order.legs else None
    market.fill(ticket, price, min(request.qty, ticket.left), cboe_dac.AUCTION_EXECUTION, prices)
    if ticket.left > 0 and not on_floor:
        market.cancel(ticket, by=notes.remainder_clause(ticket))
