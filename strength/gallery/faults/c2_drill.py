"""Faults of C2 Rule 6.14(a)(4): drill-through protection for simple orders."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import c2_drill as rule
from bookproof.spec.clauses import core
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("c2-2020")

FAULTS.add(
    "no-drill-through-protection",
    "A simple order trades all the way to its limit.",
    rule.PRICE,
    Edit("protection.py", "if not (market.is_c2 or market.is_edgx):", "if True:"),
    also_breaks=(rule.FROM_COLLAR, rule.MARKET_CANCELLED, rule.IMMEDIATE_CANCELLED, rule.RESTS),
)
FAULTS.add(
    "buffer-from-the-last-trade",
    "The buffer is measured from the series' last trade, if it has had one, not from the NBBO.",
    rule.PRICE,
    ahead_of(
        "protection.py",
        "config = market.config",
        "if arrival.collar is None:",
        "    reference = ticket.ladder.book.last_trade or reference",
    ),
)
FAULTS.add(
    "one-buffer-for-every-premium",
    "The lowest premium band's buffer is used at every price.",
    rule.BUFFER_BY_PREMIUM,
    Edit("protection.py", "config.ticks, config.buffer,", "config.ticks, config.buffer[:1],"),
)
FAULTS.add(
    "band-edge-belongs-below",
    "A reference price exactly at the start of a premium band gets the buffer of the band below.",
    rule.BUFFER_BY_PREMIUM,
    Edit("drill.py", "band_at(terms.buffers, reference)", "band_at(terms.buffers, reference - 1)"),
)
FAULTS.add(
    "leftovers-measured-from-the-nbbo",
    "What the opening leaves is protected from the NBBO, not from the Opening Collar.",
    rule.FROM_COLLAR,
    Edit("protection.py", "(arrival.collar or shared", "(shared"),
)
FAULTS.add(
    "old-market-order-rests",
    "What is left of a market order rests at the drill-through price.",
    rule.MARKET_CANCELLED,
    Edit("placement.py", "return market.before_amendment", "return True"),
    is_old_text=True,
)
FAULTS.add(
    "ioc-rests-at-the-drill-through-price",
    "An IOC order that the protection stops is displayed like a Day order.",
    rule.IMMEDIATE_CANCELLED,
    Edit(
        "placement.py",
        "not _may_rest(market, ticket) or",
        'not (drilling and ticket.order.tif == "ioc" and ticket.limit and not ticket.order.legs'
        " or _may_rest(market, ticket)) or",
    ),
)
FAULTS.add(
    "gtc-remainder-cancelled",
    "Only a Day order rests at the drill-through price; a GTC or GTD order is cancelled.",
    rule.RESTS,
    Edit(
        "placement.py",
        "if worst is None or not",
        'if drilling and ticket.order.tif != "day" and not ticket.order.legs'
        " or worst is None or not",
    ),
)
FAULTS.add(
    "period-a-millisecond-late",
    "A simple order's first period ends only once its time has been passed, not reached.",
    rule.PERIOD,
    ahead_of(
        "placement.py", "market.timers.append(process)", "process.due += not ticket.order.legs"
    ),
)
FAULTS.add(
    "old-single-period",
    "A simple order rests for one period and is then cancelled.",
    rule.REPRICE,
    Edit("protection.py", "1 if market.before_amendment else config.periods", "1"),
    is_old_text=True,
)
FAULTS.add(
    "buffer-doubles-each-period",
    "Each re-price of a simple order moves it twice as far as the one before.",
    rule.REPRICE,
    ahead_of(
        "drilling.py",
        "notes.period_ended(",
        "if drill is not None and not process.ladder.book.legs:",
        "    price = process.ladder.side.further(drill.price, drill.buffer)",
        "    drill = Drill(price, 2 * drill.buffer, drill.period)",
    ),
)
FAULTS.add(
    "one-period-too-many",
    "A simple order is re-priced once more after its final period.",
    rule.FINAL_CANCEL,
    Edit("protection.py", "else config.periods", "else config.periods + 1"),
)
FAULTS.add(
    "never-cancelled",
    "After its final period a simple order stays in the book at its last price.",
    rule.FINAL_CANCEL,
    ahead_of(
        "drilling.py",
        "market.cancel(ticket,",
        "if not ticket.order.legs:",
        "    return market.leave_process(ticket)",
    ),
)
FAULTS.add(
    "reprice-keeps-the-timestamp",
    "A re-priced simple order keeps the time priority of its entry.",
    rule.TIMESTAMP,
    ahead_of(
        "placement.py",
        "notes.displayed(",
        "if by is not None and not ticket.order.legs:",
        "    queue = sorted(ticket.level.tickets.values(), key=lambda each: each.arrival)",
        "    ticket.level.tickets = {each.id: each for each in queue}",
    ),
)
FAULTS.add(
    "cancelled-at-its-limit",
    "A simple order whose limit equals its last drill-through price is cancelled all the same.",
    rule.LIMIT_ENDS,
    ahead_of(
        "placement.py",
        "book_trade = complex_matching",
        "if process and process.drill.price == ticket.limit and not ticket.order.legs:",
        "    drilling = process",
    ),
)
FAULTS.add(
    "reprice-passes-the-limit",
    "A re-price does not look at the simple order's limit.",
    rule.LIMIT_ENDS,
    Edit(
        "placement.py",
        "and restrains(ticket.side, process.drill, ticket.limit):",
        "and (by and not ticket.order.legs"
        " or restrains(ticket.side, process.drill, ticket.limit)):",
    ),
)
FAULTS.add(
    "pennies-at-any-price",
    "The smallest tick is accepted at every price.",
    core.OFF_TICK_REJECTED,
    Edit(
        "orders.py",
        "on_tick(market.config.ticks, price)",
        "on_tick(market.config.ticks[:1], price)",
    ),
)
