"""EDGX Rule 21.17(a)(1) and (5): the checks on a market order, as the whole engine makes them."""

from collections.abc import Sequence
from typing import Any

from bookproof.proofs.conditions import all_of, negation
from bookproof.proofs.theorem import Given, theorem
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.trace import Outcome
from bookproof.spec.clauses import edgx
from bookproof.spec.config import Band, Config, Percentage
from bookproof.spec.prices import CENT, DOLLAR
from bookproof.spec.requests import Action, Away, Order, Reset, Series, Side

_SIDES: tuple[Side, ...] = ("buy", "sell")
_BUFFER = 10 * CENT
_WIDTH = (edgx.WIDTH, edgx.WIDTH_FLOOR, edgx.WIDTH_CEILING)
_ONE_SIDED = (edgx.NO_BID_CONVERTS, edgx.NO_BID_REJECTS, edgx.NO_OFFER_REJECTS)
_EXEMPTIONS: dict[str, dict[str, Any]] = {
    "bulk": {"bulk": True},
    "stop": {"stop": DOLLAR},
    "on close": {"tif": "close"},
}


@theorem(
    *_WIDTH,
    edgx.WIDTH_EXEMPTS_BULK,
    edgx.WIDTH_EXEMPTS_STOPS,
    edgx.WIDTH_EXEMPTS_CLOSE,
    claims=("rejected only if too wide", "accepted only if not", "exempt"),
    bound="an empty book with an away market; a tick of 0.01 and a buffer of 0.10",
)
def the_width_check_is_exactly_the_rule(rules: Rules, given: Given) -> None:
    """For any percentage, minimum and maximum, a market order is rejected for width just when the
    NBBO is wider than that percentage of its exact midpoint, held between the two. Bulk messages,
    stops and market-on-close orders never are."""
    least = given.integer("minimum", least=0)
    allowed = Percentage(given.integer("percent", least=0), least, given.integer("maximum", least))
    bid, offer = _any_price_or_none(given, "bid"), _any_price(given, "offer")
    given.assume(bid is None or bid < offer)
    market = _edgx_market(rules, given, allowed, Away("A", bid, offer))
    exemption = given.choice("exemption", (None, *_EXEMPTIONS))
    terms = {} if exemption is None else _EXEMPTIONS[exemption]
    outcomes = _send(rules, market, _market_order(given, **terms))
    is_rejected = any(each.kind == "reject" and each.by in _WIDTH for each in outcomes)
    if exemption is not None or (bid is None and market.choices["width-no-bid"] == "skipped"):
        given.claim("exempt", not is_rejected)
        return

    # Everything is multiplied by 200, which makes a percentage of a midpoint whole.
    share = allowed.percent * ((bid or 0) + offer)
    permitted = min(max(share, 200 * allowed.min), 200 * allowed.max)
    is_too_wide = 200 * (offer - (bid or 0)) > permitted
    if is_rejected:
        given.claim("rejected only if too wide", is_too_wide & (not market.live))
    else:
        given.claim("accepted only if not", negation(is_too_wide))


@theorem(
    *_ONE_SIDED,
    claims=("passes", "converted", "a sell is rejected", "a buy is rejected"),
    bound="at most one resting order, and an away market; a tick of 0.01 and a buffer of 0.10",
)
def the_no_bid_and_no_offer_checks_are_exactly_the_rule(rules: Rules, given: Given) -> None:
    """With no drill-through under way, a sell market order that finds no bid rests as a limit
    order at one tick if the NBO is at most 0.50, and is rejected if it is higher. A buy that finds
    no offer is rejected. A market order that has a contra-side NBBO is left alone."""
    away = Away("A", _any_price_or_none(given, "bid"), _any_price_or_none(given, "offer"))
    bids, offers = ([] if price is None else [price] for price in (away.bid, away.offer))
    own = []
    if side := given.choice("resting side", (None, *_SIDES)):
        price = _any_price(given, "resting price")
        own.append(Order("resting", side, 1, "A", price))
        (bids if side == "buy" else offers).append(price)
    given.assume(all_of(bid < offer for bid in bids for offer in offers))
    market = _edgx_market(rules, given, _never_too_wide(given, offers), away, *own)
    order = _market_order(given)
    outcomes = _send(rules, market, order)
    happened = [(each.kind, each.price) for each in outcomes]

    if bids if order.side == "sell" else offers:
        is_unchanged = order.id not in market.live or market.live[order.id].limit is None
        given.claim("passes", is_unchanged and all(each.kind != "reject" for each in outcomes))
    elif order.side == "buy":
        given.claim("a buy is rejected", happened == [("reject", None)])
    elif min(offers) <= 50 * CENT if offers else market.choices["empty-market"] == "converted":
        rests = happened == [("rest", CENT)]
        given.claim("converted", rests and market.live[order.id].limit == CENT)
    else:
        given.claim("a sell is rejected", happened == [("reject", None)])


