"""Delta-Adjusted at Close orders: Cboe Rules 5.6(c), 5.30, 5.33, 5.34(c)(12), 5.70 and 5.83."""

from bookproof.spec.clauses.cboe_debit_credit import RULEBOOKS
from bookproof.spec.entry import Source

FILING = "SR-CBOE-2020-014 as proposed, 85 FR 13686"
SOURCE = Source("cboe-2020", "Cboe Rule", FILING, RULEBOOKS)
_MAY_OFFER = "The exchange may offer each of these but need not, so no engine is wrong to lack one."


def _dac(name: str, text: str) -> str:
    return SOURCE.clause(name, text, new=True, feature="dac")


def _list(name: str, text: str, instructions: str) -> str:
    data = tuple(instructions.split(", "))
    return SOURCE.clause(name, text, new=True, unobservable=_MAY_OFFER, data=data)


FORMULA = _dac(
    "5.6(c)(1)#adjusted-price",
    "After the close, each execution's price moves by delta times the official close less the "
    "reference price.",
)
DELTA_REQUIRED = _dac("5.6(c)(2)#delta-required", "An electronic DAC order must state a delta.")
REFERENCE = _dac(
    "5.6(c)(2)#reference-price",
    "The reference price is the one stated or, if none is, the underlying's price on entry.",
)
FLOOR_TERMS = _dac(
    "5.6(c)(3)#floor-sets-final-terms",
    "A floor order need not state a delta or a reference price, and those agreed for an "
    "execution replace any that it did state.",
)
AUCTIONS_ONLY = _dac(
    "5.6(c)#auction-or-floor-only", "A simple DAC order is accepted only for AIM, SAM or the floor."
)
NEVER_RESTS = _dac(
    "5.6(c)#never-rests", "What an auction leaves of a DAC order does not enter the book."
)
FLOOR_DAY_ONLY = _dac("5.6(c)#day-only-on-the-floor", "A DAC order for the floor must be Day.")
NOT_ALL_SESSIONS = _dac("5.6(c)#not-all-sessions", "A DAC order cannot be All Sessions.")
NOT_BULK = _dac("5.6(c)#not-bulk", "A bulk message cannot be DAC.")
RTH_ONLY = _dac(
    "5.30(a)(2)#dac-in-rth-only",
    "DAC is available in Regular Trading Hours only, and is rejected at other times.",
)
_list(
    "5.30(a)(2)#electronic-instructions",
    "The order instructions that may be offered for electronic processing in RTH.",
    "AON, Attributable, Book Only, All Sessions, Cancel Back, DAC, Electronic Only, ISO, "
    "MTP Modifier, Minimum Quantity, Non-Attributable, Post Only, Price Adjust, QCC, "
    "Reserve Order, RTH Only, Stop (Stop-Loss), Stop Limit",
)
MARKET_OR_LIMIT = SOURCE.clause(
    "5.33(b)#market-or-limit",
    "Complex orders are available in every class, and may be market or limit orders.",
)
COMPLEX_FORMULA = _dac(
    "5.33(b)(5)(A)#adjusted-leg-by-leg",
    "Each leg of each complex execution is adjusted by the same formula, with its own delta.",
)
COMPLEX_DELTA_REQUIRED = _dac(
    "5.33(b)(5)(B)#delta-for-every-leg",
    "An electronic complex DAC order must state a delta for every leg.",
)
COMPLEX_REFERENCE = _dac(
    "5.33(b)(5)(B)#reference-price",
    "A complex order's reference price is the one stated or the underlying's price on entry.",
)
COMPLEX_FLOOR_TERMS = _dac(
    "5.33(b)(5)(C)#floor-sets-final-terms",
    "A complex floor order may state any or none of its terms, and those agreed for an "
    "execution replace them.",
)
COMPLEX_AUCTIONS_ONLY = _dac(
    "5.33(b)(5)#auction-or-floor-only",
    "A complex DAC order is accepted only for COA, AIM, SAM or the floor.",
)
COMPLEX_NEVER_RESTS = _dac(
    "5.33(b)(5)#never-rests",
    "What an auction leaves of a complex DAC order does not enter the complex order book.",
)
COMPLEX_FLOOR_DAY_ONLY = _dac(
    "5.33(b)(5)#day-only-on-the-floor", "A complex DAC order for the floor must be Day."
)
COMPLEX_NOT_ALL_SESSIONS = _dac(
    "5.33(b)(5)#not-all-sessions", "A complex DAC order cannot be All Sessions."
)
REASONABILITY = _dac(
    "5.34(c)(12)#reference-near-the-underlying",
    "A DAC order is rejected if its reference price is further than the set amount from the "
    "underlying's price, on either side.",
)
FLEX = _dac("5.70(a)(2)#dac-for-flex", "DAC is available for FLEX options.")
_list(
    "5.70(a)(2)#flex-instructions",
    "The order instructions that may be offered for FLEX orders.",
    "All Sessions, Attributable, DAC, Direct to PAR, Electronic Only, Non-Attributable, "
    "Not Held, RTH Only",
)
FLOOR_FLEX_EXCEPTIONS = _dac(
    "5.83(a)(2)#flex-exceptions",
    "The floor takes no DAC order in a FLEX series with a percentage strike or with Asian or "
    "Cliquet settlement.",
)
_list(
    "5.83(a)(2)#floor-instructions",
    "The order instructions that may be offered for simple orders on the floor.",
    "AON, Attributable, DAC, Minimum Quantity, MTP Modifier, Non-Attributable, Not Held, RTH Only",
)
WIDE_RATIO_FLOOR_ONLY = SOURCE.clause(
    "5.83(b)#wide-ratios-on-the-floor-only",
    "A complex order with a ratio beyond three to one is accepted only for the floor.",
)
COMPLEX_FLOOR_FLEX_EXCEPTIONS = _dac(
    "5.83(b)(2)#flex-exceptions",
    "The floor takes no complex DAC order with a FLEX leg that has a percentage strike or Asian "
    "or Cliquet settlement.",
)
_list(
    "5.83(b)(2)#complex-floor-instructions",
    "The order instructions that may be offered for complex orders on the floor.",
    "AON, Attributable, Complex Only, DAC, MTP Modifier, Multi-Class Spread, Non-Attributable, "
    "Not Held, RTH Only, SPX Combo, stock-option order",
)

AUCTION_EXECUTION = SOURCE.assumption(
    "auction-execution",
    "An AIM, SAM or floor order is held until `execute` fills it. An AIM or SAM remainder is "
    "cancelled; a floor remainder stays held.",
)
