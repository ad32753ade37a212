"""Faults of stop orders."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import core
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("core")

FAULTS.add(
    "further-stop-hides-a-nearer",
    "Only the furthest stop on a side is looked at: with buy stops at 102 and 108, a trade at 103 "
    "triggers neither.",
    core.STOP_TRADE_TRIGGERS,
    Edit(
        "stops.py",
        "any(ticket.side.reaches(trade.price, stop) for trade in trades)",
        "any(all(ticket.side.reaches(trade.price, other.order.stop)"
        " for other in market.stops.values() if other.ladder is ladder) for trade in trades)",
    ),
    also_breaks=(core.STOP_AWAY_TRADE_TRIGGERS, core.STOP_CASCADE),
)
FAULTS.add(
    "ioc-rests-after-triggering-a-stop",
    "An IOC order whose trade triggers a stop is left resting.",
    core.IOC_NEVER_RESTS,
    ahead_of(
        "placement.py",
        "if ticket.is_immediate or",
        "from .stops import _is_triggered",
        "if ticket.is_immediate and any(_is_triggered(market, t) for t in market.stops.values()):",
        "    return True",
    ),
)
FAULTS.add(
    "cancelled-stop-still-trades",
    "The cancel of a stop-limit order is confirmed, but the order is still triggered later.",
    core.STOP_CANCELLED,
    ahead_of(
        "orders.py",
        "if ticket is not None:",
        "if order_id in market.stops and ticket.limit is not None:",
        "    from .trace import Outcome",
        '    return market.trace.outcomes.append(Outcome("cancel", order_id, ""))',
    ),
)
FAULTS.add(
    "stop-ignores-the-other-sides-trades",
    "A buy stop ignores trades that a seller starts, and a sell stop those that a buyer starts.",
    core.STOP_TRADE_TRIGGERS,
    Edit("market.py", "away: bool = False\n", "away: bool = False\n    taker: object = None\n"),
    Edit(
        "matching.py",
        "market.record_trade(contra.book, price)",
        "from .market import Print\n"
        "        market.prints += [Print(contra.book, price, False, side)] * bool(market.stops)",
    ),
    Edit(
        "stops.py",
        "if trade.book is ladder.book",
        "if trade.book is ladder.book and trade.taker in (None, ticket.side)",
    ),
    # Otherwise the bid that the seller hits would itself have triggered the buy stop.
    choices={"stop-quotes": "trades-only"},
)
FAULTS.add(
    "stop-needs-a-trade-beyond-it",
    "A trade at exactly the stop price does not trigger the stop.",
    core.STOP_TRADE_TRIGGERS,
    Edit("stops.py", "reaches(trade.price, stop)", "beyond(trade.price, stop)"),
    also_breaks=(core.STOP_AWAY_TRADE_TRIGGERS, core.STOP_CASCADE),
)
FAULTS.add(
    "stop-cascade-missed",
    "A stop that another stop's trade triggers is missed.",
    core.STOP_CASCADE,
    ahead_of("settling.py", "notes.stop_entered(", "market.prints.clear()"),
    also_breaks=(core.STOP_TRADE_TRIGGERS,),
)
FAULTS.add(
    "stop-triggered-by-an-old-trade",
    "A new stop is compared with the last trade, so one from before it arrived triggers it.",
    core.STOP_LATER_TRADES_ONLY,
    ahead_of(
        "stops.py",
        "quoted = ladder.national",
        "last = ladder.book.last_trade",
        "if last is not None and ticket.side.reaches(last, stop):",
        "    return True",
    ),
)
FAULTS.add(
    "stop-triggered-by-the-far-quote",
    "A buy stop is triggered by the offer, and a sell stop by the bid.",
    core.STOP_WAITS,
    ahead_of(
        "stops.py",
        "quoted = ladder.national",
        "far = ladder.contra.national",
        "if far is not None and ticket.side.reaches(far, stop):",
        "    return True",
    ),
)
FAULTS.add(
    "stops-enter-by-stop-price",
    "Stops triggered together enter in order of stop price, not of arrival.",
    core.STOP_ARRIVAL_ORDER,
    ahead_of(
        "stops.py",
        "market.prints.clear()",
        "triggered.sort(key=lambda ticket: ticket.side.sign * ticket.order.stop)",
    ),
)
FAULTS.add(
    "stop-ignores-away-trades",
    "Only the exchange's own trades trigger stops.",
    core.STOP_AWAY_TRADE_TRIGGERS,
    Edit(
        "stops.py",
        "if trade.book is ladder.book",
        "if trade.book is ladder.book and not trade.away",
    ),
)
FAULTS.add(
    "stop-ignores-away-quotes",
    "A stop looks at the exchange's own best bid or offer, not at the NBBO.",
    core.STOP_QUOTE_TRIGGERS,
    Edit(
        "stops.py",
        "ladder.national is not None and ticket.side.reaches(ladder.national,",
        "ladder.best is not None and ticket.side.reaches(ladder.best,",
    ),
)
