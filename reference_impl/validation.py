"""Requests that make no sense, as opposed to orders that a rule rejects."""

from bookproof.spec.config import check_config
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.requests import MAX_LEGS, STOCK, Action, Away, Execute, LastSale, Order, Reset
from bookproof.spec.rulebooks import RULEBOOKS

from .market import Market


def check_reset(reset: Reset) -> None:
    if reset.rulebook not in RULEBOOKS:
        raise Unsupported(f"there is no rulebook {reset.rulebook!r}")
    check_config(reset.config)
    if len({series.id for series in reset.series}) < len(reset.series):
        raise BadInput("two series have the same id")


def check_action(market: Market, request: Action) -> None:
    if isinstance(request, Order):
        _check_order(market, request)
    elif isinstance(request, Away | LastSale):
        _check_series(market, request.series)
    elif isinstance(request, Execute) and request.id in market.live:
        count = len(market.live[request.id].order.legs) or 1
        for name, values in (("prices", request.prices), ("deltas", request.deltas)):
            if values is not None and len(values) != count:
                raise BadInput(f"`{name}` needs one value a leg, which is {count}")


def _check_order(market: Market, order: Order) -> None:
    if order.id in market.live:
        raise BadInput(f"an order with the id {order.id!r} is already live")
    if (order.series is None) != bool(order.legs):
        raise BadInput("an order has either `series` or `legs`")
    if order.series is None:
        _check_legs(market, order)
    elif order.series == STOCK:
        raise BadInput("the stock trades only as a leg")
    else:
        _check_series(market, order.series)
    if not market.is_cboe and (order.dac is not None or order.route not in ("book", "coa")):
        raise Unsupported(f"{market.rulebook.id} has no DAC, AIM, SAM or floor orders")


def _check_legs(market: Market, order: Order) -> None:
    if "complex" not in market.rulebook.features:
        raise Unsupported(f"{market.rulebook.id} has no complex orders")
    if not 2 <= len(order.legs) <= MAX_LEGS:
        raise BadInput(f"a complex order has 2 to {MAX_LEGS} legs, not {len(order.legs)}")
    if len({leg.series for leg in order.legs}) < len(order.legs):
        raise BadInput("two legs have the same series")
    for leg in order.legs:
        _check_series(market, leg.series)
    if order.buffer is not None and order.buffer < 0:
        raise BadInput("an order's `buffer` must not be negative")


def _check_series(market: Market, series: str) -> None:
    if series not in market.books and series != STOCK:
        raise BadInput(f"the last `reset` listed no series {series!r}")
