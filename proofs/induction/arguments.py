"""Claims about one step that several rules make. Beside each is the list of its claims' names."""

from functools import partial

from bookproof.proofs.conditions import any_of, implies
from bookproof.proofs.family import Claim
from bookproof.proofs.induction.invariant import for_periods, invariant
from bookproof.proofs.induction.scene import TICK
from bookproof.proofs.induction.step import Fate, Step
from bookproof.spec import invariants

INVARIANT = ("the invariant holds afterwards",)


def invariant_is_kept(step: Step, claim: Claim) -> None:
    claim("the invariant holds afterwards", invariant(step.scene))


LIMITS = ("a fill is within the limit", "a displayed price is within the limit")


def no_limit_is_passed(step: Step, claim: Claim) -> None:
    for fate in step.fates:
        if (limit := fate.order.price) is None:
            continue
        for price in fate.prices("fill"):
            claim("a fill is within the limit", invariants.within_limit(fate.sign, price, limit))
        for price in fate.prices("rest", "auction"):
            within = invariants.within_limit(fate.sign, price, limit)
            claim("a displayed price is within the limit", within)


QUANTITY = (
    "each fill is positive",
    "filled and left add up",
    "an order goes only when filled or cancelled",
    "as much is bought as is sold",
)


def quantity_is_conserved(step: Step, claim: Claim) -> None:
    bought = dict.fromkeys(step.scene.series, 0)
    for fate in step.fates:
        order, filled = fate.order, fate.filled
        for qty in (each.qty for each in fate.events if each.qty is not None):
            claim("each fill is positive", qty > 0)
        if fate.after is not None:
            conserved = invariants.quantity_conserved(fate.available, filled, fate.after.left)
            claim("filled and left add up", conserved & (not fate.was_cancelled))
        else:
            is_right = filled < fate.available if fate.was_cancelled else filled == fate.available
            claim("an order goes only when filled or cancelled", is_right)
        if order.series is not None:
            bought[order.series] += fate.sign * filled
        for leg in order.legs:
            bought[leg.series] += fate.sign * filled * leg.ratio * (1 if leg.side == "buy" else -1)
    for net in bought.values():
        claim("as much is bought as is sold", net == 0)


IMMEDIATE = ("an IOC never rests", "a FOK never rests", "a FOK fills wholly or not at all")


def immediate_orders_never_rest(step: Step, claim: Claim) -> None:
    for fate in step.fates:
        if fate.order.tif == "ioc":
            claim("an IOC never rests", never_rests(step, fate))
        elif fate.order.tif == "fok":
            claim("a FOK never rests", never_rests(step, fate))
            whole = invariants.all_or_none(fate.order.qty, fate.filled)
            claim("a FOK fills wholly or not at all", whole)


MARKET = ("a market order never rests",)


def market_orders_never_rest(step: Step, claim: Claim) -> None:
    for fate in step.fates:
        if fate.before is None and fate.order.price is None:
            claim("a market order never rests", never_rests(step, fate))


def never_rests(step: Step, fate: Fate) -> bool:
    return not fate.prices("rest") and (fate.after is None or not step.enters_book(fate))


EXECUTION = ("a fill on entry", "a fill while it rests", "a fill at a re-price")


def fills_are_within_the_drill_through_price(step: Step, claim: Claim) -> None:
    for fate in step.fates:
        fills = fate.prices("fill")
        if not fills or (bound := step.drill_through_price(fate)) is None:
            continue
        if fate.drilled is None:
            name = "a fill on entry"
        else:
            name = "a fill at a re-price" if step.period_ended(fate) else "a fill while it rests"
        bounds = (bound, *step.rival_prices(fate))
        for price in fills:
            within = (invariants.within_drill_through_price(fate.sign, price, b) for b in bounds)
            claim(name, any_of(within))


FINAL_PRICE = ("a fill is within the final price", "a displayed price is within the final price")


def nothing_is_beyond_the_final_price(step: Step, claim: Claim) -> None:
    for fate in step.fates:
        origin, periods = step.scene.origins.get(fate.order.id), step.scene.periods_of(fate.order)
        if origin is None or origin.reference is None or periods is None:
            continue
        for name, kind in zip(FINAL_PRICE, ("fill", "rest"), strict=True):
            for price in fate.prices(kind):
                terms = (fate.sign, price, origin.reference, step.scene.stride)
                claim(name, for_periods(periods, partial(invariants.within_buffers, *terms)))


PERIODS = (
    "the period is one of five at most",
    "it ends within periods times period length",
    "the last period ends in a cancel",
    "no earlier period does",
)


