"""Every fault, in the order of the rules."""

from bookproof.strength.gallery.fault import Fault
from bookproof.strength.gallery.faults import (
    c2_complex,
    c2_drill,
    c2_opening,
    dac,
    debit_credit,
    edgx_drill,
    edgx_market_orders,
    matching,
    stops,
)

_RULES = (
    matching,
    stops,
    c2_opening,
    c2_drill,
    c2_complex,
    edgx_drill,
    edgx_market_orders,
    debit_credit,
    dac,
)
FAULTS: dict[str, Fault] = {fault.name: fault for rule in _RULES for fault in rule.FAULTS}
