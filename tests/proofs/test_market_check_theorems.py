"""Broken width, no-bid and no-offer checks, most of them wrong only on the boundary."""

from support.refutations import Refutation, assert_refutes, each

from bookproof.proofs.theorems import market_checks
from bookproof.reference_impl.copies import Edit

WIDTH = market_checks.the_width_check_is_exactly_the_rule
ONE_SIDED = market_checks.the_no_bid_and_no_offer_checks_are_exactly_the_rule
JOINS = market_checks.a_no_bid_sell_joins_a_drill_through_only_above_fifty_cents


def checks(old, new):
    return Edit("market_checks.py", old, new)


REFUTATIONS = [
    Refutation(
        WIDTH, checks("200 * width >", "200 * width >="), breaks="rejected only if too wide"
    ),
    Refutation(
        WIDTH, checks("> allowed.min", ">= allowed.min"), breaks="rejected only if too wide"
    ),
    Refutation(WIDTH, checks("> allowed.max", "> allowed.max + 1"), breaks="accepted only if not"),
    Refutation(WIDTH, Edit("simple_orders.py", ' or order.tif == "close"', ""), breaks="exempt"),
    Refutation(ONE_SIDED, checks("<= CONVERTS_UP_TO", "< CONVERTS_UP_TO"), breaks="converted"),
    Refutation(ONE_SIDED, checks("50 * CENT", "51 * CENT"), breaks="a sell is rejected"),
    Refutation(ONE_SIDED, checks("if side is BUY:", "if False:"), breaks="a buy is rejected"),
    Refutation(ONE_SIDED, checks("contra(side) is not None", "bid is not None")),
    Refutation(
        JOINS,
        checks("JOINS if side_is_drilling", "JOINS if False"),
        breaks="a sell joins only above 0.50",
    ),
    Refutation(JOINS, checks("50 * CENT", "51 * CENT"), breaks="converted only up to 0.50"),
]


@each(REFUTATIONS)
def test_a_broken_copy_refutes_the_theorem(refutation):
    assert_refutes(refutation)
