"""Faults of EDGX Rule 21.17(a)(4): iterative drill-through protection."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import edgx as rule
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("edgx-2023")

FAULTS.add(
    "sell-buffer-added",
    "The buffer is added to the NBB for a sell, as it is to the NBO for a buy.",
    rule.PRICE,
    Edit("drill.py", "terms.side.further(reference, buffer)", "reference + buffer"),
    also_breaks=(rule.FROM_COLLAR, rule.STOPS_SHARE_PRICE),
)
FAULTS.add(
    "day-market-order-cancelled",
    "What is left of a Day market order is cancelled, as on C2.",
    rule.MARKET_RESTS,
    Edit("placement.py", "if market.is_c2:", "if True:"),
)
FAULTS.add(
    "five-iterations-at-most",
    "An order is cancelled after five periods, as on C2.",
    rule.NO_CAP,
    Edit("protection.py", "None if market.is_edgx", "5 if market.is_edgx"),
)
FAULTS.add(
    "iteration-always-one-second",
    "Every period after the first lasts one second, whatever is set for the class.",
    rule.PERIOD,
    Edit("drilling.py", "market.config.period_ms", "1000"),
)
FAULTS.add(
    "reprice-does-not-trade",
    "A re-priced order is displayed at its new price, but does not trade with what rests there.",
    rule.REPRICE,
    Edit(
        "placement.py",
        "book_trade(market, ticket, worst)",
        "by and drilling or book_trade(market, ticket, worst)",
    ),
)
FAULTS.add(
    "better-nbbo-ignored",
    "Drilling orders do not follow a better NBB or NBO on their own side.",
    rule.BETTER_NBBO,
    Edit("settling.py", "follow_better_nbbo(market)", "pass"),
    also_breaks=(rule.NEW_ITERATION, rule.LIMIT_INSIDE_NEW_PRICE),
)
FAULTS.add(
    "better-nbbo-keeps-the-timer",
    "A better NBBO becomes the price, but the old period runs on.",
    rule.NEW_ITERATION,
    Edit(
        "drilling.py",
        "process.due = market.now + market.config.period_ms",
        "process.due += market.config.period_ms * (by != edgx.BETTER_NBBO)",
    ),
)
FAULTS.add(
    "follows-the-nbbo-past-its-limit",
    "An order follows a better NBBO even beyond its own limit.",
    rule.LIMIT_INSIDE_NEW_PRICE,
    Edit(
        "placement.py",
        "and restrains(ticket.side, process.drill, ticket.limit):",
        f"and (by == {rule.BETTER_NBBO!r} or restrains(ticket.side, process.drill, ticket.limit)):",
    ),
    also_breaks=(rule.LIMIT_ENDS,),
)
FAULTS.add(
    "old-each-order-drills-alone",
    "An order that arrives during a drill-through starts one of its own.",
    rule.JOINS,
    Edit("placement.py", "market.is_edgx and not market.before_amendment", "False"),
    Edit(
        "drilling.py",
        "national = timer.ladder.national",
        "others = (t.level.price for t in timer.ladder.in_priority() if t.process is None)\n"
        "        national = timer.ladder.side.best(timer.ladder.away, next(others, None))",
    ),
    Edit("drilling.py", "timer is timer.ladder.process and ", ""),
    also_breaks=(rule.SHARES_TIMER, rule.NO_BID_JOINS),
    is_old_text=True,
)
FAULTS.add(
    "joining-restarts-the-period",
    "An order that joins a drill-through starts its period afresh for all.",
    rule.SHARES_TIMER,
    ahead_of(
        "placement.py",
        "process.tickets.append(ticket)",
        "process.due = market.now + market.config.period_ms",
    ),
    also_breaks=(rule.PERIOD,),
)
FAULTS.add(
    "largest-drilling-order-first",
    "When a re-price makes several orders marketable, the largest trades first.",
    rule.TIME_PRIORITY_ON_REPRICE,
    ahead_of(
        "drilling.py",
        "notes.repricing(",
        "contra = process.ladder.contra.best",
        "if contra is not None and process.ladder.side.reaches(drill.price, contra):",
        "    process.tickets.sort(key=lambda ticket: -ticket.left)",
    ),
    also_breaks=(rule.REPRICE_SEQUENCE,),
)
FAULTS.add(
    "drilling-orders-always-in-time-order",
    "Incoming interest meets drilling orders in time order, even in a pro-rata class.",
    rule.BASE_ALLOCATION,
    Edit(
        "allocation.py",
        '== "pro-rata":',
        '== "pro-rata" and not any(ticket.process for ticket in tickets):',
    ),
)
FAULTS.add(
    "cancelled-order-leaves-its-process-running",
    "A drill-through outlives the cancel of its last order, and the next order joins it.",
    rule.ENDS_BY_CANCEL,
    Edit(
        "orders.py",
        "market.cancel(ticket, by=notes.cancel_clause(market, ticket))",
        "process = ticket.ladder.process\n"
        "        market.cancel(ticket, by=notes.cancel_clause(market, ticket))\n"
        "        ticket.ladder.process = process",
    ),
)
FAULTS.add(
    "no-protection-in-gth",
    "Drill-through protection is off during Global Trading Hours.",
    rule.ALL_SESSIONS,
    Edit(
        "protection.py", "if not (market.is_c2 or market.is_edgx):", 'if market.session == "gth":'
    ),
)
FAULTS.add(
    "queues-at-the-drill-through-price",
    "When GTH ends, a drilling order queues with its drill-through price as its limit.",
    rule.GTH_END,
    ahead_of(
        "sessions.py",
        "market.enqueue(ticket, by=by)",
        'if ticket.process and market.session == "gth":',
        "    ticket.limit = ticket.process.drill.price",
    ),
)
FAULTS.add(
    "drilling-day-order-survives-the-close",
    "A Day order that is drilling when RTH ends queues for the next session.",
    rule.RTH_END_CANCELS_DAY,
    Edit("sessions.py", 'in ("day", "close"):', 'in ("day", "close") and not ticket.process:'),
)
FAULTS.add(
    "drilling-gtc-order-dies-at-the-close",
    "A GTC or GTD order that is drilling when RTH ends is cancelled.",
    rule.RTH_END_QUEUES,
    Edit(
        "sessions.py",
        'ticket.order.tif in ("day", "close"):',
        '(ticket.process or ticket.order.tif in ("day", "close")):',
    ),
)
FAULTS.add(
    "bulk-messages-drill",
    "Bulk messages are protected and re-priced like orders.",
    rule.BULK_EXEMPT,
    Edit("protection.py", "if ticket.order.bulk and (", "if False and ("),
)
FAULTS.add(
    "old-stops-share-only-at-one-stop-price",
    "Stops triggered together share a reference price only if they have the same stop price.",
    rule.STOPS_SHARE_PRICE,
    Edit("stops.py", "if market.before_amendment:", "if True:"),
    is_old_text=True,
)
FAULTS.add(
    "reprice-reverses-the-queue",
    "Orders that are re-priced together come to rest in the reverse of their order of entry.",
    rule.REPRICE_SEQUENCE,
    ahead_of(
        "drilling.py",
        "notes.repriced(process)",
        "for ticket in reversed(process.tickets):",
        "    ticket.level.tickets[ticket.id] = ticket.level.tickets.pop(ticket.id)",
    ),
)
FAULTS.add(
    "rth-order-trades-in-gth",
    "An order that is not marked `all_sessions` enters the book during GTH.",
    rule.RTH_ONLY_WAITS,
    Edit("market.py", ' and (self.session == "rth" or order.all_sessions)', ""),
)
