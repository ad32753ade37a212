"""C2 Rule 6.11: the opening auction, and reopening after a halt."""

from bookproof.spec.clauses.c2_drill import RULEBOOKS
from bookproof.spec.entry import Source

SOURCE = Source("c2-2020", "C2 Rule", "a C2 filing of 2020 that is not identified", RULEBOOKS)
_clause = SOURCE.clause

COMPOSITE_MARKET = _clause(
    "6.11(a)#composite-market",
    "Each side of the Composite Market is the better of the appointed Market-Makers' best bulk "
    "message and the away market.",
)
COMPOSITE_EXCLUDES_OTHERS = _clause(
    "6.11(a)#only-appointed-quotes",
    "Orders, and bulk messages from anyone not appointed, do not shape the Composite Market.",
)
QUEUES = _clause(
    "6.11(b)(2)#queues-without-trading",
    "During the Queuing Period, orders and quotes are accepted and held, and nothing trades.",
)
COMPLEX_KEPT_OUT = _clause(
    "6.11(b)(2)(E)#complex-orders-kept-out",
    "A complex order takes no part in a series' opening auction.",
    feature="complex",
)
NARROW_OPENS = _clause(
    "6.11(e)(1)(A)#narrow-market-opens",
    "A series may open if its Composite Market is not crossed and is no wider than the maximum.",
)
WIDE_BUT_QUIET_OPENS = _clause(
    "6.11(e)(1)(B)#wide-but-quiet-opens",
    "A wider, uncrossed series may open if nothing in it is marketable and no order outside "
    "capacity M is aggressive.",
)
NON_M_BLOCKS = _clause(
    "6.11(e)(1)(B)(i)#non-m-order-blocks",
    "A wide series stays shut while, outside capacity M, it has a market order, a buy above the "
    "Composite Bid or a sell below the Composite Offer.",
)
MARKETABLE_BLOCKS = _clause(
    "6.11(e)(1)(B)(ii)#marketable-interest-blocks",
    "A wide series stays shut while any of its orders or quotes could trade with each other.",
)
CROSSED_WAITS = _clause(
    "6.11(e)(1)(C)#crossed-market-waits", "A series whose Composite Market is crossed stays shut."
)
OPENS_WHEN_ELIGIBLE = _clause(
    "6.11(e)(1)(C)#opens-once-eligible",
    "An ineligible series goes on queuing, and opens as soon as it passes the width check.",
)
FORCED_OPEN = _clause(
    "6.11(e)(1)(C)#forced-opening",
    "The exchange can open an ineligible series, which then has no opening trade.",
)
AUCTION_UPDATES = _clause(
    "6.11(e)(1)(C)#auction-updates",
    "Opening auction updates go on while a series waits.",
    unobservable="Updates are market data, which the protocol does not carry.",
)
NO_OPENING_TRADE = _clause(
    "6.11(e)(2)#no-opening-trade",
    "If nothing can trade at a price within the Opening Collar, the series opens with no trade.",
)
WITHIN_COLLAR = _clause(
    "6.11(e)(2)#within-the-collar", "The opening price is never outside the Opening Collar."
)
MOST_VOLUME = _clause(
    "6.11(e)(2)(A)#most-volume", "The opening price is one at which the most contracts trade."
)
LEAST_IMBALANCE = _clause(
    "6.11(e)(2)(B)#least-imbalance",
    "Among prices with the most volume, it is one that leaves the smallest imbalance.",
)
IMBALANCE_SIDE = _clause(
    "6.11(e)(2)(C)(i)#side-of-the-imbalance",
    "If prices still tie, it is the highest when buys are left over, the lowest when sells are.",
)
NEAREST_MIDPOINT = _clause(
    "6.11(e)(2)(C)(ii)#nearest-the-midpoint",
    "If prices tie with no imbalance, it is the one nearest the collar's midpoint.",
)
HALT_QUEUES = _clause(
    "6.11(g)(1)#queuing-starts-at-the-halt",
    "A halt starts a Queuing Period at once: new orders are held.",
)
HALT_KEEPS_ORDERS = _clause(
    "6.11(g)(2)#resting-orders-queue",
    "At a halt, resting orders and quotes move to the Queuing Book for the reopening.",
)
CANCEL_ON_HALT = _clause(
    "6.11(g)(2)#cancel-on-halt",
    "A resting order is cancelled at a halt if its user asked for that.",
)
REOPENS = _clause(
    "6.11(g)(3)#reopens-by-auction",
    "A halted class reopens by the same auction, and only when the exchange resumes trading.",
)

COLLAR = SOURCE.assumption(
    "opening-collar",
    "The Opening Collar runs half of `collar_width` each side of the Composite Market's "
    "midpoint, ends included. The candidate prices are the ticks inside it.",
    unobservable="A definition: it shows through 6.11(e)(2) and 6.14(a)(4)(A).",
)
OPENING_FILLS = SOURCE.assumption(
    "opening-fills",
    "The opening trade fills market orders, then better prices, then by the allocation algorithm.",
)
LEFTOVERS_ENTER = SOURCE.assumption(
    "leftovers-enter-in-arrival-order",
    "What the opening trade leaves enters the book in arrival order.",
)
NO_IMMEDIATE_WHILE_QUEUING = SOURCE.assumption(
    "no-ioc-or-fok-while-queuing", "IOC and FOK orders are rejected during a Queuing Period."
)
STOPS_WAIT = SOURCE.assumption(
    "stops-wait-while-queuing", "Stop orders are not triggered until their series has opened."
)
COMPLEX_ENTERS_AFTER_LEGS = SOURCE.assumption(
    "complex-orders-enter-after-their-legs",
    "A queued complex order enters the complex order book once all its legs are open.",
)
