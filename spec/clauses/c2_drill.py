"""C2 Rule 6.14(a)(4): drill-through protection for simple orders."""

from bookproof.spec.entry import Source

FILING = "SR-C2-2020-016, 85 FR 68099"
RULEBOOKS = ("c2-2020", "c2-2020.before")
CAP_ON_A_PARAMETER = (
    "It limits a parameter, not an engine: the kit refuses a larger value and never sends one."
)
SOURCE = Source("c2-2020", "C2 Rule", FILING, RULEBOOKS)
_clause = SOURCE.clause

PRICE = _clause(
    "6.14(a)(4)(A)#drill-through-price",
    "An incoming buy trades no higher than one buffer above the NBO it found; a sell, no lower "
    "than one buffer below the NBB.",
)
BUFFER_BY_PREMIUM = _clause(
    "6.14(a)(4)(A)#buffer-by-premium",
    "The buffer is the one set for the premium band in which the reference price lies.",
)
FROM_COLLAR = _clause(
    "6.14(a)(4)(A)#from-the-opening-collar",
    "For an order left over from the opening auction, the buffer is measured from the Opening "
    "Collar's upper limit (buys) or lower limit (sells).",
    feature="opening",
)
MARKET_CANCELLED = _clause(
    "6.14(a)(4)(B)#market-remainder-cancelled",
    "What a market order cannot trade within the drill-through price is cancelled.",
    new=True,
    feature="market",
)
IMMEDIATE_CANCELLED = _clause(
    "6.14(a)(4)(B)#ioc-fok-cancelled",
    "What an IOC or FOK order cannot trade within the drill-through price is cancelled.",
)
RESTS = _clause(
    "6.14(a)(4)(C)#rests-at-drill-through-price",
    "What is left of a Day, GTC or GTD limit order priced beyond the drill-through price is "
    "displayed at the drill-through price.",
)
PERIOD = _clause(
    "6.14(a)(4)(C)(i)#rests-for-each-period",
    "Unless it fills, the order stays at its price for exactly one period, on its own timer.",
    feature="clock",
)
PERIODS_CAP = _clause(
    "6.14(a)(4)(C)(i)#at-most-five-periods",
    "The number of periods is five at most.",
    new=True,
    unobservable=CAP_ON_A_PARAMETER,
)
PERIOD_LENGTH_CAP = _clause(
    "6.14(a)(4)(C)(i)#period-at-most-three-seconds",
    "A period lasts three seconds at most.",
    unobservable=CAP_ON_A_PARAMETER,
)
REPRICE = _clause(
    "6.14(a)(4)(C)(ii)#one-buffer-a-period",
    "When a period other than the last ends, the price moves one buffer further, and the order "
    "trades and rests up to the new price.",
    new=True,
    feature="clock",
)
FINAL_CANCEL = _clause(
    "6.14(a)(4)(C)(ii)#cancel-after-final-period",
    "When the last period ends, what is left is cancelled.",
    new=True,
    feature="clock",
)
TIMESTAMP = _clause(
    "6.14(a)(4)(C)(iii)#timestamp",
    "The order's time priority dates from its entry or its latest re-price.",
)
LIMIT_ENDS = _clause(
    "6.14(a)(4)(C)(iv)#limit-ends-the-process",
    "Once the drill-through price reaches or passes the limit, the order rests at its limit, no "
    "more periods run, and it is not cancelled.",
)
