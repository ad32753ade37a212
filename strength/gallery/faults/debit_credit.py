"""Faults of Cboe Rule 5.34(b): debit/credit price reasonability checks."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import cboe_debit_credit as rule
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("cboe-2020")

FAULTS.add(
    "vertical-uses-the-general-buffer",
    "A vertical is checked against the buffer `other`.",
    rule.VERTICAL,
    Edit("pairing.py", 'return "vertical"', 'return "other"'),
)
FAULTS.add(
    "calendar-taken-for-a-diagonal",
    "Any two legs with different expiries get the diagonal's buffer.",
    rule.CALENDAR,
    Edit("pairing.py", '"calendar" if one.strike == other.strike else ', ""),
)
FAULTS.add(
    "diagonal-taken-for-a-calendar",
    "Any two legs with different expiries get the calendar's buffer.",
    rule.DIAGONAL,
    Edit("pairing.py", ' if one.strike == other.strike else "diagonal"', ""),
)
FAULTS.add(
    "credit-at-the-buffer-rejected",
    "A debit strategy is rejected at a credit of exactly the buffer.",
    rule.DEBIT_AT_A_CREDIT,
    Edit("debit_credit.py", "-net_debit > buffer", "-net_debit >= buffer"),
)
FAULTS.add(
    "credit-strategies-unchecked",
    "A limit order for a credit strategy is accepted at any debit.",
    rule.CREDIT_AT_A_DEBIT,
    Edit("debit_credit.py", "sense is Sense.CREDIT and net_debit > buffer", "False"),
)
FAULTS.add(
    "market-order-checked-only-on-entry",
    "A market order for a credit strategy that starts within the buffer goes on to any debit.",
    rule.MARKET_CREDIT,
    ahead_of(
        "complex_orders.py",
        "if worst is None:",
        "worst = None if complex_matching.plan(market, ticket, worst) else worst",
    ),
)
FAULTS.add(
    "butterfly-uses-the-vertical-buffer",
    "A butterfly is checked against the vertical's buffer.",
    rule.BUTTERFLY,
    Edit("pairing.py", 'else "butterfly"', 'else "vertical"'),
)
FAULTS.add(
    "old-one-date-is-one-expiry",
    "An A.M. leg and a P.M. leg on one date have the same expiry.",
    rule.AM_PM,
    Edit("debit_credit.py", 'series.settlement == "pm" and not market.before_amendment', "False"),
    is_old_text=True,
)
FAULTS.add(
    "puts-ranked-like-calls",
    "In a pair of puts, the lower strike is taken to be worth more.",
    rule.PAIRS,
    ahead_of(
        "pairing.py",
        "bought = [leg for",
        "legs = [Option(False, -o.strike, o.expiry, o.contracts) if not o.is_call else o"
        " for o in legs]",
    ),
)
FAULTS.add(
    "loners-ignored",
    "An order with no pair in it, such as a straddle, is not checked.",
    rule.LONERS,
    ahead_of(
        "pairing.py",
        "if can_pair_all(sold, bought):",
        "if not (bought and sold):",
        "    return Sense.NEITHER",
    ),
)
FAULTS.add(
    "majority-of-legs-decides",
    "An order with both debits and credits in it is classed by whether it buys or sells more.",
    rule.ALL_MUST_AGREE,
    Edit(
        "pairing.py",
        "can_pair_all(bought, sold) else Sense.NEITHER",
        "can_pair_all(bought, sold) else Sense(min(1, max(-1, sum(o.contracts for o in legs))))",
    ),
)
FAULTS.add(
    "stock-option-orders-unchecked",
    "An order with a stock leg is neither a debit nor a credit.",
    rule.STOCK_OPTION,
    Edit("debit_credit.py", "Sense.DEBIT if contracts > 0 else Sense.CREDIT", "Sense.NEITHER"),
)
