"""Broken rule code refutes each drill-through theorem, on C2, on EDGX and for complex orders."""

from support.refutations import Refutation, assert_refutes, each

from bookproof.proofs.theorems import c2_complex as cob
from bookproof.proofs.theorems import c2_drill as c2
from bookproof.proofs.theorems import drill_prices, edgx_exemptions
from bookproof.proofs.theorems import edgx_drill as edgx
from bookproof.reference_impl.copies import Edit

DRILLS_AT_ITS_LIMIT = Edit("drill.py", "side.beyond(limit,", "side.reaches(limit,")
TRADES_TO_ITS_LIMIT = Edit(
    "placement.py", "book_trade(market, ticket, worst)", "book_trade(market, ticket, ticket.limit)"
)
# The fault is in the matching step alone: every price that the drill-through works out is right.
SWEEPS_ON_ONCE_BEGUN = Edit(
    "matching.py",
    "        market.record_trade(contra.book, price)",
    "        worst = ticket.limit",
)
ONE_PERIOD_TOO_MANY = Edit("drill.py", "== terms.periods:", "== terms.periods + 1:")
ONE_PERIOD_TOO_FEW = Edit("drill.py", "drill.period == terms", "drill.period + 1 >= terms")
PASSES_ITS_LIMIT_AT_A_REPRICE = Edit(
    "placement.py",
    "and restrains(ticket.side, process.drill, ticket.limit):",
    "and (by or restrains(ticket.side, process.drill, ticket.limit)):",
)
STAYS_IN_THE_PROCESS = Edit("placement.py", "market.leave_process(ticket)", "pass")
TWO_BUFFERS = Edit("drill.py", "further(drill.price, buffer)", "further(drill.price, 2 * buffer)")
KEEPS_ITS_PLACE = Edit(
    "book.py",
    "ticket.level.tickets[ticket.id] = ticket",
    "ticket.level.tickets = dict(sorted({**ticket.level.tickets, ticket.id: ticket}.items(), "
    "key=lambda item: item[1].arrival))",
)
IOC_RESTS = Edit("placement.py", "if ticket.is_immediate or ", 'if ticket.order.tif == "fok" or ')
FORGETS_ITS_FILLS = Edit(
    "drilling.py", "        place(", "        ticket.left = ticket.order.qty\n        place("
)

C2_REFUTATIONS = [
    Refutation(c2.c2_every_step_keeps_the_invariant, DRILLS_AT_ITS_LIMIT),
    Refutation(
        c2.c2_no_execution_is_beyond_the_drill_through_price,
        SWEEPS_ON_ONCE_BEGUN,
        breaks="a fill on entry",
        within="enters_a_deep_book",
    ),
    Refutation(
        c2.c2_no_execution_is_beyond_the_drill_through_price,
        TRADES_TO_ITS_LIMIT,
        breaks="a fill at a re-price",
        within="time_passes",
    ),
    Refutation(
        c2.c2_no_execution_is_beyond_the_final_price, ONE_PERIOD_TOO_MANY, within="time_passes"
    ),
    Refutation(c2.c2_drilling_ends_within_five_periods, ONE_PERIOD_TOO_MANY, within="time_passes"),
    Refutation(
        c2.c2_drilling_ends_within_five_periods,
        Edit("validation.py", "    check_config(reset.config)\n", ""),
        breaks="the period is one of five at most",
    ),
    Refutation(c2.c2_one_long_advance_runs_the_whole_process, ONE_PERIOD_TOO_FEW),
    Refutation(c2.c2_no_limit_is_passed, PASSES_ITS_LIMIT_AT_A_REPRICE, within="time_passes"),
    Refutation(
        c2.c2_the_limit_ends_the_process,
        STAYS_IN_THE_PROCESS,
        breaks="at its limit at a re-price",
        within="time_passes",
    ),
    Refutation(
        c2.c2_each_reprice_moves_one_buffer,
        TWO_BUFFERS,
        breaks="it moves one buffer, to the tick",
        within="time_passes",
    ),
    Refutation(
        c2.c2_each_reprice_moves_one_buffer,
        KEEPS_ITS_PLACE,
        breaks="it goes behind an order at its new price",
        within="period_ends_beside_another",
    ),
    Refutation(
        c2.c2_market_ioc_and_fok_orders_never_rest,
        Edit("placement.py", "return market.before_amendment", "return True"),
        breaks="a market order never rests",
    ),
    Refutation(c2.c2_quantity_is_conserved, FORGETS_ITS_FILLS, within="time_passes"),
    Refutation(
        drill_prices.each_drill_through_price_is_one_buffer_on_across_band_edges,
        Edit("ticks.py", "if price < band.start:", "if price <= band.start:"),
    ),
]

