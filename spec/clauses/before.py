"""What the bracketed text shows of each rule before its amendment.

A `.before` rulebook holds these clauses, and those of its amended rulebook that are not `new`.
"""

from bookproof.spec.clauses import c2_drill, cboe_dac, cboe_debit_credit, edgx
from bookproof.spec.entry import Source


def _source(rulebook: str, label: str, filing: str) -> Source:
    return Source(rulebook, f"Former {label} Rule", filing, (rulebook,))


_C2 = _source("c2-2020.before", "C2", c2_drill.FILING)
_EDGX = _source("edgx-2023.before", "EDGX", edgx.FILING)
_DEBIT_CREDIT = _source("cboe-2020.before", "Cboe", cboe_debit_credit.FILING)
_DAC = _source("cboe-2020.before", "Cboe", cboe_dac.FILING)
SOURCES = (_C2, _EDGX, _DEBIT_CREDIT, _DAC)

C2_MARKET_RESTS = _C2.clause(
    "6.14(a)(4)(C)#market-order-rests",
    "What is left of a Day, GTC or GTD market order is displayed at the drill-through price.",
    feature="market",
)
C2_ONE_PERIOD = _C2.clause(
    "6.14(a)(4)(C)#one-period", "The order rests for a single period and is then cancelled."
)
C2_COMPLEX_ONE_PERIOD = _C2.clause(
    "6.14(b)(6)(B)#one-period",
    "A complex order rests for a single period, whatever its buffer, and is then cancelled.",
)
C2_STEPS_BACK_A_CENT = _C2.clause(
    "6.14(b)(6)(B)#steps-back-one-cent",
    "An order that cannot Leg steps back from the SBBO by $0.01, whatever the class's increment.",
)
C2_HALT_CANCELS = _C2.clause(
    "6.11(g)(2)#non-regulatory-halt-cancels",
    "A halt that is not a Regulatory Halt cancels every open order and quote.",
)
EDGX_OWN_PROCESS = _EDGX.clause(
    "21.17(a)(4)(B)#each-order-drills-alone",
    "Each order has its own drill-through price and timer, even while others are drilling.",
)
EDGX_SAME_STOP_PRICE = _EDGX.clause(
    "21.17(a)(4)(C)#same-stop-price",
    "Stops triggered together share a reference price only if they have the same stop price.",
    feature="stop",
)
CBOE_ONE_DATE = _DEBIT_CREDIT.clause(
    "5.34(b)(1)(A)#one-date-is-one-expiry",
    "Legs that expire on one date have the same expiry, whether settled A.M. or P.M.",
)
CBOE_NO_DAC = _DAC.clause(
    "5.6(c)#no-dac", "DAC is not an available instruction, so such an order is rejected."
)
