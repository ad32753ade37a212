"""C2 Rule 6.11(e): which series open, and the trade with which they do."""

from bookproof.proofs.conditions import all_of, implies, negation
from bookproof.proofs.theorem import Given, theorem
from bookproof.proofs.theorems.opening_terms import (
    ONE_TICK,
    SIDES,
    SIGN,
    any_away_market,
    any_order,
    any_price,
    c2_market,
    interest_at,
    is_eligible,
    queue_of,
)
from bookproof.reference_impl.copies import Rules
from bookproof.spec.clauses import c2_opening as rule
from bookproof.spec.config import Band, Config
from bookproof.spec.invariants import within_limit
from bookproof.spec.requests import Away, Cancel, Open, Order, Side
from bookproof.spec.rulebooks import rulebook_named


@theorem(
    rule.COMPOSITE_MARKET,
    rule.COMPOSITE_EXCLUDES_OTHERS,
    rule.NARROW_OPENS,
    rule.WIDE_BUT_QUIET_OPENS,
    rule.NON_M_BLOCKS,
    rule.MARKETABLE_BLOCKS,
    rule.CROSSED_WAITS,
    claims=("eligible only if (A) or (B) is met", "ineligible only if neither is"),
    bound=f"an order or quote on each side, and at most one more appointed quote; {ONE_TICK}",
)
def the_composite_width_check_is_exactly_the_rule(rules: Rules, given: Given) -> None:
    """A series is eligible just when its Composite Market, made of appointed quotes and the away
    market, is not crossed and either is narrow enough, or has no aggressive order outside
    capacity M and no marketable interest."""
    orders = [_any_interest(given, side) for side in SIDES]
    if side := given.choice("third side", (None, *SIDES)):
        orders.append(_quote(given, "third", side, appointed=True))
    away = any_away_market(given, "away")
    market = c2_market(rules, given, *orders, away)
    composite = rules.composite.composite_market(market.books["A"], queue_of(market))
    may_open = rules.composite.check_width(market, composite, queue_of(market)).may_open
    qualifies = is_eligible(market, orders, away)
    if may_open:
        given.claim("eligible only if (A) or (B) is met", qualifies)
    else:
        given.claim("ineligible only if neither is", negation(qualifies))


@theorem(
    rule.OPENS_WHEN_ELIGIBLE,
    rule.FORCED_OPEN,
    rule.CROSSED_WAITS,
    claims=("an eligible series opens", "an ineligible series waits", "forced, with no trade"),
    bound=f"two market orders for one contract; one request after `open`; {ONE_TICK}",
)
def an_ineligible_series_opens_only_if_forced(rules: Rules, given: Given) -> None:
    """Once the rotation has begun, a series opens in the first step after which it is eligible.
    Until then it stays shut and nothing trades, unless the opening is forced, and then it has no
    opening trade."""
    orders = [Order("buy", "buy", 1, "A"), Order("sell", "sell", 1, "A", capacity="M")]
    away = any_away_market(given, "away")
    market = c2_market(rules, given, *orders, away)

    def waits_after(request: Open | Away | Cancel) -> bool:
        outcomes = rules.engine.apply(market, request).outcomes
        prices = [each.price for each in outcomes if each.kind == "open"]
        is_open = market.books["A"].is_open
        if is_eligible(market, orders, away):
            given.claim("an eligible series opens", is_open and len(prices) == 1)
        elif request == Open(force=True):
            given.claim("forced, with no trade", is_open and prices == [None])
        else:
            traded = any(each.kind == "fill" for each in outcomes)
            given.claim("an ineligible series waits", not (is_open or prices or traded))
        return not is_open

    if waits_after(Open(given.flag("force"))):
        match given.choice("next", ("away", "cancel", "open")):
            case "away":
                away = Away("A", any_price(given, "later bid"), any_price(given, "later offer"))
                waits_after(away)
            case "cancel":
                waits_after(Cancel(orders.pop(0).id))
            case _:
                waits_after(Open(given.flag("force later")))


