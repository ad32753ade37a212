"""C2 Rule 6.11(b)(2) and (g): the Queuing Period, before the opening and after a halt."""

from bookproof.proofs.conditions import all_of
from bookproof.proofs.theorem import Given, theorem
from bookproof.proofs.theorems.opening_terms import (
    ONE_TICK,
    SIDES,
    TICK,
    any_away_market,
    any_order,
    any_price,
    c2_market,
)
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.spec.clauses import c2_opening as rule
from bookproof.spec.requests import (
    Action,
    Advance,
    Cancel,
    Halt,
    LastSale,
    Leg,
    Order,
    Route,
    TimeInForce,
)

_SPREAD = (Leg("A", "buy"), Leg("B", "sell"))
_TIFS: tuple[TimeInForce, ...] = ("day", "gtc", "gtd", "ioc", "fok")
_ROUTES: tuple[Route, ...] = ("book", "coa")


@theorem(
    rule.QUEUES,
    rule.COMPLEX_KEPT_OUT,
    rule.STOPS_WAIT,
    rule.NO_IMMEDIATE_WHILE_QUEUING,
    claims=("nothing trades", "still queuing", "held", "IOC and FOK are rejected"),
    bound="one request, to a class that holds a buy, a sell, a stop and a complex order; "
    f"{ONE_TICK}",
)
def nothing_trades_while_queuing(rules: Rules, given: Given) -> None:
    """In a Queuing Period no request but `open` makes anything trade, however marketable the
    orders are. A new order is held, unless it is IOC or FOK, and the class goes on queuing."""
    market = c2_market(
        rules,
        given,
        any_order(given, "buy", "buy"),
        any_order(given, "sell", "sell"),
        Order("stop", "buy", 1, "A", stop=any_price(given, "stop price")),
        Order("spread", "sell", 1, price=_any_net_price(given, "spread"), legs=_SPREAD),
        series="AB",
    )
    request = _any_request_but_open(given)
    outcomes = rules.engine.apply(market, request).outcomes
    given.claim("nothing trades", all(each.kind != "fill" for each in outcomes))
    given.claim("still queuing", _is_queuing(market))
    if isinstance(request, Order):
        happened = [(each.kind, each.id) for each in outcomes]
        if request.tif in ("ioc", "fok"):
            given.claim("IOC and FOK are rejected", happened == [("reject", request.id)])
        else:
            given.claim("held", happened == [("hold", request.id)])


@theorem(
    rule.HALT_QUEUES,
    rule.HALT_KEEPS_ORDERS,
    rule.CANCEL_ON_HALT,
    claims=("nothing trades", "queuing", "kept whole", "cancelled as asked"),
    bound=f"a limit sell, a buy and a complex order; {ONE_TICK}",
)
def a_halt_starts_a_queuing_period(rules: Rules, given: Given) -> None:
    """A halt leaves the class queuing, with no order displayed and no period or COA running.
    Each live order queues with all that is left of it, unless it is marked cancel-on-halt."""
    cancels = given.flag("the buy is cancel-on-halt")
    route = given.choice("spread route", _ROUTES)
    market = c2_market(
        rules,
        given,
        Order("spread", "buy", 1, price=_any_net_price(given, "spread"), legs=_SPREAD, route=route),
        Order("sell", "sell", given.integer("sell qty", least=1), "A", any_price(given, "offer")),
        any_order(given, "buy", "buy", cancel_on_halt=cancels),
        state="open",
        series="AB",
    )
    live = [(ticket, ticket.left) for ticket in market.live.values()]
    outcomes = rules.engine.apply(market, Halt(given.flag("regulatory"))).outcomes
    given.claim("nothing trades", all(each.kind != "fill" for each in outcomes))
    given.claim("queuing", _is_queuing(market))
    for ticket, left in live:
        is_queued = ticket.id in ticket.ladder.book.queue
        if ticket.order.cancel_on_halt:
            given.claim("cancelled as asked", not is_queued and ticket.id not in market.live)
        else:
            given.claim("kept whole", all_of((is_queued, ticket.left == left)))


def _is_queuing(market: Market) -> bool:
    """Every series is shut, no order is displayed, and no rotation, period or COA has begun."""
    books = (*market.books.values(), *market.strategies.values())
    is_displayed = any(book.bids.levels or book.offers.levels for book in books)
    is_open = any(book.is_open for book in market.books.values())
    return not (is_open or is_displayed or market.waiting or market.timers)


def _any_net_price(given: Given, name: str) -> int:
    return TICK * given.integer(f"{name} net price in ticks")


def _any_request_but_open(given: Given) -> Action:
    kinds = ("order", "quote", "stop", "complex", "cancel", "away", "sale", "advance", "halt")
    match given.choice("request", kinds):
        case "order":
            return any_order(given, "new", tif=given.choice("tif", _TIFS))
        case "quote":
            return any_order(given, "new", capacity="M", bulk=True, appointed=True)
        case "stop":
            return any_order(given, "new", stop=any_price(given, "new stop price"))
        case "complex":
            price = _any_net_price(given, "new") if given.flag("has new limit") else None
            side, qty = given.choice("new side", SIDES), given.integer("new qty", least=1)
            tif, route = given.choice("tif", _TIFS), given.choice("route", _ROUTES)
            return Order("new", side, qty, price=price, legs=_SPREAD, tif=tif, route=route)
        case "cancel":
            return Cancel(given.choice("cancelled", ("buy", "sell", "stop", "spread")))
        case "away":
            return any_away_market(given, "away")
        case "sale":
            return LastSale("A", any_price(given, "last sale"))
        case "advance":
            return Advance(given.integer("ms", least=0))
        case _:
            return Halt()
