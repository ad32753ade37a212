"""C2 Rule 6.14(b)(6): the simple rule's theorems again for net prices, and what is new."""

from bookproof.proofs.family import Claim, Family
from bookproof.proofs.induction import arguments
from bookproof.proofs.induction import complex_situations as situations
from bookproof.proofs.induction.complex_scene import RATIOS, ComplexScene
from bookproof.proofs.induction.scene import TICK
from bookproof.proofs.induction.step import Fate, Step, any_step
from bookproof.spec import invariants
from bookproof.spec.clauses import c2_complex as rule
from bookproof.spec.clauses import complex_book, core

SITUATIONS = (
    *situations.on_c2(
        situations.enters,
        situations.starts_a_coa,
        situations.time_passes,
        user_buffers=True,
    ),
    *situations.on_c2(situations.sbbo_moves, on_tick=True, user_buffers=True),
    *situations.on_c2(
        situations.time_passes_in_a_coa,
        situations.contra_arrives,
        situations.away_market_moves,
        situations.user_cancels,
    ),
    *situations.on_c2(
        situations.enters_with_no_snbbo,
        situations.enters_and_may_leg,
        situations.enters_and_may_leg_twice,
        situations.enters_and_may_not_leg,
        situations.coa_ends_and_it_may_leg,
        situations.period_ends_and_it_may_leg,
        situations.period_ends_beside_another,
        situations.another_enters,
        situations.any_time_passes_after_the_process,
        situations.sbbo_moves_after_the_process,
        on_tick=True,
    ),
)
cob = Family(
    "c2_complex_drill_through",
    any_step(SITUATIONS),
    bound="the situations listed in c2_complex.py: one 1-by-2 strategy; a step meets up to 3 "
    "resting Day orders (with a buffer off the tick, 2 and none in the legs); one tick of 0.05; "
    "a flat default buffer; price-time; no stops",
)


@cob.theorem(
    rule.RESTS, rule.PERIOD, complex_book.COA, claims=arguments.INVARIANT, is_invariant=True
)
def complex_every_step_keeps_the_invariant(step: Step, claim: Claim) -> None:
    """The complex book is never crossed, and a drilling order is displayed short of its limit,
    not through the SBBO, exactly one buffer a period beyond the SNBBO that it found, with its
    period running. The other theorems of the family assume this of the state before a step."""
    arguments.invariant_is_kept(step, claim)


@cob.theorem(
    rule.PRICE,
    rule.USER_BUFFER,
    rule.REPRICE,
    complex_book.LEGGING,
    claims=(*arguments.EXECUTION, "the legs' own fills"),
)
def complex_no_execution_is_beyond_the_drill_through_price(step: Step, claim: Claim) -> None:
    """A complex order trades no further than its current drill-through price, whether against
    complex orders or by Legging. The prices at which its legs really trade net to no more."""
    arguments.fills_are_within_the_drill_through_price(step, claim)
    legs = [_leg_fills(step, series) for series, _ in RATIOS]
    for fate in step.fates:
        if all(legs) and fate.order.legs and (bound := step.drill_through_price(fate)) is not None:
            # Each leg's last fill is at its worst price.
            net = sum(ratio * fills[-1] for fills, (_, ratio) in zip(legs, RATIOS, strict=True))
            within = invariants.within_drill_through_price(fate.sign, net, bound)
            claim("the legs' own fills", within)


def _leg_fills(step: Step, series: str) -> list[int]:
    names = {fate.order.id for fate in step.fates if fate.order.series == series}
    fills = (each for each in step.outcomes if each.kind == "fill" and each.id in names)
    return [each.price for each in fills if each.price is not None]


@cob.theorem(rule.PRICE, rule.REPRICE, rule.FINAL_CANCEL, claims=arguments.FINAL_PRICE)
def complex_no_execution_is_beyond_the_final_price(step: Step, claim: Claim) -> None:
    """No complex order trades or is displayed beyond the SNBBO that it found plus its number of
    periods times its buffer, the buffer being taken to the tick."""
    arguments.nothing_is_beyond_the_final_price(step, claim)


@cob.theorem(rule.COA_PRICE, claims=("at the drill-through price", "at its limit"))
def complex_a_coa_starts_at_the_drill_through_price(step: Step, claim: Claim) -> None:
    """A COA starts at the drill-through price, or at the order's limit if that is nearer."""
    for fate in step.fates:
        if fate.before is None and fate.order.route == "coa":
            price, limit = step.drill_through_price(fate), fate.order.price
            if price is not None and invariants.short_of_limit(fate.sign, price, limit):
                claim("at the drill-through price", fate.prices("auction") == [price])
            else:
                claim("at its limit", fate.prices("auction") == [limit])


@cob.theorem(rule.PERIOD, rule.CAPS, rule.FINAL_CANCEL, claims=arguments.PERIODS)
def complex_drilling_ends_within_five_periods(step: Step, claim: Claim) -> None:
    """A complex order drills for five periods at most, and for no longer than the number of
    periods times their length. It is cancelled when the last one ends, and not before."""
    arguments.periods_are_capped(step, claim)