@theorem(
    edgx.NO_BID_JOINS,
    edgx.NO_OFFER_REJECTS,
    claims=(
        "a sell joins only above 0.50",
        "converted only up to 0.50",
        "a buy follows the reading",
    ),
    bound="one order drilling; a tick of 0.01 and a buffer of 0.10",
)
def a_no_bid_sell_joins_a_drill_through_only_above_fifty_cents(rules: Rules, given: Given) -> None:
    """If the contra side empties during a drill-through, a sell market order joins it at its
    current price just when the NBO is above 0.50, and otherwise becomes a limit order at one
    tick. A buy joins it only under the reading that says so."""
    order = _market_order(given)
    contra = _any_price(given, "contra price")
    given.assume(contra > _BUFFER)
    given.assume(contra + _BUFFER < Config().max_price)
    other: Side = "sell" if order.side == "buy" else "buy"
    market = _edgx_market(
        rules,
        given,
        _never_too_wide(given, [contra + _BUFFER]),
        Order("contra", other, 1, "A", contra),
        Order("drilling", order.side, 2, "A"),
    )
    process = market.live["drilling"].process
    assert process is not None
    price = process.drill.price
    happened = [(each.kind, each.price) for each in _send(rules, market, order)]
    ticket = market.live.get(order.id)
    if ticket is not None and ticket.limit is not None:
        is_converted = (order.side == "sell") & (ticket.limit == CENT)
        given.claim("converted only up to 0.50", is_converted & (price <= 50 * CENT))
        return
    joins = ticket is not None and ticket.process is process and happened == [("rest", price)]
    if order.side == "sell":
        given.claim("a sell joins only above 0.50", joins & (price > 50 * CENT))
    else:
        should_join = market.choices["no-offer-joins"] == "joins"
        given.claim("a buy follows the reading", joins if should_join else ticket is None)


def _any_price(given: Given, name: str) -> int:
    return CENT * given.integer(f"{name} in cents", least=1)


def _any_price_or_none(given: Given, name: str) -> int | None:
    return _any_price(given, name) if given.flag(f"has {name}") else None


def _never_too_wide(given: Given, offers: Sequence[int]) -> Percentage:
    width = given.integer("permitted width", least=0)
    given.assume(all_of(2 * offer <= width for offer in offers))
    return Percentage(0, width, width)


def _market_order(given: Given, **terms: Any) -> Order:
    return Order(
        "market", given.choice("side", _SIDES), given.integer("qty", least=1), "A", **terms
    )


def _edgx_market(rules: Rules, given: Given, allowed: Percentage, *requests: Action) -> Market:
    config = Config(ticks=(Band(0, CENT),), buffer=(Band(0, _BUFFER),), market_width=allowed)
    market: Market = rules.engine.start(
        Reset("edgx-2023", (Series("A"),), config), given.readings()
    )
    for request in requests:
        rules.engine.apply(market, request)
    return market


def _send(rules: Rules, market: Market, order: Order) -> list[Outcome]:
    return [each for each in rules.engine.apply(market, order).outcomes if each.id == order.id]
