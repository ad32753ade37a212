"""Trading a simple order against its book."""

from bookproof.spec.clauses import core

from .allocation import allocate
from .book import Ladder, Ticket
from .market import Market
from .notes import matching as notes
from .side import Side


def accepts(side: Side, worst: int | None, price: int) -> bool:
    """Whether an order that goes as far as `worst`, or any distance, may trade at `price`."""
    return worst is None or side.reaches(worst, price)


def trade(market: Market, ticket: Ticket, worst: int | None) -> None:
    """Trade at resting prices, best first, no further than `worst` or the away market."""
    contra, side = ticket.ladder.contra, ticket.side
    if contra.away is not None and accepts(side, worst, contra.away):
        worst = contra.away
    if ticket.order.tif == "fok" and _depth(contra, side, worst) < ticket.left:
        return
    while ticket.left > 0 and contra.levels and accepts(side, worst, contra.levels[-1].price):
        price = contra.levels[-1].price
        notes.trading_at(market, ticket, worst, price)
        for resting, qty in allocate(market, contra.levels[-1], ticket.left):
            market.fill(ticket, price, qty, by=notes.taking_clause(ticket))
            fill_resting(market, resting, price, qty)
        market.record_trade(contra.book, price)


def fill_resting(market: Market, resting: Ticket, price: int, qty: int) -> None:
    notes.hit(market, resting, qty)
    market.fill(resting, price, qty, by=core.QUANTITY)


def _depth(contra: Ladder, side: Side, worst: int | None) -> int:
    return sum(level.size for level in contra.levels if accepts(side, worst, level.price))
