"""The complex order book that the C2 and Cboe exhibits rely on."""

from bookproof.spec.entry import Source

SOURCE = Source(
    "core", "Core", "none", ("c2-2020", "cboe-2020", "c2-2020.before", "cboe-2020.before")
)

COMPLEX_BOOK = SOURCE.assumption(
    "complex-book",
    "Complex orders for one strategy, however its legs are ordered or signed, rest and trade "
    "with each other at net prices, by price and then time.",
)
LEGGING = SOURCE.assumption(
    "legging",
    "A complex order trades against its legs' books, in ratio, as soon as it can, unless it is "
    "marked `complex_only`.",
)
COA = SOURCE.assumption(
    "coa",
    "A COA lasts `coa_ms`. The order then trades and rests as on entry, at a drill-through price "
    "fixed on entry, and its first period starts when it rests.",
)
