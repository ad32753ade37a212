"""EDGX Rule 21.17(a): market-order checks and iterative drill-through protection."""

from bookproof.spec.clauses.c2_drill import CAP_ON_A_PARAMETER
from bookproof.spec.entry import Source

FILING = "88 FR 54356"
SOURCE = Source("edgx-2023", "EDGX Rule", FILING, ("edgx-2023", "edgx-2023.before"))
_clause = SOURCE.clause

NOT_ADJUSTABLE = _clause(
    "21.17#protections-are-fixed",
    "Users cannot switch off or adjust these protections. The exchange may share a user's risk "
    "settings with its clearing member.",
    unobservable="The protocol has no request that would adjust a protection or share a setting.",
)
WIDTH = _clause(
    "21.17(a)(1)#width-percentage",
    "A market order is rejected if the NBBO is wider than the set percentage of its midpoint.",
    feature="market",
)
WIDTH_FLOOR = _clause(
    "21.17(a)(1)#width-minimum",
    "The permitted width is never less than the minimum dollar value.",
    feature="market",
)
WIDTH_CEILING = _clause(
    "21.17(a)(1)#width-maximum",
    "The permitted width is never more than the maximum dollar value.",
    feature="market",
)
WIDTH_EXEMPTS_BULK = _clause(
    "21.17(a)(1)#bulk-exempt", "Bulk messages skip the width check.", feature="bulk"
)
WIDTH_EXEMPTS_STOPS = _clause(
    "21.17(a)(1)#stops-exempt", "Stop orders skip the width check.", feature="stop"
)
WIDTH_EXEMPTS_CLOSE = _clause(
    "21.17(a)(1)#market-on-close-exempt",
    "Market-on-close orders skip the width check.",
    feature="sessions",
)
PRICE = _clause(
    "21.17(a)(4)(A)#drill-through-price",
    "A buy entering the book trades no higher than one buffer above the NBO it found; a sell, "
    "no lower than one buffer below the NBB.",
)
BUFFER_BY_PREMIUM = _clause(
    "21.17(a)(4)(A)#buffer-by-premium",
    "The buffer is the one set for the premium band in which the reference price lies.",
)
FROM_COLLAR = _clause(
    "21.17(a)(4)(A)#from-the-opening-collar",
    "For an order left over from the opening auction, the buffer is measured from the Opening "
    "Collar's upper limit (buys) or lower limit (sells).",
    feature="opening",
)
IMMEDIATE_CANCELLED = _clause(
    "21.17(a)(4)(B)#ioc-fok-cancelled",
    "What an IOC or FOK order cannot trade within the drill-through price is cancelled.",
)
RESTS = _clause(
    "21.17(a)(4)(C)#rests-at-drill-through-price",
    "What is left of a Day, GTC or GTD limit order priced beyond the drill-through price is "
    "displayed at the drill-through price.",
)
MARKET_RESTS = _clause(
    "21.17(a)(4)(C)#market-order-rests",
    "What is left of a Day market order is displayed at the drill-through price.",
    feature="market",
)
PERIOD = _clause(
    "21.17(a)(4)(C)(i)#rests-for-each-iteration",
    "The order stays at each price for exactly one period.",
    feature="clock",
)
NO_CAP = _clause(
    "21.17(a)(4)(C)(i)#no-cap-on-iterations",
    "Periods follow one another with no limit on their number.",
    feature="clock",
)
PERIOD_LENGTH_CAP = _clause(
    "21.17(a)(4)(C)(i)#period-at-most-three-seconds",
    "A period lasts three seconds at most.",
    unobservable=CAP_ON_A_PARAMETER,
)
REPRICE = _clause(
    "21.17(a)(4)(C)(ii)#one-buffer-a-period",
    "When a period ends, the price moves one buffer further, and the order trades and rests up "
    "to the new price.",
    feature="clock",
)
BETTER_NBBO = _clause(
    "21.17(a)(4)(C)(ii)#better-nbbo-becomes-the-price",
    "An NBB above drilling buys, or an NBO below drilling sells, becomes their drill-through "
    "price.",
    new=True,
)
NEW_ITERATION = _clause(
    "21.17(a)(4)(C)(ii)#better-nbbo-restarts-the-period",
    "When the NBBO sets the price in this way, a full new period starts at once.",
    new=True,
    feature="clock",
)
LIMIT_INSIDE_NEW_PRICE = _clause(
    "21.17(a)(4)(C)(ii)#limit-inside-the-new-price",
    "An order whose limit is short of the price that the NBBO set goes to its limit.",
    new=True,
)
TIMESTAMP = _clause(
    "21.17(a)(4)(C)(iii)#timestamp",
    "The order's time priority dates from its entry or its latest re-price.",
)
JOINS = _clause(
    "21.17(a)(4)(C)(iv)#joins-at-the-current-price",
    "An order that needs protection while its side is drilling takes the current drill-through "
    "price.",
    new=True,
)
SHARES_TIMER = _clause(
    "21.17(a)(4)(C)(iv)#joins-the-current-iteration",
    "An order that joined is re-priced when the current period ends, with the others.",
    new=True,
    feature="clock",
)
TIME_PRIORITY_ON_REPRICE = _clause(
    "21.17(a)(4)(C)(v)(A)#time-priority-on-reprice",
    "When a re-price makes several drilling orders marketable, they trade in time priority.",
    new=True,
)
BASE_ALLOCATION = _clause(
    "21.17(a)(4)(C)(v)(B)#base-allocation-for-incoming",
    "Incoming interest is shared among drilling orders by the class's base algorithm.",
    new=True,
)
ENDS_BY_FILL = _clause(
    "21.17(a)(4)(C)(vi)(a)#ends-when-filled", "An order leaves the process when it has filled."
)
ENDS_BY_CANCEL = _clause(
    "21.17(a)(4)(C)(vi)(b)#ends-when-cancelled",
    "An order leaves the process when its user cancels it.",
)
LIMIT_ENDS = _clause(
    "21.17(a)(4)(C)(vi)(c)#limit-ends-the-process",
    "Once the drill-through price reaches or passes an order's limit, it leaves the process and "
    "rests at its limit.",
)
ALL_SESSIONS = _clause(
    "21.17(a)(4)(C)(vii)#applies-in-every-session",
    "The protection applies in Global Trading Hours too.",
    new=True,
    feature="sessions",
)
GTH_END = _clause(
    "21.17(a)(4)(C)(vii)(a)#gth-end-queues",
    "When GTH ends, a drilling order queues for RTH as the market or limit order that it was.",
    new=True,
    feature="sessions",
)
RTH_END_CANCELS_DAY = _clause(
    "21.17(a)(4)(C)(vii)(b)(i)#rth-end-cancels-day",
    "When RTH ends, a drilling Day order is cancelled.",
    new=True,
    feature="sessions",
)
RTH_END_QUEUES = _clause(
    "21.17(a)(4)(C)(vii)(b)(ii)#rth-end-queues-gtc-gtd",
    "When RTH ends, a drilling GTC or GTD order queues for its next session as the market or "
    "limit order that it was.",
    new=True,
    feature="sessions",
)
BULK_EXEMPT = _clause(
    "21.17(a)(4)(C)(viii)#bulk-exempt",
    "Bulk messages trade and rest up to their own price, with no drill-through protection.",
    feature="bulk",
)
STOPS_SHARE_PRICE = _clause(
    "21.17(a)(4)(D)#stops-share-a-reference",
    "Stops on one side that are triggered together all measure from the contra-side NBBO at the "
    "time of the trigger, whatever their stop prices. A lone stop measures as any new order does.",
    new=True,
    feature="stop",
)
REPRICE_SEQUENCE = _clause(
    "21.17(a)(4)(D)#repriced-in-entry-order",
    "Orders re-priced together keep the order in which they first entered the book.",
    new=True,
)
NO_BID_CONVERTS = _clause(
    "21.17(a)(5)(A)(i)#no-bid-converts",
    "With no bid and an NBO of $0.50 or less, a sell market order becomes a limit order at the "
    "smallest tick, with a timestamp of its entry.",
    feature="market",
)
CONVERTED_PERSISTS = _clause(
    "21.17(a)(5)(A)(i)#converted-order-persists",
    "A converted GTC or GTD order remains a limit order on later days.",
    feature="sessions",
)
NO_BID_REJECTS = _clause(
    "21.17(a)(5)(A)(ii)#no-bid-rejects",
    "With no bid and an NBO above $0.50, a sell market order is rejected.",
    feature="market",
)
NO_BID_JOINS = _clause(
    "21.17(a)(5)(A)(ii)#no-bid-joins-a-process",
    "If sells are drilling at the time, that order joins them instead.",
    new=True,
    feature="market",
)
NO_OFFER_REJECTS = _clause(
    "21.17(a)(5)(B)#no-offer-rejects",
    "With no offer, a buy market order is rejected.",
    feature="market",
)
NO_BID_EXEMPTS_BULK = _clause(
    "21.17(a)(5)(C)#bulk-exempt",
    "Bulk messages skip the no-bid and no-offer checks.",
    unobservable="An exempt message would have neither a price nor a contra-side NBBO, and the "
    "text does not say what then becomes of it.",
)

OPENS_AS_C2 = SOURCE.assumption(
    "opens-as-c2-does",
    "A series queues and opens as under C2 Rule 6.11. Only plain openings are judged: a narrow "
    "market, with no trade or with one price that trades the most.",
)
SESSION_END = SOURCE.assumption(
    "session-end",
    "When GTH ends, every live order queues. When RTH ends, on-close orders enter, Day orders "
    "are cancelled and the rest queue.",
)
RTH_ONLY_WAITS = SOURCE.assumption(
    "rth-only-orders-wait", "In GTH, an order without `all_sessions` is held for RTH."
)
MAX_PRICE = SOURCE.assumption("max-price", "A drilling market buy goes no higher than `max_price`.")
