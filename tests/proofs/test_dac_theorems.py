"""Broken DAC orders, each refuted by the claim that it breaks."""

from support.refutations import Refutation, assert_refutes, each

from bookproof.proofs.theorems import dac, dac_resting
from bookproof.reference_impl.copies import Edit

FORMULA = dac.the_adjusted_price_is_the_formula
SIMPLE = dac.a_simple_execution_is_adjusted_on_its_own_terms
COMPLEX = dac.a_complex_execution_is_adjusted_leg_by_leg
LEGGED = dac.a_legged_execution_is_adjusted_from_each_legs_price
RESTING = dac_resting.a_dac_order_never_rests

REFUTATIONS = [
    Refutation(FORMULA, Edit("dac.py", "(close - reference)", "(reference - close)")),
    Refutation(FORMULA, Edit("dac.py", "adjusted <= 0", "adjusted < 0"), breaks="a penny"),
    Refutation(
        FORMULA, Edit("dac.py", "(adjusted + unit // 2)", "adjusted"), breaks="to the nearest unit"
    ),
    Refutation(
        SIMPLE, Edit("dac.py", "ticket.underlying", "market.underlying"), breaks="by the formula"
    ),
    Refutation(
        SIMPLE, Edit("dac.py", "market.dac_executions.clear()", ""), breaks="each execution once"
    ),
    Refutation(
        COMPLEX,
        Edit("dac.py", "leg.delta for leg in", "order.legs[0].delta for leg in"),
        breaks="by the formula",
    ),
    Refutation(
        LEGGED,
        Edit("dac.py", "tuple(by_series[leg.series] for leg in ticket.order.legs)", "legged_at"),
        breaks="by the formula",
    ),
    Refutation(
        RESTING,
        Edit("placement.py", " or ticket.order.dac is not None", ""),
        breaks="never displayed",
    ),
    Refutation(
        RESTING,
        Edit("auctions.py", "ticket.left > 0 and not on_floor", "False"),
        breaks="gone after AIM or SAM",
    ),
]


@each(REFUTATIONS)
def test_a_broken_copy_refutes_the_theorem(refutation):
    assert_refutes(refutation)
