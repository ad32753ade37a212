"""EDGX Rule 21.17(a)(4): iterative drill-through, by induction over the engine's steps."""

from itertools import pairwise

from bookproof.proofs.conditions import any_of
from bookproof.proofs.family import Claim, Family
from bookproof.proofs.induction import arguments
from bookproof.proofs.induction import simple_situations as situations
from bookproof.proofs.induction.scene import TICK
from bookproof.proofs.induction.step import Step, any_step
from bookproof.spec import invariants
from bookproof.spec.clauses import core
from bookproof.spec.clauses import edgx as rule

SITUATIONS = (
    *situations.under(
        "edgx-2023",
        situations.enters,
        situations.time_passes,
        situations.user_cancels,
        situations.any_time_passes_after_the_process,
        situations.away_market_moves_after_the_process,
    ),
    *situations.under(
        "edgx-2023",
        situations.enters_for_longer,
        situations.period_ends_beside_another,
        situations.away_market_moves,
        situations.enters_a_deep_book,
        situations.period_ends_at_a_deep_book,
        situations.period_ends_for_two,
        situations.another_enters,
        situations.contra_arrives,
        situations.contra_arrives_for_two,
        situations.away_market_moves_for_two,
        situations.user_cancels_one_of_two,
        on_tick=True,
    ),
)
edgx = Family(
    "edgx_drill_through",
    any_step(SITUATIONS),
    bound="the situations listed in edgx_drill.py: a step meets up to 3 resting Day orders, 2 of "
    "them drilling (with a buffer off the tick, only an order's entry, periods and cancel); one "
    "tick of 0.05; one buffer band; price-time; no stops",
)


@edgx.theorem(
    rule.RESTS, rule.MARKET_RESTS, rule.PERIOD, claims=arguments.INVARIANT, is_invariant=True
)
def edgx_every_step_keeps_the_invariant(step: Step, claim: Claim) -> None:
    """The book is never crossed, and a side has at most one process, whose period is running and
    whose price is that side's NBBO and short of each of its orders' limits. The other theorems
    of the family assume this of the state before a step."""
    arguments.invariant_is_kept(step, claim)


@edgx.theorem(rule.PRICE, rule.REPRICE, rule.BETTER_NBBO, claims=arguments.EXECUTION)
def edgx_no_execution_is_beyond_the_drill_through_price(step: Step, claim: Claim) -> None:
    """On entry, while it rests and when it is re-priced, an order trades no further than its
    current drill-through price, which a better NBBO on its own side may set."""
    arguments.fills_are_within_the_drill_through_price(step, claim)


@edgx.theorem(
    rule.JOINS,
    rule.SHARES_TIMER,
    rule.REPRICE_SEQUENCE,
    claims=("one price and one timer", "in order of entry", "joining changes nothing"),
)
def edgx_all_orders_in_a_process_show_one_price(step: Step, claim: Claim) -> None:
    """The drilling orders of one side show one price, share one timer and stand in their order of
    entry. An order that joins them takes the current price and the current period."""
    drilling = [f for f in step.fates if f.drills and f.ladder is step.scene.ladder]
    for first, second in pairwise(drilling):
        is_shared = (first.shown_at == second.shown_at) & (first.drills == second.drills)
        claim("one price and one timer", is_shared)
        queue = [ticket.id for ticket in first.ladder.in_priority()]
        claim("in order of entry", queue.index(first.order.id) < queue.index(second.order.id))
        if second.before is None:
            claim("joining changes nothing", second.drills == first.drilled)


@edgx.theorem(
    rule.REPRICE, rule.BETTER_NBBO, claims=("it never retreats", "nor on leaving the process")
)
def edgx_the_drill_through_price_never_retreats(step: Step, claim: Claim) -> None:
    """No step shows a drilling order at a less aggressive price than before, not even the one
    that takes it to its limit."""
    for fate in step.fates:
        if fate.drilled is not None and fate.shown_at is not None:
            name = "it never retreats" if fate.drills else "nor on leaving the process"
            for old, new in pairwise((fate.drilled.price, *fate.prices("rest"), fate.shown_at)):
                claim(name, invariants.never_retreats(fate.sign, old, new))


@edgx.theorem(
    rule.RESTS,
    rule.MARKET_RESTS,
    rule.PERIOD,
    rule.REPRICE,
    rule.TIMESTAMP,
    claims=arguments.REPRICING,
)
def edgx_each_reprice_moves_one_buffer(step: Step, claim: Claim) -> None:
    """Unless the NBBO betters it, a drilling order keeps each price for a whole period. It then
    moves exactly one buffer, to the tick, and goes behind the orders already at its new price."""
    arguments.a_reprice_moves_one_buffer(step, claim)


