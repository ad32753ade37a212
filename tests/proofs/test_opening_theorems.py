"""Broken openings, each refuted by the claim that it breaks."""

from support.refutations import Refutation, assert_refutes, each

from bookproof.proofs.theorems import opening_price, opening_queue, opening_rotation
from bookproof.reference_impl.copies import Edit

QUEUING = opening_queue.nothing_trades_while_queuing
HALT = opening_queue.a_halt_starts_a_queuing_period
WIDTH = opening_rotation.the_composite_width_check_is_exactly_the_rule
WAITING = opening_rotation.an_ineligible_series_opens_only_if_forced
ENGINE = opening_rotation.the_engine_opens_in_the_collar_and_breaks_no_limit
COLLAR = opening_rotation.the_collar_is_half_its_width_each_side_of_the_midpoint
FILLS = opening_rotation.the_opening_fills_break_no_limit
BEST = opening_price.no_tick_in_the_collar_beats_the_opening_price
TWO_TICKS = opening_price.the_opening_price_is_best_across_a_change_of_tick
MIXED = opening_price.the_opening_price_is_best_where_opposite_imbalances_tie

A_LOCKED_MARKET_OPENS = Edit(
    "engine.py",
    "notes.away_changed(market, book)",
    "market.waiting = [book] if request.bid and request.bid == request.offer else []",
)

REFUTATIONS = [
    Refutation(
        QUEUING,
        Edit("simple_orders.py", "book.is_open and market.in_session", "market.in_session"),
        breaks="held",
    ),
    Refutation(QUEUING, A_LOCKED_MARKET_OPENS, breaks="nothing trades"),
    Refutation(
        QUEUING,
        Edit("complex_orders.py", "all(leg.is_open for", "all(True for"),
        breaks="still queuing",
    ),
    Refutation(
        HALT,
        Edit("sessions.py", "ticket.level is not None or in_coa", "ticket.level is not None"),
        breaks="queuing",
    ),
    Refutation(
        HALT,
        Edit("sessions.py", "elif ticket.order.cancel_on_halt:", "elif False:"),
        breaks="cancelled as asked",
    ),
    Refutation(
        WIDTH,
        Edit("composite.py", "offer - bid <= band_at", "offer - bid < band_at"),
        breaks="ineligible only if neither is",
    ),
    Refutation(WIDTH, Edit("composite.py", "elif bid > offer:", "elif bid >= offer:")),
    Refutation(WIDTH, Edit("composite.py", " and ticket.order.bulk and", " and")),
    Refutation(
        WAITING,
        Edit("settling.py", "force=False", "force=True"),
        breaks="an ineligible series waits",
    ),
    Refutation(
        WAITING,
        Edit("settling.py", "in market.waiting.copy():", "in ():"),
        breaks="an eligible series opens",
    ),
    Refutation(
        WAITING,
        Edit("opening.py", "if eligibility.may_open and collar", "if collar"),
        breaks="forced, with no trade",
    ),
    Refutation(
        ENGINE,
        Edit("opening_price.py", "round_down(ticks, collar.high)", "round_up(ticks, collar.high)"),
        breaks="in the collar",
    ),
    Refutation(
        ENGINE,
        Edit("opening_price.py", "append((ticket.limit, 0,", "append((ticket.limit - 5, 0,"),
        breaks="breaks no limit",
    ),
    Refutation(
        COLLAR,
        Edit("composite.py", "(twice_mid + width) // 2", "(twice_mid + width + 1) // 2"),
        breaks="just the prices within half the width",
    ),
    Refutation(
        FILLS,
        Edit("opening.py", "-side.sign * ticket.limit", "side.sign * ticket.limit"),
        breaks="better orders first",
    ),
    Refutation(
        BEST,
        Edit(
            "opening_price.py", "for each in ranges), default", "for each in ranges[:2]), default"
        ),
    ),
    Refutation(
        BEST,
        Edit("opening_price.py", "least = min(abs(", "least = max(abs("),
        breaks="least imbalance",
    ),
    Refutation(
        BEST,
        Edit("opening_price.py", "OpeningTrade(highest.high,", "OpeningTrade(highest.low,"),
        breaks="highest for a buy imbalance",
    ),
    Refutation(
        TWO_TICKS,
        Edit("opening_price.py", "tick_above(venue.config.ticks, below)", "below + 1"),
        breaks="a tick in the collar",
    ),
    Refutation(
        TWO_TICKS,
        Edit("opening_price.py", "below + above > collar", "below + above < collar"),
        breaks="nearest the midpoint",
    ),
    Refutation(
        MIXED,
        Edit("notes/opening.py", "lowest.imbalance != highest.imbalance", "lowest.imbalance != 0"),
        breaks="unjudged only if imbalances of both signs tie",
    ),
]


@each(REFUTATIONS)
def test_a_broken_copy_refutes_the_theorem(refutation):
    assert_refutes(refutation)
