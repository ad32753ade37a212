"""Moves for Delta-Adjusted at Close orders, and the auctions in which they trade."""

from bookproof.conformance.generation.moves.complex_orders import any_spread
from bookproof.conformance.generation.moves.waiting import wait
from bookproof.conformance.generation.spread import Ratios, Spread
from bookproof.conformance.generation.trader import Trader
from bookproof.conformance.generation.walk import Walk
from bookproof.spec.prices import CENT, DOLLAR, format_price
from bookproof.spec.wire import Wire

_UNDERLYING = 100 * DOLLAR
_DELTAS = ("0.5", "-0.5", "0.25", "1", "-1", "0.4", "-0.3333", "0.0125")
_STRATEGIES: tuple[Ratios, ...] = (
    {"B": 1, "C": -1},
    {"C": 1, "H": 1},
    {"B": 1, "C": -2, "D": 1},
    {"B": 1, "X": -1},
)


def execute_dac(walk: Walk) -> None:
    """An order is held for an auction or the floor and executed, perhaps in parts. The underlying
    moves meanwhile, so that it matters when the reference price is taken."""
    dice = walk.dice
    for _ in dice.times(1, 2):
        _move_underlying(walk)
        ratios = _any_ratios(walk)
        terms = _valid_terms(walk, dice.pick("aim", "sam", "floor", "floor"))
        if terms["route"] == "floor" and len(ratios) > 1 and dice.chance(25):
            ratios = {"B": 1, "C": -4}
        if dice.chance(12):
            del terms["dac"]
        order = _send(walk, ratios, terms, all_deltas=terms["route"] != "floor" or dice.chance(50))
        if dice.chance(50):
            _move_underlying(walk)
        for _ in dice.times(1, 2):
            if order is not None and order in walk.market.live and not walk.market.has_closed:
                _execute(walk, order)


def spoil_dac(walk: Walk) -> None:
    """Orders that each break one condition, or only seem to."""
    dice = walk.dice
    underlying = _move_underlying(walk)
    for _ in dice.times(4, 7):
        ratios = _any_ratios(walk)
        terms = _valid_terms(walk, dice.pick("aim", "sam", "floor"))
        all_deltas = True
        match dice.between(1, 7):
            case 1:
                del terms["route"]
            case 2:
                all_deltas = False
            case 3:
                terms |= {"route": "floor", "tif": dice.pick("gtc", "gtd")}
            case 4 if "sessions" in walk.features:
                terms["all_sessions"] = True
            case 5 if "bulk" in walk.features:
                ratios, terms["bulk"] = {"A": 1}, True
            case 6:
                distance = walk.config.dac_band + dice.pick(0, CENT)
                terms["dac"]["reference"] = format_price(underlying + dice.pick(1, -1) * distance)
            case _:
                ratios = {"X": 1} if len(ratios) == 1 else {"B": 1, "X": -1}
                terms["route"] = dice.pick("floor", "floor", "aim")
        _send(walk, ratios, terms, all_deltas)


def auction_dac_on_the_book(walk: Walk) -> None:
    """At the end of its COA a DAC order Legs or meets a complex order, and never rests."""
    dice = walk.dice
    _move_underlying(walk)
    spread = any_spread(walk, away_percent=0)
    price = spread.snap(spread.national_offer or 0) + dice.pick(0, 1) * spread.tick
    if dice.chance(40):
        price = spread.inside()
        spread.other.order(dice.between(1, 3), -price)
    deltas = [dice.pick(*_DELTAS) for _ in spread.ratios]
    spread.order(dice.between(1, 6), price, deltas, **_valid_terms(walk, "coa"))
    if dice.chance(50):
        _move_underlying(walk)
    wait(walk)


def close(walk: Walk) -> None:
    """Some closes are far enough off to take an adjusted price to zero or less."""
    move = walk.dice.pick(0, 1, 37, 100, 250, 1000, 4000) * CENT
    walk.send("close", price=format_price(_UNDERLYING + walk.dice.pick(1, -1) * move))


def _move_underlying(walk: Walk) -> int:
    price = _UNDERLYING + walk.dice.between(-200, 200) * CENT
    walk.send("underlying", price=format_price(price))
    return price


def _any_ratios(walk: Walk) -> Ratios:
    if walk.may("complex", 50):
        return walk.dice.pick(*_STRATEGIES)
    return {walk.dice.pick("A", "A", "H", "X"): 1}


def _valid_terms(walk: Walk, route: str) -> Wire:
    dac: Wire = {}
    if walk.dice.chance(50):
        offset = walk.dice.between(-1, 1) * walk.config.dac_band
        dac["reference"] = format_price((walk.market.underlying or _UNDERLYING) + offset)
    return {"route": route, "dac": dac, "all_sessions": False}


def _send(walk: Walk, ratios: Ratios, terms: Wire, all_deltas: bool) -> str | None:
    """A limit is priced for legs that all trade at the case's home price."""
    dice = walk.dice
    deltas: list[str | None] = [dice.pick(*_DELTAS) if "dac" in terms else None for _ in ratios]
    if not all_deltas:
        deltas[dice.between(0, len(deltas) - 1)] = None
    qty, is_market = dice.between(2, 6), walk.may("market", 20)
    if len(ratios) > 1:
        spread = Spread(walk, ratios)
        net = spread.snap(sum(ratios.values()) * _leg_price(walk))
        return spread.order(qty, None if is_market else net, deltas, **terms)
    if deltas[0] is not None:
        terms["dac"]["delta"] = deltas[0]
    trader = Trader(walk, next(iter(ratios)), dice.pick(1, -1))
    return trader.order(qty, None if is_market else _leg_price(walk), **terms)


def _leg_price(walk: Walk) -> int:
    return Trader(walk, "A", 1).snap(walk.home)


def _execute(walk: Walk, order_id: str) -> None:
    """Each leg trades at the limit's price for it, or a tick or two in the order's favour."""
    dice, ticket = walk.dice, walk.market.live[order_id]
    order = ticket.order
    buys = [leg.side == order.side for leg in order.legs] or [order.side == "buy"]
    traders = (Trader(walk, "A", 1 if bought else -1) for bought in buys)
    prices = [trader.further(_leg_price(walk), -dice.between(0, 2)) for trader in traders]
    fields: Wire = {"qty": dice.between(1, ticket.left), "prices": [*map(format_price, prices)]}
    if order.route == "floor" and order.dac is not None:
        stated = [leg.delta for leg in order.legs] or [order.dac.delta]
        if None in stated or dice.chance(50):
            fields["deltas"] = [dice.pick(*_DELTAS) for _ in prices]
        if order.dac.reference is None or dice.chance(50):
            fields["reference"] = format_price(_UNDERLYING + dice.between(-50, 50) * CENT)
    walk.send("execute", id=order_id, **fields)