@cob.theorem(
    rule.USER_BUFFER,
    rule.USER_BUFFER_ONE_PERIOD,
    claims=("it is in its only period", "its end is a cancel"),
)
def complex_a_users_buffer_gives_one_period(step: Step, claim: Claim) -> None:
    """An order with its own buffer, whether higher than the default, lower or zero, is never
    re-priced by the clock: when its first period ends, it is cancelled."""
    for fate in step.fates:
        if fate.order.buffer is None:
            continue
        if fate.drills is not None:
            process = step.scene.market.live[fate.order.id].process
            is_only = process is not None and process.terms.periods == 1
            claim("it is in its only period", is_only & (fate.drills.period == 1))
        if step.period_ended(fate):
            claim("its end is a cancel", [each.kind for each in fate.events] == ["cancel"])


@cob.theorem(rule.LIMIT_ENDS, core.LIMIT_RESPECTED, claims=arguments.LIMITS)
def complex_no_limit_is_passed(step: Step, claim: Claim) -> None:
    """No complex order, and no order in a leg, is displayed, auctioned or traded beyond its limit
    price, which for a complex order may be zero or negative."""
    arguments.no_limit_is_passed(step, claim)


@cob.theorem(rule.LIMIT_ENDS, claims=arguments.LIMIT_ENDS)
def complex_the_limit_ends_the_process(step: Step, claim: Claim) -> None:
    """Once the drill-through price reaches a complex order's limit, the order rests there.
    However long it then waits, no period runs and it is not cancelled."""
    arguments.the_limit_ends_the_process(step, claim)


@cob.theorem(rule.RESTS, rule.PERIOD, rule.REPRICE, rule.TIMESTAMP, claims=arguments.REPRICING)
def complex_each_reprice_moves_one_buffer(step: Step, claim: Claim) -> None:
    """While it drills, a complex order keeps each price for a whole period. It then moves exactly
    one buffer, to the tick and never backwards, and goes behind the orders at its new price."""
    arguments.a_reprice_moves_one_buffer(step, claim)


@cob.theorem(
    rule.STEPS_BACK,
    rule.STEPPED_BACK_STAYS,
    claims=(
        "crossed, it steps back one increment",
        "not crossed, it goes on drilling",
        "stepped back, it stays",
    ),
)
def complex_a_stepped_back_order_never_expires(step: Step, claim: Claim) -> None:
    """If the SBBO crosses the price of a drilling order that cannot Leg, and only then, the order
    moves to one increment short of the SBBO and its periods stop. Whatever time then passes and
    however the SBBO moves, it is neither re-priced nor cancelled."""
    for fate in step.fates:
        if not fate.order.legs or fate.before is None or fate.before.price is None:
            continue
        if fate.drilled is None:
            if invariants.short_of_limit(fate.sign, fate.before.price, fate.order.price):
                claim("stepped back, it stays", arguments.stays(step, fate))
        elif fate.after is not None and not step.period_ended(fate):
            _steps_back_if_crossed(step, fate, fate.before.price, claim)


def _steps_back_if_crossed(step: Step, fate: Fate, price: int, claim: Claim) -> None:
    assert isinstance(step.scene, ComplexScene)
    sbbo = step.scene.synthetic(fate.ladder.contra)
    if sbbo is not None and fate.sign * price > fate.sign * sbbo:
        stepped = fate.drills is None and fate.shown_at == sbbo - fate.sign * TICK
        claim("crossed, it steps back one increment", stepped)
    else:
        claim("not crossed, it goes on drilling", fate.drills is not None)


@cob.theorem(
    rule.IMMEDIATE_CANCELLED,
    core.FOK_KILLED,
    claims=(*arguments.MARKET, *arguments.IMMEDIATE),
)
def complex_ioc_and_fok_orders_never_rest(step: Step, claim: Claim) -> None:
    """A complex IOC or FOK order is never displayed, and a FOK order never part-fills. Nor is a
    market order displayed, under the reading of `c2-complex-market` that cancels it."""
    arguments.immediate_orders_never_rest(step, claim)
    for fate in step.fates:
        if fate.order.price is None and fate.order.tif not in ("ioc", "fok"):
            has_remainder = step.enters_book(fate) and fate.filled < fate.available
            if has_remainder and step.scene.market.choices["c2-complex-market"] != "rests":
                claim("a market order never rests", arguments.never_rests(step, fate))


@cob.theorem(core.QUANTITY, complex_book.LEGGING, claims=arguments.QUANTITY)
def complex_quantity_is_conserved(step: Step, claim: Claim) -> None:
    """Every unit of an order is filled, live or cancelled. In each series, counting the legs of
    complex orders in ratio, as many contracts are bought as sold."""
    arguments.quantity_is_conserved(step, claim)
