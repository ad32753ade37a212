"""What follows by itself from a change in the market, within the same step."""

from collections import deque

from .book import Ticket
from .complex_orders import enter_queued, leg_or_step_back
from .drilling import follow_better_nbbo
from .market import Market
from .notes import orders as notes
from .opening import try_to_open
from .protection import Arrival
from .simple_orders import enter
from .stops import take_triggered


def settle(market: Market) -> None:
    """Triggered stops enter one at a time, and the market reacts to each before the next."""
    for book in market.waiting.copy():
        try_to_open(market, book, force=False)
    triggered: deque[tuple[Ticket, Arrival]] = deque()
    while True:
        follow_better_nbbo(market)
        enter_queued(market)
        leg_or_step_back(market)
        triggered += take_triggered(market)
        if not triggered:
            return
        ticket, arrival = triggered.popleft()
        enter(market, ticket, arrival)
        notes.stop_entered(market, ticket, arrival)
