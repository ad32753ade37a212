"""C2 Rule 6.14(a)(4): drill-through for simple orders, by induction over the engine's steps."""

from bookproof.proofs.conditions import negation
from bookproof.proofs.family import Claim, Family
from bookproof.proofs.induction import arguments
from bookproof.proofs.induction import simple_situations as situations
from bookproof.proofs.induction.invariant import for_periods
from bookproof.proofs.induction.scene import Scene
from bookproof.proofs.induction.step import Step, any_step, observe, take
from bookproof.proofs.theorem import Given, theorem
from bookproof.reference_impl.copies import Rules
from bookproof.spec.clauses import c2_drill as rule
from bookproof.spec.clauses import core
from bookproof.spec.requests import Advance

SITUATIONS = (
    *situations.under(
        "c2-2020",
        situations.enters,
        situations.time_passes,
        situations.period_ends_beside_another,
        situations.another_enters,
        situations.contra_arrives,
        situations.away_market_moves,
        situations.user_cancels,
        situations.any_time_passes_after_the_process,
        situations.away_market_moves_after_the_process,
    ),
    *situations.under(
        "c2-2020",
        situations.enters_for_longer,
        situations.enters_a_deep_book,
        situations.period_ends_at_a_deep_book,
        situations.time_passes_for_two_timers,
        on_tick=True,
    ),
)
c2 = Family(
    "c2_drill_through",
    any_step(SITUATIONS),
    bound="the situations listed in c2_drill.py: a step meets up to 3 resting Day orders (2 with a "
    "buffer off the tick); one tick of 0.05; one buffer band; price-time; no stops",
)


@c2.theorem(rule.RESTS, rule.PERIOD, claims=arguments.INVARIANT, is_invariant=True)
def c2_every_step_keeps_the_invariant(step: Step, claim: Claim) -> None:
    """The book is never crossed, and a drilling order is displayed short of its limit, exactly
    one buffer a period beyond the NBBO that it found, with its period running. The other
    theorems of the family assume this of the state before a step."""
    arguments.invariant_is_kept(step, claim)


@c2.theorem(rule.PRICE, rule.REPRICE, claims=arguments.EXECUTION)
def c2_no_execution_is_beyond_the_drill_through_price(step: Step, claim: Claim) -> None:
    """On entry, while it rests and when it is re-priced, an order trades no further than its
    current drill-through price."""
    arguments.fills_are_within_the_drill_through_price(step, claim)


@c2.theorem(rule.PRICE, rule.REPRICE, rule.FINAL_CANCEL, claims=arguments.FINAL_PRICE)
def c2_no_execution_is_beyond_the_final_price(step: Step, claim: Claim) -> None:
    """No order trades or is displayed beyond the NBBO that it found plus the number of periods
    times the buffer, the buffer being taken to the tick."""
    arguments.nothing_is_beyond_the_final_price(step, claim)


@c2.theorem(
    rule.PERIOD,
    rule.PERIODS_CAP,
    rule.PERIOD_LENGTH_CAP,
    rule.FINAL_CANCEL,
    claims=arguments.PERIODS,
)
def c2_drilling_ends_within_five_periods(step: Step, claim: Claim) -> None:
    """An order drills for five periods at most, and for no longer than the number of periods
    times their length. It is cancelled when the last one ends and, unless it would have to be
    routed, not before."""
    arguments.periods_are_capped(step, claim)


@theorem(
    rule.PERIOD,
    rule.REPRICE,
    rule.FINAL_CANCEL,
    claims=("it is drilling, in time", "it is cancelled, not early", "it is at its limit"),
    bound="one order that part-fills against one contra order; a buffer on the tick of 0.05",
)
def c2_one_long_advance_runs_the_whole_process(rules: Rules, given: Given) -> None:
    """From its entry through one advance of any length, with no induction: an order that has not
    reached its limit is cancelled exactly when the number of periods times their length is up."""
    scene = Scene(rules, given, "c2-2020", on_tick=True)
    market, limit, ms = scene.market, scene.price("limit"), given.integer("ms", least=0)
    contra, order = scene.rest("contra", scene.contra), scene.order("new", scene.side, limit)
    given.assume((order.qty > contra.left) & scene.side.reaches(limit, scene.price("contra price")))
    take(scene, order)
    (fate,) = observe(scene, Advance(ms)).fates
    config = market.config
    is_up = for_periods(config.periods, lambda count: ms >= count * config.period_ms)
    if fate.drills is not None:
        given.claim("it is drilling, in time", negation(is_up))
    elif fate.was_cancelled:
        given.claim("it is cancelled, not early", is_up)
    else:
        given.claim("it is at its limit", fate.shown_at == limit)


@c2.theorem(rule.LIMIT_ENDS, core.LIMIT_RESPECTED, claims=arguments.LIMITS)
def c2_no_limit_is_passed(step: Step, claim: Claim) -> None:
    """No order is displayed or trades beyond its limit price."""
    arguments.no_limit_is_passed(step, claim)


@c2.theorem(rule.LIMIT_ENDS, claims=arguments.LIMIT_ENDS)
def c2_the_limit_ends_the_process(step: Step, claim: Claim) -> None:
    """Once the drill-through price reaches an order's limit, the order rests there, unless it
    would have to be routed. However long it then waits, no period runs and it is not cancelled."""
    arguments.the_limit_ends_the_process(step, claim)


@c2.theorem(rule.RESTS, rule.PERIOD, rule.REPRICE, rule.TIMESTAMP, claims=arguments.REPRICING)
def c2_each_reprice_moves_one_buffer(step: Step, claim: Claim) -> None:
    """A drilling order keeps each price for a whole period. It then moves exactly one buffer, to
    the tick and never backwards, and goes behind the orders already at its new price."""
    arguments.a_reprice_moves_one_buffer(step, claim)


@c2.theorem(
    rule.MARKET_CANCELLED,
    rule.IMMEDIATE_CANCELLED,
    core.FOK_KILLED,
    claims=(*arguments.MARKET, *arguments.IMMEDIATE),
)
def c2_market_ioc_and_fok_orders_never_rest(step: Step, claim: Claim) -> None:
    """A market, IOC or FOK order is never displayed, and a FOK order never part-fills."""
    arguments.market_orders_never_rest(step, claim)
    arguments.immediate_orders_never_rest(step, claim)


@c2.theorem(core.QUANTITY, claims=arguments.QUANTITY)
def c2_quantity_is_conserved(step: Step, claim: Claim) -> None:
    """Every contract of an order is filled, live or cancelled, and as many are bought as sold."""
    arguments.quantity_is_conserved(step, claim)
