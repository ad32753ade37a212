"""Cboe Rule 5.34(b)(1) and (3): debit/credit price reasonability checks."""

from bookproof.spec.entry import Source

FILING = "SR-CBOE-2020-099, 85 FR 67387"
RULEBOOKS = ("cboe-2020", "cboe-2020.before")
SOURCE = Source("cboe-2020", "Cboe Rule", FILING, RULEBOOKS)
_clause = SOURCE.clause

VERTICAL = _clause(
    "5.34(b)(1)(A)#vertical",
    "Equal numbers of one option type bought and sold, with one expiry and two strikes, are a "
    "vertical and use its buffer.",
)
CALENDAR = _clause(
    "5.34(b)(1)(D)#calendar",
    "Equal numbers of one option type bought and sold, with one strike and two expiries, are a "
    "calendar and use its buffer.",
)
DIAGONAL = _clause(
    "5.34(b)(1)(E)#diagonal",
    "Equal numbers of one option type bought and sold, with two strikes and two expiries, are a "
    "diagonal and use its buffer.",
)
DEBIT_AT_A_CREDIT = _clause(
    "5.34(b)(3)(A)#debit-strategy-at-a-credit",
    "A limit order for a debit strategy is rejected if it asks for a credit above the buffer.",
)
CREDIT_AT_A_DEBIT = _clause(
    "5.34(b)(3)(A)#credit-strategy-at-a-debit",
    "A limit order for a credit strategy is rejected if it offers a debit above the buffer.",
)
MARKET_CREDIT = _clause(
    "5.34(b)(3)(A)#market-order-at-a-debit",
    "A market order for a credit strategy is cancelled, even part-way through, before it trades "
    "at a debit above the buffer.",
    feature="market",
)
BUTTERFLY = _clause("5.34(b)(3)(A)#butterfly-buffer", "A butterfly uses its own buffer.")
AM_PM = _clause(
    "5.34(b)(3)(A)#am-against-pm",
    "Two legs on one date, one settled A.M. and one P.M., are a diagonal if their strikes "
    "differ and a calendar if not.",
    new=True,
)
PAIRS = _clause(
    "5.34(b)(3)(B)(iii)#pairs",
    "A bought and a sold leg of one type pair as a vertical, as a calendar, or as a diagonal "
    "whose later expiry has the lower call strike or the higher put strike.",
)
LONERS = _clause(
    "5.34(b)(3)(B)(iii)#loners",
    "A leg that cannot be paired is a loner: a debit if bought, a credit if sold.",
)
ALL_MUST_AGREE = _clause(
    "5.34(b)(3)(B)(iii)#all-must-agree",
    "An order is a debit (credit) only if all its pairs and loners are. Any other order is not "
    "checked.",
)
STOCK_OPTION = _clause(
    "5.34(b)(3)(B)(iii)#stock-option",
    "A stock-option order is a debit if it buys the stock and a credit if it sells it.",
)

BUTTERFLY_SENSE = SOURCE.assumption(
    "butterfly-sense",
    "A 1:2:1 butterfly with its wings bought is a debit if twice the middle strike is at least "
    "(calls) or at most (puts) the sum of the outer strikes. The same with its wings sold is a "
    "credit.",
)
OTHER_BUFFER = SOURCE.assumption(
    "other-buffer", "An order outside the four named strategies uses the buffer `other`."
)
PAIR_SENSE = SOURCE.assumption(
    "pair-sense",
    "A pair is a debit if its bought leg is the one that cannot be worth less. Legs pair "
    "contract by contract.",
    unobservable="A definition: it shows through 5.34(b)(3)(B)(iii).",
)
