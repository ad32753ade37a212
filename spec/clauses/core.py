"""The plain matching that the exchange rules take for granted."""

from bookproof.spec.entry import Source

_EXCHANGES = (
    "c2-2020",
    "edgx-2023",
    "cboe-2020",
    "c2-2020.before",
    "edgx-2023.before",
    "cboe-2020.before",
)
SOURCE = Source("core", "Core", "none", ("core", *_EXCHANGES))
_clause = SOURCE.clause

RESTS_AT_LIMIT = _clause(
    "matching#rests-at-limit",
    "What is left of a Day, GTC or GTD limit order is displayed at its limit.",
)
TRADES_WHEN_MARKETABLE = _clause(
    "matching#trades-when-marketable",
    "An incoming order trades with contra orders priced at or better than its limit.",
)
LIMIT_RESPECTED = _clause("matching#limit-respected", "No order trades beyond its limit price.")
PRICE_PRIORITY = _clause("matching#price-priority", "The best-priced resting order trades first.")
RESTING_PRICE = _clause("matching#resting-price", "A trade is at the resting order's price.")
QUANTITY = _clause(
    "matching#quantity",
    "Both orders in a trade are filled by the same positive quantity, which neither lacks.",
)
TIME_PRIORITY = _clause(
    "allocation#time-priority", "Under price-time, the earliest order at a price trades first."
)
PARTIAL_FILL_KEEPS_PRIORITY = _clause(
    "allocation#partial-fill-keeps-priority", "A partly filled order keeps its place in the queue."
)
PRO_RATA = _clause(
    "allocation#pro-rata",
    "Under pro-rata, orders at a price share a trade in proportion to their remaining sizes.",
    feature="pro-rata",
)
CUSTOMER_PRIORITY = _clause(
    "allocation#customer-priority",
    "Where customer priority is on, orders of capacity C at a price trade before all others.",
    feature="customer-priority",
)
MARKET_SWEEPS = _clause(
    "market#trades-at-any-price",
    "A market order trades through successive price levels.",
    feature="market",
)
MARKET_NEVER_RESTS = _clause(
    "market#remainder-cancelled",
    "What is left of a market order is cancelled, unless a rule says that it rests.",
    # On C2 and EDGX the drill-through rule always decides, so no case there could exercise this.
    rulebooks=("core", "cboe-2020", "cboe-2020.before"),
    feature="market",
)
IOC_NEVER_RESTS = _clause(
    "ioc#remainder-cancelled",
    "An IOC order trades what it can at once, and the rest is cancelled.",
    feature="ioc",
)
FOK_FILLS = _clause(
    "fok#fills-in-full", "A FOK order that can be filled at once is filled.", feature="fok"
)
FOK_KILLED = _clause(
    "fok#never-part-fills",
    "A FOK order that cannot be filled at once is cancelled, and nothing trades.",
    feature="fok",
)
CANCEL_REMOVES = _clause(
    "cancel#removes-the-order", "A cancelled order is gone and never trades again."
)
CANCEL_NOT_LIVE = _clause(
    "cancel#not-live", "Cancelling an order that is no longer live changes nothing."
)
CANCEL_KEEPS_QUEUE = _clause(
    "cancel#keeps-the-queue", "A cancel leaves the other orders at that price in the same order."
)
STOP_WAITS = _clause(
    "stops#waits-for-its-price",
    "A stop order is neither displayed nor traded until its stop price is reached.",
    feature="stop",
)
STOP_TRADE_TRIGGERS = _clause(
    "stops#trade-triggers",
    "Any trade at or above a buy stop's price (at or below a sell stop's) triggers it, and it "
    "enters as a new order.",
    feature="stop",
)
STOP_AWAY_TRADE_TRIGGERS = _clause(
    "stops#away-trade-triggers", "A trade on another exchange also triggers stops.", feature="away"
)
STOP_QUOTE_TRIGGERS = _clause(
    "stops#quote-triggers",
    "An NBB at or above a buy stop's price (an NBO at or below a sell stop's) triggers it.",
    feature="away",
)
STOP_LATER_TRADES_ONLY = _clause(
    "stops#later-trades-only",
    "A trade from before a stop order arrived does not trigger it.",
    feature="stop",
)
STOP_ARRIVAL_ORDER = _clause(
    "stops#arrival-order",
    "Stops are looked at once an order has traded and rested, and all that it triggered enter "
    "in arrival order.",
    feature="stop",
)
STOP_CASCADE = _clause(
    "stops#cascade",
    "A stop triggered by another stop's entry enters in the same step, after those triggered "
    "earlier.",
    feature="stop",
)
STOP_CANCELLED = _clause(
    "stops#cancel", "An untriggered stop can be cancelled, and then never enters.", feature="stop"
)

OFF_TICK_REJECTED = SOURCE.assumption(
    "off-tick-rejected",
    "An order priced off the tick is rejected. Plain matching engines have no tick table, so "
    "only the exchange rulebooks judge this.",
    rulebooks=_EXCHANGES,
)
NBBO = SOURCE.assumption(
    "nbbo",
    "The NBBO is the better of the engine's displayed book and the away market. No bid counts "
    "as a bid of zero.",
    unobservable="A definition: it shows only through the clauses that use the NBBO.",
)