def periods_are_capped(step: Step, claim: Claim) -> None:
    market = step.scene.market
    for fate in step.fates:
        periods = step.scene.periods_of(fate.order)
        if fate.drills is not None and periods is not None:
            capped = invariants.within_period_cap(fate.drills.period, periods)
            claim("the period is one of five at most", capped)
            began, due = step.scene.origins[fate.order.id].time, fate.drills.due
            in_time = partial(invariants.within_periods, began, due, market.config.period_ms)
            ends = (market.now < due) & for_periods(periods, in_time)
            claim("it ends within periods times period length", ends)
        if not step.period_ended(fate):
            continue
        if step.was_last_period(fate):
            claim("the last period ends in a cancel", fate.was_cancelled and fate.filled == 0)
        else:
            claim("no earlier period does", implies(fate.was_cancelled, needs_routing(step, fate)))


def needs_routing(step: Step, fate: Fate) -> bool:
    """Its new price would lock or cross the away market, where the text gives no outcome."""
    away, price = fate.ladder.contra.away, step.drill_through_price(fate)
    if away is None:
        return False
    prices = (price, *step.rival_prices(fate))
    is_reached = any_of(invariants.within_limit(fate.sign, away, each) for each in prices)
    return is_reached & invariants.within_limit(fate.sign, away, fate.order.price)


LIMIT_ENDS = (
    "at its limit on entry",
    "at its limit at a re-price",
    "an order that is not drilling stays as it is",
)


def the_limit_ends_the_process(step: Step, claim: Claim) -> None:
    for fate in step.fates:
        if fate.before is not None and fate.before.price is not None and fate.drilled is None:
            claim("an order that is not drilling stays as it is", stays(step, fate))
            continue
        limit, price = fate.order.price, step.drill_through_price(fate)
        if limit is None or price is None or fate.order.tif in ("ioc", "fok"):
            continue
        if step.period_ended(fate) and not step.was_last_period(fate):
            name = "at its limit at a re-price"
        elif step.enters_book(fate) and not step.finds_a_shared_process(fate):
            name = "at its limit on entry"
        else:
            continue
        has_filled = fate.after is None and not fate.was_cancelled
        if not has_filled and not invariants.short_of_limit(fate.sign, price, limit):
            at_limit = fate.drills is None and fate.shown_at == limit
            claim(name, any_of((at_limit, fate.was_cancelled and needs_routing(step, fate))))


def stays(step: Step, fate: Fate) -> bool:
    """Unless it fills or its user cancels it, it keeps its price and its timestamp."""
    if fate.after is None or fate.before is None:
        return not fate.was_cancelled or step.user_cancelled(fate)
    return fate.drills is None and not fate.prices("rest") and fate.shown_at == fate.before.price


REPRICING = (
    "it first rests at the drill-through price",
    "it keeps its price for a whole period",
    "it moves one buffer, to the tick",
    "it never moves back",
    "a whole new period begins",
    "it goes behind an order at its new price",
)


def a_reprice_moves_one_buffer(step: Step, claim: Claim) -> None:
    market, buffer = step.scene.market, step.scene.buffer
    for fate in step.fates:
        old, new = fate.drilled, fate.drills
        if new is None:
            continue
        # A better NBBO on EDGX has a theorem of its own.
        price = step.drill_through_price(fate)
        rivals = step.rival_prices(fate)
        if price is None or any(fate.sign * each > fate.sign * price for each in rivals):
            continue
        fresh_period = new.due == market.now + market.config.period_ms
        if old is None:
            if not step.finds_a_shared_process(fate):
                begins = (fate.shown_at == price) & (new.period == 1) & fresh_period
                claim("it first rests at the drill-through price", begins)
        elif not step.period_ended(fate):
            same = (new.price == old.price) & (new.period == old.period) & (new.due == old.due)
            claim("it keeps its price for a whole period", same & (not fate.prices("rest")))
        else:
            moved = invariants.one_buffer_to_the_tick(fate.sign, old.price, new.price, buffer, TICK)
            claim("it moves one buffer, to the tick", moved & (fate.shown_at == price))
            claim("it never moves back", invariants.never_retreats(fate.sign, old.price, new.price))
            claim("a whole new period begins", fresh_period & (new.period == old.period + 1))
    _later_timestamps(step, claim)


def _later_timestamps(step: Step, claim: Claim) -> None:
    moved = {
        fate.order.id
        for fate in step.fates
        if fate.drilled and fate.after and (fate.prices("rest") or step.period_ended(fate))
    }
    for level in step.scene.ladder.levels:
        queue = [name in moved for name in level.tickets if name in moved or _waited(step, name)]
        if any(queue) and not all(queue):
            claim("it goes behind an order at its new price", queue == sorted(queue))


def _waited(step: Step, name: str) -> bool:
    return any(fate.order.id == name and fate.before is not None for fate in step.fates)
