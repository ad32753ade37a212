"""C2 Rule 6.14(b)(6): drill-through protection for complex orders."""

from bookproof.spec.clauses.c2_drill import CAP_ON_A_PARAMETER, FILING, RULEBOOKS
from bookproof.spec.entry import Source

SOURCE = Source("c2-2020", "C2 Rule", FILING, RULEBOOKS)
_clause = SOURCE.clause

PRICE = _clause(
    "6.14(b)(6)(A)#drill-through-price",
    "A complex buy trades no higher than one buffer above the SNBO it found; a sell, no lower "
    "than one buffer below the SNBB.",
)
COA_PRICE = _clause(
    "6.14(b)(6)(A)#coa-at-drill-through-price",
    "An order priced beyond the drill-through price starts its COA at the drill-through price.",
)
USER_BUFFER = _clause(
    "6.14(b)(6)(A)#user-buffer",
    "A buffer that the user sets, whether higher, lower or zero, replaces the class's default.",
)
RESTS = _clause(
    "6.14(b)(6)(B)#rests-at-drill-through-price",
    "What is left of an order priced beyond the drill-through price is displayed at that price.",
)
IMMEDIATE_CANCELLED = _clause(
    "6.14(b)(6)(B)#unless-instructed-otherwise",
    "An order whose terms forbid resting, such as IOC, is cancelled instead.",
)
PERIOD = _clause(
    "6.14(b)(6)(B)(i)#rests-for-each-period",
    "Unless it fills, the order stays at its price for exactly one period, on its own timer.",
)
CAPS = _clause(
    "6.14(b)(6)(B)(i)#period-caps",
    "There are five periods at most, of three seconds at most.",
    unobservable=CAP_ON_A_PARAMETER,
)
USER_BUFFER_ONE_PERIOD = _clause(
    "6.14(b)(6)(B)(i)#user-buffer-one-period",
    "An order with its own buffer rests for one period only, and is then cancelled.",
    new=True,
)
REPRICE = _clause(
    "6.14(b)(6)(B)(ii)#one-buffer-a-period",
    "With the default buffer, the price moves one buffer further when each period but the last "
    "ends.",
    new=True,
)
FINAL_CANCEL = _clause(
    "6.14(b)(6)(B)(ii)#cancel-after-final-period",
    "When the last period ends, what is left is cancelled.",
    new=True,
)
STEPS_BACK = _clause(
    "6.14(b)(6)(B)(ii)#steps-back-one-increment",
    "If the SBBO crosses the drill-through price of an order that cannot Leg, the order is "
    "displayed one minimum increment short of the new SBO (SBB).",
    new=True,
)
STEPPED_BACK_STAYS = _clause(
    "6.14(b)(6)(B)(ii)#stepped-back-order-stays",
    "An order that has stepped back runs no more periods and is not cancelled.",
)
TIMESTAMP = _clause(
    "6.14(b)(6)(B)(iii)#timestamp",
    "The order's time priority dates from its entry or its latest re-price.",
)
LIMIT_ENDS = _clause(
    "6.14(b)(6)(B)(iv)#limit-ends-the-process",
    "Once the drill-through price reaches or passes the limit, the order rests at its limit, no "
    "more periods run, and it is not cancelled.",
)
