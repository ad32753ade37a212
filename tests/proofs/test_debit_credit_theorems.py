"""Broken classings of debits and credits, each refuted by the claim that it breaks."""

from support.refutations import Refutation, assert_refutes, each

from bookproof.proofs.theorems import debit_credit
from bookproof.reference_impl.copies import Edit

ORDER = debit_credit.the_order_of_the_legs_does_not_matter
REVERSAL = debit_credit.reversing_the_sides_swaps_debit_and_credit
WORTH = debit_credit.a_debit_strategy_is_worth_at_least_zero
TWO_PAIRS = debit_credit.two_pairs_are_classed_soundly
SPREAD = debit_credit.a_spread_is_rejected_just_beyond_its_buffer


def pairing(old, new):
    return Edit("pairing.py", old, new)


REFUTATIONS = [
    Refutation(
        ORDER, pairing("sorted(legs, key=lambda leg: leg.depth)", "legs"), breaks="the same sense"
    ),
    Refutation(
        REVERSAL, pairing("Sense.CREDIT if can_pair_all(bought, sold)", "Sense.CREDIT if sold")
    ),
    Refutation(WORTH, pairing(" or leg.expiry < other.expiry", "")),
    Refutation(WORTH, pairing("2 * body.depth <= far", "2 * body.depth - 1 <= far")),
    Refutation(WORTH, pairing("spare[index] -= taken", "pass")),
    Refutation(
        TWO_PAIRS,
        pairing("sorted(lesser, key=lambda leg: -leg.expiry)", "lesser"),
        breaks="the same sense",
    ),
    Refutation(
        SPREAD,
        Edit("debit_credit.py", "-net_debit > buffer", "-net_debit >= buffer"),
        breaks="rejected only if mispriced",
    ),
    Refutation(SPREAD, Edit("debit_credit.py", "toordinal() + later", "toordinal()")),
]


@each(REFUTATIONS)
def test_a_broken_copy_refutes_the_theorem(refutation):
    assert_refutes(refutation)
