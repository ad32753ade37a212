"""Plain matching, by induction over the engine's steps."""

from itertools import combinations

from bookproof.proofs.conditions import implies, negation
from bookproof.proofs.family import Claim, Family
from bookproof.proofs.induction import arguments
from bookproof.proofs.induction.scene import Scene
from bookproof.proofs.induction.simple_situations import NEW, THREE_TIFS, under
from bookproof.proofs.induction.step import Fate, Step, any_step
from bookproof.spec import invariants
from bookproof.spec.clauses import core as rule
from bookproof.spec.requests import Action, Cancel


def enters(scene: Scene) -> Action:
    scene.rest_contra(0, 1, 2, 3)
    return scene.any_order(NEW, scene.side, THREE_TIFS)


def enters_beside_another(scene: Scene) -> Action:
    scene.rest("earlier", scene.side)
    scene.quote_away()
    return scene.any_order(NEW, scene.side, ("day", "gtc", "gtd"))


def user_cancels(scene: Scene) -> Action:
    scene.rest_contra(3)
    return Cancel(scene.given.choice("cancelled", (*scene.market.live, "not live")))


core = Family(
    "core_matching",
    any_step(under("core", enters, enters_beside_another, user_cancels, on_tick=True)),
    bound="the situations listed in core.py: a step meets up to 3 resting orders; one tick of "
    "0.05; price-time; no stops",
)


@core.theorem(
    rule.TRADES_WHEN_MARKETABLE, rule.MARKET_SWEEPS, claims=arguments.INVARIANT, is_invariant=True
)
def core_every_step_keeps_the_invariant(step: Step, claim: Claim) -> None:
    """The book is never crossed, and each live order is displayed, on the tick, with some of its
    size left. The other theorems of the family assume this of the state before a step."""
    arguments.invariant_is_kept(step, claim)


@core.theorem(
    rule.LIMIT_RESPECTED,
    rule.RESTS_AT_LIMIT,
    rule.RESTING_PRICE,
    claims=(*arguments.LIMITS, "it rests at its limit", "both trade at the resting price"),
)
def core_orders_trade_at_the_resting_price_within_their_limits(step: Step, claim: Claim) -> None:
    """Both orders in a trade are filled at the resting order's price, which is within both their
    limits. What is left of the incoming order is displayed at its limit, if at all."""
    arguments.no_limit_is_passed(step, claim)
    for new in _incoming(step):
        if new.after is not None:
            claim("it rests at its limit", new.shown_at == new.order.price)
        hit = [fate.before.price for fate in _contras(step) if fate.before and fate.events]
        if hit:
            made = [price for fate in _contras(step) for price in fate.prices("fill")]
            claim("both trade at the resting price", new.prices("fill") == made == hit)


@core.theorem(
    rule.PRICE_PRIORITY,
    rule.TIME_PRIORITY,
    rule.PARTIAL_FILL_KEEPS_PRIORITY,
    rule.CANCEL_KEEPS_QUEUE,
    claims=("better price first", "earlier order first", "the queue keeps its order"),
)
def core_better_prices_trade_first_then_earlier_orders(step: Step, claim: Claim) -> None:
    """No resting order trades while one with a better price, or with the same price and an
    earlier time, has anything left. Neither a fill nor a cancel changes the order of a queue,
    and a new order goes to its back."""
    for first, second in combinations(_contras(step), 2):
        if second.prices("fill") and first.before and second.before:
            is_tied = first.before.price == second.before.price
            claim("earlier order first" if is_tied else "better price first", first.after is None)
    arrival = [fate.order.id for fate in step.fates]
    for level in (*step.scene.ladder.levels, *step.scene.ladder.contra.levels):
        if len(queue := list(level.tickets)) > 1:
            claim("the queue keeps its order", queue == sorted(queue, key=arrival.index))


@core.theorem(
    rule.MARKET_NEVER_RESTS,
    rule.IOC_NEVER_RESTS,
    rule.FOK_KILLED,
    claims=(*arguments.MARKET, *arguments.IMMEDIATE),
)
def core_market_ioc_and_fok_orders_never_rest(step: Step, claim: Claim) -> None:
    """A market, IOC or FOK order is never displayed, and a FOK order never part-fills."""
    arguments.market_orders_never_rest(step, claim)
    arguments.immediate_orders_never_rest(step, claim)


@core.theorem(
    rule.TRADES_WHEN_MARKETABLE,
    rule.MARKET_SWEEPS,
    rule.FOK_FILLS,
    claims=("nothing within its limit is left", "a killed FOK could not have filled"),
)
def core_an_order_trades_all_that_it_can(step: Step, claim: Claim) -> None:
    """An incoming order is left unfilled only if no contra order within its limit remains. A FOK
    order is killed only if those orders together are too small."""
    for new in _incoming(step):
        if new.after is None and not new.was_cancelled:
            continue
        remaining = [(f.after.price, f.after.left) for f in _contras(step) if f.after is not None]
        size = 0
        for price, left in remaining:
            size += left
            is_within = price is None or invariants.within_limit(new.sign, price, new.order.price)
            if new.order.tif == "fok":
                claim(
                    "a killed FOK could not have filled", implies(is_within, size < new.order.qty)
                )
            else:
                claim("nothing within its limit is left", negation(is_within))


@core.theorem(rule.QUANTITY, claims=arguments.QUANTITY)
def core_quantity_is_conserved(step: Step, claim: Claim) -> None:
    """Every contract of an order is filled, live or cancelled, and as many are bought as sold."""
    arguments.quantity_is_conserved(step, claim)


@core.theorem(
    rule.CANCEL_REMOVES, rule.CANCEL_NOT_LIVE, claims=("the order is gone", "the others stay")
)
def core_a_cancel_removes_one_order(step: Step, claim: Claim) -> None:
    """A cancel removes the order that it names, if that is live, and touches no other."""
    for fate in step.fates if isinstance(step.request, Cancel) else ():
        if step.user_cancelled(fate):
            is_shown = any(ticket.id == fate.order.id for ticket in fate.ladder.in_priority())
            claim("the order is gone", fate.was_cancelled and fate.after is None and not is_shown)
        else:
            claim("the others stay", fate.after == fate.before and not fate.events)


def _incoming(step: Step) -> list[Fate]:
    return [fate for fate in step.fates if fate.before is None]


def _contras(step: Step) -> list[Fate]:
    """Best first, and oldest first at one price, as they were before the step."""
    return [fate for fate in step.fates if fate.ladder is step.scene.ladder.contra]