@edgx.theorem(
    rule.BETTER_NBBO,
    rule.NEW_ITERATION,
    rule.LIMIT_INSIDE_NEW_PRICE,
    claims=("it takes the price and a new period", "it stops at its limit"),
)
def edgx_a_better_nbbo_becomes_the_price(step: Step, claim: Claim) -> None:
    """An NBB above drilling buys, or an NBO below drilling sells, becomes their price, and a
    whole new period begins. An order whose limit it reaches goes to its limit."""
    market = step.scene.market
    for fate in step.fates:
        if fate.drilled is None or fate.after is None or step.period_ended(fate):
            continue
        prices = (fate.drilled.price, *step.rival_prices(fate))
        nbbo, limit = max(prices, key=lambda price: fate.sign * price), fate.order.price
        if nbbo is fate.drilled.price:
            continue
        if not invariants.short_of_limit(fate.sign, nbbo, limit):
            claim("it stops at its limit", fate.drills is None and fate.shown_at == limit)
        elif limit is not None or fate.sign < 0 or nbbo <= market.config.max_price:
            due = fate.drills and fate.drills.due
            is_new = (fate.shown_at == nbbo) & (due == market.now + market.config.period_ms)
            claim("it takes the price and a new period", is_new)


@edgx.theorem(rule.LIMIT_ENDS, core.LIMIT_RESPECTED, claims=arguments.LIMITS)
def edgx_no_limit_is_passed(step: Step, claim: Claim) -> None:
    """No order is displayed or trades beyond its limit price."""
    arguments.no_limit_is_passed(step, claim)


@edgx.theorem(rule.LIMIT_ENDS, claims=arguments.LIMIT_ENDS)
def edgx_the_limit_ends_the_process(step: Step, claim: Claim) -> None:
    """Once the drill-through price reaches an order's limit, the order rests there, unless it
    would have to be routed. However long it then waits, no period runs and it is not cancelled."""
    arguments.the_limit_ends_the_process(step, claim)


@edgx.theorem(
    rule.REPRICE,
    rule.NEW_ITERATION,
    rule.LIMIT_ENDS,
    claims=("short of its limit", "the end of a period brings it nearer", "nothing puts that off"),
)
def edgx_a_limit_orders_process_ends(step: Step, claim: Claim) -> None:
    """With a buffer of at least one tick, a limit order drills for at most as many periods as
    there are ticks to its limit: the end of each period brings it a tick or more nearer, and
    nothing puts off that end without doing the same."""
    now, period_ms = step.scene.market.now, step.scene.market.config.period_ms
    for fate in step.fates:
        old, new, limit = fate.drilled, fate.drills, fate.order.price
        if new is None or limit is None:
            continue
        is_running = invariants.period_is_running(now, new.due, period_ms)
        is_short = invariants.short_of_limit(fate.sign, new.price, limit)
        claim("short of its limit", is_short & is_running)
        if old is None:
            continue
        is_nearer = fate.sign * (new.price - old.price) >= TICK
        if not step.period_ended(fate):
            is_unchanged = (new.price == old.price) & (new.due == old.due)
            claim("nothing puts that off", any_of((is_nearer, is_unchanged)))
        elif step.scene.buffer >= TICK:
            claim("the end of a period brings it nearer", is_nearer)


@edgx.theorem(rule.NO_CAP, rule.ENDS_BY_FILL, rule.ENDS_BY_CANCEL, claims=("it is cancelled",))
def edgx_no_period_is_the_last(step: Step, claim: Claim) -> None:
    """However many periods have run, a drilling order is cancelled only by its user, or because
    its new price would have to be routed."""
    for fate in step.fates:
        if fate.drilled is not None and fate.was_cancelled:
            reasons = (step.user_cancelled(fate), arguments.needs_routing(step, fate))
            claim("it is cancelled", any_of(reasons))


@edgx.theorem(rule.IMMEDIATE_CANCELLED, core.FOK_KILLED, claims=arguments.IMMEDIATE)
def edgx_ioc_and_fok_orders_never_rest(step: Step, claim: Claim) -> None:
    """An IOC or FOK order is never displayed, and a FOK order never part-fills."""
    arguments.immediate_orders_never_rest(step, claim)


@edgx.theorem(core.QUANTITY, claims=arguments.QUANTITY)
def edgx_quantity_is_conserved(step: Step, claim: Claim) -> None:
    """Every contract of an order is filled, live or cancelled, and as many are bought as sold."""
    arguments.quantity_is_conserved(step, claim)
