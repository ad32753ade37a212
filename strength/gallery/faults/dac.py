"""Faults of Delta-Adjusted at Close orders."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import cboe_dac as rule
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("cboe-2020")

FAULTS.add(
    "put-delta-loses-its-sign",
    "A simple order's price is adjusted by the size of its delta, without the sign.",
    rule.FORMULA,
    Edit(
        "dac.py",
        "adjusted_price(market, price, delta,",
        "adjusted_price(market, price, delta if execution.deltas[1:] else abs(delta),",
    ),
)
FAULTS.add(
    "missing-delta-is-zero",
    "A simple electronic DAC order with no delta is accepted.",
    rule.DELTA_REQUIRED,
    Edit("dac_checks.py", "delta is not None for", "delta is not None or not order.legs for"),
)
FAULTS.add(
    "reference-taken-at-execution",
    "A simple order with no reference price gets the underlying's price when it trades.",
    rule.REFERENCE,
    Edit(
        "dac.py", "= ticket.underlying", "= ticket.underlying if order.legs else market.underlying"
    ),
)
FAULTS.add(
    "floor-delta-ignored",
    "A simple order's own delta is used even if the floor agreed on another.",
    rule.FLOOR_TERMS,
    Edit("dac.py", "floor.deltas is not None:", "floor.deltas and (order.legs or None in deltas):"),
)
FAULTS.add(
    "dac-accepted-for-the-book",
    "A simple DAC order that is sent to the book trades there like an IOC order.",
    rule.AUCTIONS_ONLY,
    Edit(
        "dac_checks.py",
        'order.route in ("aim", "sam", "floor")',
        'not order.legs or order.route in ("aim", "sam", "floor")',
    ),
)
FAULTS.add(
    "dac-remainder-rests",
    "What an auction leaves of a simple DAC order enters the book.",
    rule.NEVER_RESTS,
    ahead_of(
        "auctions.py",
        "if ticket.left > 0 and not on_floor:",
        "if ticket.left and not on_floor and order.dac and not order.legs and ticket.limit:",
        '    return market.display(ticket, ticket.limit, by="")',
    ),
)
FAULTS.add(
    "gtc-dac-on-the-floor",
    "The floor takes a simple DAC order with any time in force.",
    rule.FLOOR_DAY_ONLY,
    Edit("dac_checks.py", '= order.tif == "day"', '= order.tif == "day" or not order.legs'),
)
FAULTS.add(
    "first-legs-delta-for-all",
    "Every leg of a complex execution is adjusted by the first leg's delta.",
    rule.COMPLEX_FORMULA,
    Edit(
        "dac.py",
        "adjusted_price(market, price, delta,",
        "adjusted_price(market, price, execution.deltas[0],",
    ),
)
FAULTS.add(
    "one-delta-is-enough",
    "A complex electronic DAC order is accepted if any leg has a delta.",
    rule.COMPLEX_DELTA_REQUIRED,
    Edit("dac_checks.py", "= all(", "= any("),
)
FAULTS.add(
    "complex-dac-rests-after-its-coa",
    "What a COA leaves of a DAC order enters the complex order book.",
    rule.COMPLEX_NEVER_RESTS,
    Edit("placement.py", " or ticket.order.dac is not None", ""),
)
FAULTS.add(
    "reference-checked-on-one-side",
    "A reference price far below the underlying's is accepted.",
    rule.REASONABILITY,
    Edit(
        "dac_checks.py",
        "abs(dac.reference - market.underlying)",
        "dac.reference - market.underlying",
    ),
)
FAULTS.add(
    "cliquet-dac-on-the-floor",
    "The floor takes a DAC order in a Cliquet-settled FLEX series.",
    rule.FLOOR_FLEX_EXCEPTIONS,
    Edit(
        "dac_checks.py",
        "] = not special_flex\n",
        '] = not special_flex or book.series.flex == "cliquet"\n',
    ),
)
FAULTS.add(
    "wide-ratios-trade-electronically",
    "A complex order with a ratio of four to one is accepted for the complex order book.",
    rule.WIDE_RATIO_FLOOR_ONLY,
    Edit("orders.py", "WIDEST_ELECTRONIC_RATIO = 3", "WIDEST_ELECTRONIC_RATIO = 4"),
)
