"""Broken matching refutes each theorem of `core`."""

from support.refutations import Refutation, assert_refutes, each

from bookproof.proofs.theorems import core, core_allocation, core_stops
from bookproof.reference_impl.copies import Edit

REFUTATIONS = [
    Refutation(
        core.core_every_step_keeps_the_invariant,
        Edit("matching.py", "side.reaches(worst, price)", "side.beyond(worst, price)"),
    ),
    Refutation(
        core.core_orders_trade_at_the_resting_price_within_their_limits,
        Edit("matching.py", "price = contra.levels[-1].price", "price = worst or 1"),
        breaks="both trade at the resting price",
    ),
    Refutation(
        core.core_better_prices_trade_first_then_earlier_orders,
        Edit("allocation.py", "= level.tickets.values()", "= list(level.tickets.values())[::-1]"),
        breaks="earlier order first",
    ),
    Refutation(
        core.core_better_prices_trade_first_then_earlier_orders,
        Edit(
            "matching.py", "allocate(market, contra.levels[-1]", "allocate(market, contra.levels[0]"
        ),
        breaks="better price first",
    ),
    Refutation(
        core.core_market_ioc_and_fok_orders_never_rest,
        Edit("matching.py", "< ticket.left:", "< ticket.left - 1:"),
        breaks="a FOK fills wholly or not at all",
    ),
    Refutation(
        core.core_an_order_trades_all_that_it_can,
        Edit("matching.py", "< ticket.left:", "<= ticket.left:"),
        breaks="a killed FOK could not have filled",
    ),
    Refutation(
        core.core_quantity_is_conserved,
        Edit("matching.py", "market.fill(resting, price, qty,", "market.fill(resting, price, 1,"),
        breaks="as much is bought as is sold",
    ),
    Refutation(
        core.core_a_cancel_removes_one_order,
        Edit("market.py", "        self._withdraw(ticket)\n        del ", "        del "),
        breaks="the order is gone",
        within="user_cancels",
    ),
    Refutation(
        core_allocation.core_every_allocation_shares_out_the_whole_trade,
        Edit("allocation.py", "-(-qty * ticket.left // size)", "qty * ticket.left // size + 2"),
    ),
    Refutation(
        core_allocation.core_customers_trade_first,
        Edit("allocation.py", "if venue.config.customer_priority:", "if False:"),
    ),
    Refutation(
        core_allocation.core_pro_rata_shares_are_in_proportion,
        Edit("allocation.py", "or qty >= size:", "or 2 * qty >= size:"),
    ),
    Refutation(
        core_stops.core_a_stop_enters_exactly_when_its_price_is_reached,
        Edit("stops.py", "reaches(trade.price, stop)", "beyond(trade.price, stop)"),
        breaks="it enters once reached",
    ),
]


@each(REFUTATIONS)
def test_a_broken_copy_refutes_the_theorem(refutation):
    assert_refutes(refutation)
