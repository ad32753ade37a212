"""Every story, by topic."""

from bookproof.conformance.solving.stories import (
    complex_drill,
    dac,
    debit_credit,
    drill,
    halts,
    joining,
    market_orders,
    matching,
    opening,
    stops,
)

_TOPICS = (
    matching,
    stops,
    drill,
    opening,
    halts,
    complex_drill,
    joining,
    market_orders,
    debit_credit,
    dac,
)
OUTLINES = [outline for module in _TOPICS for outline in module.TOPIC.outlines]