@theorem(
    rule.WITHIN_COLLAR,
    rule.COLLAR,
    rule.OPENING_FILLS,
    claims=("in the collar", "breaks no limit", "both orders trade at that price"),
    bound=f"a buy and a sell, of one size unless both are market orders; {ONE_TICK}",
)
def the_engine_opens_in_the_collar_and_breaks_no_limit(rules: Rules, given: Given) -> None:
    """If a narrow series has orders that can trade in the collar, the engine trades them at one
    price that both accept, at most half the collar's width from the Composite Market's midpoint."""
    buy, sell = orders = [any_order(given, side, side) for side in SIDES]
    given.assume((buy.price is None and sell.price is None) or buy.qty == sell.qty)
    bid, offer = any_price(given, "away bid"), any_price(given, "away offer")
    market = c2_market(rules, given, *orders, Away("A", bid, offer))
    given.assume((bid <= offer) & (offer - bid <= market.config.max_width[0].value))

    def is_in_collar(price: int) -> bool:
        from_middle, width = 2 * price - bid - offer, market.config.collar_width[0].value
        return (-width <= from_middle) & (from_middle <= width)

    def both_accept(price: int) -> bool:
        return all_of(within_limit(SIGN[order.side], price, order.price) for order in orders)

    possible = any_price(given, "a possible price")
    given.assume(is_in_collar(possible) & both_accept(possible))
    outcomes = rules.engine.apply(market, Open()).outcomes
    price = next(each.price for each in outcomes if each.kind == "open")
    given.claim("in the collar", price is not None and is_in_collar(price))
    given.claim("breaks no limit", price is not None and both_accept(price))
    fills = [(each.id, each.price, each.qty) for each in outcomes if each.kind == "fill"]
    volume = min(buy.qty, sell.qty)
    given.claim("both orders trade at that price", fills == [(s, price, volume) for s in SIDES])


@theorem(
    rule.COLLAR,
    rule.WITHIN_COLLAR,
    claims=("just the prices within half the width", "centred on the midpoint"),
    bound="two bands of collar width",
)
def the_collar_is_half_its_width_each_side_of_the_midpoint(rules: Rules, given: Given) -> None:
    """A price is in the Opening Collar just when it is at most half the width from the Composite
    Market's exact midpoint. The width is the one for the Composite Bid, and no bid is zero."""
    edge = given.integer("second band", least=1)
    below, above = (given.integer(f"width {where}", least=0) for where in ("below", "above"))
    config = Config(collar_width=(Band(0, below), Band(edge, above)))
    venue = rules.venue.Venue(rulebook_named("c2-2020"), config)
    bid, offer = given.optional("bid", least=1), given.integer("offer", least=1)
    collar = rules.composite.opening_collar(venue, rules.book.Quote(bid, offer))
    price, width = given.integer("price"), below if (bid or 0) < edge else above
    from_middle = 2 * price - (bid or 0) - offer
    is_near = (-width <= from_middle) & (from_middle <= width)
    is_inside = (collar.low <= price) & (price <= collar.high)
    given.claim("just the prices within half the width", is_inside == is_near)
    ends = collar.low + collar.high
    given.claim(
        "centred on the midpoint", (collar.twice_mid == ends) & (ends == (bid or 0) + offer)
    )


@theorem(
    rule.OPENING_FILLS,
    claims=("breaks no limit", "within its size", "the whole volume", "better orders first"),
    bound=f"3 orders a side, allocated by time; {ONE_TICK}",
)
def the_opening_fills_break_no_limit(rules: Rules, given: Given) -> None:
    """Given a price and a volume that can trade at it, the opening fills exactly that volume on
    each side, and only from orders that accept the price. Market orders and better limits are
    filled in full before a worse order gets anything."""
    side = given.choice("side", SIDES)
    orders = [any_order(given, f"order {number}", side) for number in (1, 2, 3)]
    price = any_price(given, "opening price")
    volume = given.integer("volume", least=1, most=sum(interest_at(given, "it", orders, price)))
    market = c2_market(rules, given, *orders)
    trade = rules.opening_price.OpeningTrade(price, volume)
    rules.opening._fill_side(market, rules.side.SIDES[side], queue_of(market), trade)

    fills = [each for each in market.trace.outcomes if each.kind == "fill"]
    filled = {o.id: sum(each.qty or 0 for each in fills if each.id == o.id) for o in orders}
    is_at_the_price = all_of(each.price == price for each in fills)
    given.claim("the whole volume", is_at_the_price & (sum(filled.values()) == volume))
    for order in orders:
        if not any(each.id == order.id for each in fills):
            continue
        given.claim("breaks no limit", within_limit(SIGN[side], price, order.price))
        given.claim("within its size", (filled[order.id] > 0) & (filled[order.id] <= order.qty))
        if order.price is None:
            continue
        for other in orders:
            is_better = within_limit(SIGN[side], order.price + SIGN[side], other.price)
            given.claim("better orders first", implies(is_better, filled[other.id] == other.qty))


def _any_interest(given: Given, side: Side) -> Order:
    match given.choice(f"{side} is", ("an order", "a Market-Maker's order", "a quote")):
        case "an order":
            return any_order(given, side, side, capacity="F")
        case "a Market-Maker's order":
            return any_order(given, side, side, capacity="M", appointed=True)
        case _:
            return _quote(given, side, side, given.flag(f"{side} is appointed"))


def _quote(given: Given, name: str, side: Side, appointed: bool) -> Order:
    qty, price = given.integer(f"{name} qty", least=1), any_price(given, f"{name} limit")
    return Order(name, side, qty, "A", price, capacity="M", bulk=True, appointed=appointed)
