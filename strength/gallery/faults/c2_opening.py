"""Faults of C2 Rule 6.11: the opening auction, and halts."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import c2_opening as rule
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("c2-2020")

FAULTS.add(
    "composite-ignores-quotes",
    "Where there is an away price, the Composite Market takes it even if a quote is better.",
    rule.COMPOSITE_MARKET,
    Edit(
        "composite.py",
        "if ticket.ladder is ladder and",
        "if not ladder.away and ticket.ladder is ladder and",
    ),
)
FAULTS.add(
    "composite-takes-any-quote",
    "Bulk messages shape the Composite Market whether or not their sender is appointed.",
    rule.COMPOSITE_EXCLUDES_OTHERS,
    Edit("composite.py", " and ticket.order.appointed", ""),
)
FAULTS.add(
    "market-orders-refused-while-queuing",
    "A market order is rejected during the Queuing Period.",
    rule.QUEUES,
    Edit(
        "simple_orders.py",
        "if ticket.is_immediate and not",
        "if (ticket.is_immediate or order.price is order.stop is None) and not",
    ),
    also_breaks=(rule.HALT_QUEUES,),
)
FAULTS.add(
    "maximum-width-is-too-wide",
    "A Composite Market of exactly the maximum width counts as too wide.",
    rule.NARROW_OPENS,
    Edit("composite.py", "offer - bid <= band_at", "offer - bid < band_at"),
)
FAULTS.add(
    "wide-series-never-opens",
    "A wide series stays shut even if nothing in it could trade.",
    rule.WIDE_BUT_QUIET_OPENS,
    Edit("composite.py", "True, by=c2_opening.WIDE_BUT", "False, by=c2_opening.WIDE_BUT"),
)
FAULTS.add(
    "only-customers-keep-a-series-shut",
    "An aggressive firm or broker-dealer order does not keep a wide series shut.",
    rule.NON_M_BLOCKS,
    Edit("composite.py", 'capacity != "M"', 'capacity == "C"'),
)
FAULTS.add(
    "locked-orders-let-a-series-open",
    "A wide series opens although a buy and a sell in it have the same price.",
    rule.MARKETABLE_BLOCKS,
    Edit("composite.py", "in buys) >= min(", "in buys) > min("),
)
FAULTS.add(
    "crossed-market-opens",
    "A crossed Composite Market has a negative width, and so passes the width check.",
    rule.CROSSED_WAITS,
    Edit("composite.py", "elif bid > offer:", "elif False:"),
)
FAULTS.add(
    "waiting-series-is-forgotten",
    "A series that failed the width check is not looked at again until the next `open`.",
    rule.OPENS_WHEN_ELIGIBLE,
    Edit("settling.py", "in market.waiting.copy():", "in ():"),
)
FAULTS.add(
    "forced-opening-holds-an-auction",
    "An ineligible series that is forced open has an opening trade.",
    rule.FORCED_OPEN,
    Edit("opening.py", "if eligibility.may_open and collar else", "if collar else"),
)
FAULTS.add(
    "collar-twice-as-wide",
    "The Opening Collar runs its whole width, not half, each side of the midpoint.",
    rule.WITHIN_COLLAR,
    ahead_of(
        "opening_price.py",
        "low = round_up(ticks, max(",
        "half = (collar.high - collar.low) // 2",
        "collar = Collar(collar.low - half, collar.high + half, collar.twice_mid)",
    ),
    also_breaks=(rule.NO_OPENING_TRADE,),
)
FAULTS.add(
    "imbalance-before-volume",
    "The opening price is the one with the least imbalance, even if another trades more.",
    rule.MOST_VOLUME,
    ahead_of(
        "opening_price.py",
        "fullest = [",
        "volume = min((r for r in ranges if r.volume), key=lambda r: abs(r.imbalance)).volume",
    ),
)
FAULTS.add(
    "imbalance-not-minimized",
    "Prices with the most volume go straight to the last tie-break, whatever their imbalance.",
    rule.LEAST_IMBALANCE,
    Edit("opening_price.py", "if abs(each.imbalance) == least]", "]"),
)
FAULTS.add(
    "buy-imbalance-opens-low",
    "With buys left over, the lowest of the tied prices is chosen, not the highest.",
    rule.IMBALANCE_SIDE,
    Edit("opening_price.py", "OpeningTrade(highest.high,", "OpeningTrade(lowest.low,"),
)
FAULTS.add(
    "opens-in-the-middle-of-the-tie",
    "With no imbalance, the price is the middle of the tied prices, not that of the collar.",
    rule.NEAREST_MIDPOINT,
    ahead_of(
        "opening_price.py",
        "if collar.twice_mid <= 2 * low:",
        "collar = Collar(low, high, low + high)",
    ),
)
FAULTS.add(
    "opening-fills-by-time-alone",
    "The opening trade fills orders as they arrived, with no priority for a better price.",
    rule.OPENING_FILLS,
    Edit(
        "opening.py",
        "() if ticket.limit is None else (-side.sign * ticket.limit,)",
        "(ticket.limit is not None and side.beyond(trade.price, ticket.limit),)",
    ),
)
FAULTS.add(
    "ioc-queues-for-the-opening",
    "An IOC or FOK order is held for the opening instead of being rejected.",
    rule.NO_IMMEDIATE_WHILE_QUEUING,
    Edit("simple_orders.py", "if ticket.is_immediate and not is_trading:", "if False:"),
)
FAULTS.add(
    "orders-refused-during-a-halt",
    "A halt starts no Queuing Period: new orders are rejected.",
    rule.HALT_QUEUES,
    Edit(
        "simple_orders.py",
        "if ticket.is_immediate and not",
        "if (ticket.is_immediate or book.was_halted) and not",
    ),
)
FAULTS.add(
    "old-halt-cancels-everything",
    "A halt that is not a Regulatory Halt cancels every order.",
    rule.HALT_KEEPS_ORDERS,
    Edit("sessions.py", " and market.before_amendment", ""),
    is_old_text=True,
)
FAULTS.add(
    "cancel-on-halt-ignored",
    "An order that asked to be cancelled at a halt is queued like any other.",
    rule.CANCEL_ON_HALT,
    Edit("sessions.py", "elif ticket.order.cancel_on_halt:", "elif False:"),
)
FAULTS.add(
    "halt-lifts-itself",
    "A halted series reopens at the next away quote, without waiting for the exchange.",
    rule.REOPENS,
    ahead_of(
        "engine.py",
        "notes.away_changed(",
        "market.waiting += [book] * (book.was_halted and book not in market.waiting)",
    ),
)
