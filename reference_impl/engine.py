"""The reference engine: one request in, one trace out."""

from bookproof.spec.readings import DEFAULT_CHOICES, Choices
from bookproof.spec.requests import (
    Action,
    Advance,
    Away,
    Cancel,
    Close,
    EndSession,
    Execute,
    Halt,
    LastSale,
    Open,
    Order,
    Reset,
    Underlying,
)

from . import auctions, clock, dac, opening, orders, sessions
from .market import Market
from .notes import sessions as notes
from .settling import settle
from .trace import Trace
from .validation import check_action, check_reset


def start(reset: Reset, choices: Choices = DEFAULT_CHOICES) -> Market:
    check_reset(reset)
    return Market(reset, choices)


def apply(market: Market, request: Action) -> Trace:
    """A senseless request raises `BadInput` or `Unsupported`, and changes nothing."""
    check_action(market, request)
    market.trace = Trace()
    match request:
        case Order():
            orders.receive(market, request)
        case Cancel():
            orders.cancel(market, request.id)
        case Away():
            book = market.book(request.series)
            book.bids.away, book.offers.away = request.bid or None, request.offer or None
            notes.away_changed(market, book)
        case LastSale():
            notes.sale_reported(market, market.book(request.series))
            market.record_trade(market.book(request.series), request.price, away=True)
        case Advance():
            clock.advance(market, request.ms)
        case Open():
            notes.rotation_starting(market)
            market.waiting = [book for book in market.books.values() if not book.is_open]
            for book in market.waiting.copy():
                opening.try_to_open(market, book, request.force)
        case Halt():
            sessions.halt(market, request)
        case EndSession():
            sessions.end_session(market, request)
        case Underlying():
            market.underlying = request.price
        case Execute():
            auctions.execute(market, request)
        case Close():
            dac.close(market, request.price)
    if market.stops or market.timers or market.waiting or market.strategies:
        settle(market)
    return market.trace
