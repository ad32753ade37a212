"""Cboe Rules 5.6(c) and 5.33(b)(5): a DAC order never rests."""

from bookproof.proofs.theorem import Given, theorem
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.spec.clauses import cboe_dac as rule
from bookproof.spec.config import Band, Config
from bookproof.spec.prices import CENT, DOLLAR
from bookproof.spec.requests import (
    Action,
    Advance,
    Away,
    Cancel,
    Close,
    Dac,
    EndSession,
    Execute,
    Halt,
    Leg,
    Open,
    Order,
    Reset,
    Route,
    Series,
    Side,
    TimeInForce,
)

_SIDES: tuple[Side, ...] = ("buy", "sell")
_ROUTES: tuple[Route, ...] = ("book", "coa", "aim", "sam", "floor")
_TIFS: tuple[TimeInForce, ...] = ("day", "gtc", "gtd", "ioc", "fok", "close")
_DELTA = DOLLAR // 2
_SPREAD = (Leg("A", "buy", delta=_DELTA), Leg("B", "sell", delta=_DELTA))
_NEXT = ("advance", "execute", "contra order", "away", "cancel", "halt", "end session", "close")


@theorem(
    rule.NEVER_RESTS,
    rule.COMPLEX_NEVER_RESTS,
    rule.AUCTIONS_ONLY,
    rule.COMPLEX_AUCTIONS_ONLY,
    claims=("never displayed", "gone after its COA", "gone after AIM or SAM"),
    bound="one DAC order, simple or of 2 legs, then any one request, then a reopening and the "
    "end of any COA; a tick of 0.01",
)
def a_dac_order_never_rests(rules: Rules, given: Given) -> None:
    """Whatever its route, price, size and time in force, a DAC order is never displayed in a
    book. What a COA, AIM or SAM leaves of it is cancelled, even after a halt has delayed it."""
    order = _any_dac_order(given)
    config = Config(ticks=(Band(0, CENT),), coa_ms=given.integer("coa_ms", least=1))
    reset = Reset("cboe-2020", (Series("A"), Series("B")), config)
    market: Market = rules.engine.start(reset, given.readings())

    def step(request: Action) -> None:
        outcomes = rules.engine.apply(market, request).outcomes
        rested = any((each.kind, each.id) == ("rest", order.id) for each in outcomes)
        given.claim("never displayed", not rested and order.id not in _displayed(market))

    step(order)
    if order.id not in market.live:
        return
    request = _any_request(given, order)
    step(request)
    if isinstance(request, Execute) and order.route in ("aim", "sam"):
        given.claim("gone after AIM or SAM", order.id not in market.live)
    step(Open(force=True))
    step(Advance(config.coa_ms))
    if order.route == "coa" and order.tif != "close":
        given.claim("gone after its COA", order.id not in market.live)


def _displayed(market: Market) -> list[str]:
    books = (*market.books.values(), *market.strategies.values())
    ladders = (ladder for book in books for ladder in (book.bids, book.offers))
    return [ticket.id for ladder in ladders for ticket in ladder.in_priority()]


def _any_price(given: Given, name: str, is_net: bool) -> int:
    return CENT * given.integer(f"{name} in cents", least=None if is_net else 1)


def _any_dac_order(given: Given) -> Order:
    is_complex = given.flag("complex")
    return Order(
        "dac",
        given.choice("side", _SIDES),
        given.integer("qty", least=1),
        series=None if is_complex else "A",
        price=_any_price(given, "limit", is_complex) if given.flag("has limit") else None,
        legs=_SPREAD if is_complex else (),
        tif=given.choice("tif", _TIFS),
        route=given.choice("route", _ROUTES),
        dac=Dac(None if is_complex else _DELTA),
    )


def _any_request(given: Given, order: Order) -> Action:
    match given.choice("request", _NEXT):
        case "advance":
            return Advance(given.integer("ms", least=0))
        case "execute":
            names = [leg.series for leg in order.legs] or ["A"]
            prices = tuple(_any_price(given, f"{name} price", is_net=False) for name in names)
            return Execute(order.id, given.integer("executed", least=1), prices)
        case "contra order":
            side: Side = "sell" if order.side == "buy" else "buy"
            price = _any_price(given, "contra price", is_net=bool(order.legs))
            qty = given.integer("contra qty", least=1)
            return Order("contra", side, qty, order.series, price, order.legs)
        case "away":
            return Away("A", offer=_any_price(given, "away offer", is_net=False))
        case "cancel":
            return Cancel(order.id)
        case "halt":
            return Halt()
        case "end session":
            return EndSession("rth")
        case _:
            return Close(given.integer("close", least=1))
