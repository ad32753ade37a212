"""Stop orders."""

from bookproof.proofs.induction.scene import Scene
from bookproof.proofs.theorem import Given, theorem
from bookproof.reference_impl.copies import Rules
from bookproof.spec.clauses import core as rule
from bookproof.spec.requests import Action, Away, LastSale


@theorem(
    rule.STOP_WAITS,
    rule.STOP_TRADE_TRIGGERS,
    rule.STOP_AWAY_TRADE_TRIGGERS,
    rule.STOP_QUOTE_TRIGGERS,
    rule.STOP_LATER_TRADES_ONLY,
    claims=("it waits on arrival", "it enters once reached", "it waits until then"),
    bound="one stop-limit order, and one trade or quote before it and one after; one tick of 0.05",
)
def core_a_stop_enters_exactly_when_its_price_is_reached(rules: Rules, given: Given) -> None:
    """A stop order is held until a later trade, here or away, reaches its stop price, or under
    the first reading of `stop-quotes` the NBBO on its own side does. It then enters at once."""
    scene = Scene(rules, given, "core", on_tick=True)
    market, side, stop = scene.market, scene.side, scene.price("stop price")
    rules.engine.apply(market, LastSale("A", scene.price("earlier trade")))
    order = scene.order("stop", side, scene.price("stop limit"), stop=stop)
    held = rules.engine.apply(market, order).outcomes
    given.claim("it waits on arrival", [each.kind for each in held] == ["hold"])

    price = scene.price("price")
    event = given.choice("event", ("trade here", "trade away", "quote"))
    request: Action = LastSale("A", price)
    if event == "trade here":
        scene.display(scene.order("resting", scene.contra, price), price)
        request = scene.order("new", side, price, tif="ioc")
    elif event == "quote":
        request = Away("A", price, None) if side.sign > 0 else Away("A", None, price)
    outcomes = [each for each in rules.engine.apply(market, request).outcomes if each.id == "stop"]
    counts = event != "quote" or market.choices["stop-quotes"] == "trigger"
    if counts and side.sign * price >= side.sign * stop:
        given.claim("it enters once reached", bool(outcomes) and "stop" not in market.stops)
    else:
        given.claim("it waits until then", not outcomes and "stop" in market.stops)