EDGX_REFUTATIONS = [
    Refutation(edgx.edgx_every_step_keeps_the_invariant, DRILLS_AT_ITS_LIMIT),
    Refutation(
        edgx.edgx_no_execution_is_beyond_the_drill_through_price,
        SWEEPS_ON_ONCE_BEGUN,
        within="period_ends_at_a_deep_book",
    ),
    Refutation(
        edgx.edgx_all_orders_in_a_process_show_one_price,
        Edit("protection.py", "return current if joins else fresh", "return fresh"),
        breaks="one price and one timer",
        within="another_enters",
    ),
    Refutation(
        edgx.edgx_the_drill_through_price_never_retreats,
        Edit("drill.py", "further(drill.price, buffer)", "further(drill.price, -buffer)"),
        within="time_passes",
    ),
    Refutation(edgx.edgx_each_reprice_moves_one_buffer, TWO_BUFFERS, within="time_passes"),
    Refutation(
        edgx.edgx_a_better_nbbo_becomes_the_price,
        Edit("drilling.py", "timer.ladder.national", "timer.ladder.best"),
        within="away_market_moves",
    ),
    Refutation(edgx.edgx_no_limit_is_passed, PASSES_ITS_LIMIT_AT_A_REPRICE, within="time_passes"),
    Refutation(edgx.edgx_the_limit_ends_the_process, STAYS_IN_THE_PROCESS, within="time_passes"),
    Refutation(
        edgx.edgx_a_limit_orders_process_ends,
        Edit("drill.py", "side.beyond(same_side_nbbo", "side.reaches(same_side_nbbo"),
        breaks="nothing puts that off",
        within="time_passes",
    ),
    Refutation(
        edgx.edgx_no_period_is_the_last,
        Edit("drill.py", "if terms.periods is not None and", "if drill.period == 5 or"),
        within="time_passes",
    ),
    Refutation(edgx.edgx_ioc_and_fok_orders_never_rest, IOC_RESTS, breaks="an IOC never rests"),
    Refutation(edgx.edgx_quantity_is_conserved, FORGETS_ITS_FILLS, within="time_passes"),
    Refutation(
        edgx_exemptions.edgx_bulk_messages_are_never_repriced,
        Edit("protection.py", "if ticket.order.bulk and", "if False and"),
        breaks="it rests at its own price",
    ),
    Refutation(
        edgx_exemptions.edgx_no_drilling_order_survives_a_session_in_the_book,
        Edit("sessions.py", "if ticket.level is not None or", "if ticket.process is None or"),
        breaks="nothing is displayed or timed",
    ),
]

COMPLEX_REFUTATIONS = [
    Refutation(cob.complex_every_step_keeps_the_invariant, DRILLS_AT_ITS_LIMIT),
    Refutation(
        cob.complex_no_execution_is_beyond_the_drill_through_price,
        Edit("complex_matching.py", "if accepts(side, worst,", "if accepts(side, ticket.limit,"),
        breaks="a fill on entry",
    ),
    Refutation(
        cob.complex_no_execution_is_beyond_the_drill_through_price,
        Edit("complex_matching.py", "accepts(ticket.side, worst,", "accepts(ticket.side, None,"),
        breaks="the legs' own fills",
        within="enters_and_may_leg_twice",
    ),
    Refutation(
        cob.complex_no_execution_is_beyond_the_final_price,
        ONE_PERIOD_TOO_MANY,
        within="time_passes",
    ),
    Refutation(
        cob.complex_a_coa_starts_at_the_drill_through_price,
        Edit("complex_orders.py", "price = process.drill.price", "pass"),
        within="starts_a_coa",
    ),
    Refutation(
        cob.complex_drilling_ends_within_five_periods,
        ONE_PERIOD_TOO_FEW,
        breaks="no earlier period does",
        within="time_passes",
    ),
    Refutation(
        cob.complex_a_users_buffer_gives_one_period,
        Edit("complex_orders.py", "ticket.order.buffer, 1", "ticket.order.buffer, config.periods"),
        within="enters",
    ),
    Refutation(cob.complex_no_limit_is_passed, PASSES_ITS_LIMIT_AT_A_REPRICE, within="time_passes"),
    Refutation(cob.complex_the_limit_ends_the_process, STAYS_IN_THE_PROCESS, within="time_passes"),
    Refutation(cob.complex_each_reprice_moves_one_buffer, TWO_BUFFERS, within="time_passes"),
    Refutation(
        cob.complex_a_stepped_back_order_never_expires,
        Edit("complex_orders.py", "    market.leave_process(ticket)\n", ""),
        breaks="crossed, it steps back one increment",
        within="sbbo_moves",
    ),
    Refutation(cob.complex_ioc_and_fok_orders_never_rest, IOC_RESTS, breaks="an IOC never rests"),
    Refutation(
        cob.complex_quantity_is_conserved,
        Edit("complex_matching.py", "each.units * abs(ratio))", "each.units)"),
        breaks="as much is bought as is sold",
        within="enters_and_may_leg",
    ),
]

REFUTATIONS = [*C2_REFUTATIONS, *EDGX_REFUTATIONS, *COMPLEX_REFUTATIONS]


@each(REFUTATIONS)
def test_a_broken_copy_refutes_the_theorem(refutation):
    assert_refutes(refutation)
