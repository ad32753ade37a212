"""Faults of plain matching."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import core
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("core")

FAULTS.add(
    "trades-at-the-sell-price",
    "A resting buy that a lower sell hits is filled at the sell's limit, not at its own.",
    core.RESTING_PRICE,
    ahead_of(
        "matching.py",
        "for resting, qty in allocate(",
        "price = ticket.limit if side is Side.SELL and ticket.limit else price",
    ),
)
FAULTS.add(
    "oldest-order-first",
    "The oldest crossing order is filled first, not the best priced.",
    core.PRICE_PRIORITY,
    Edit(
        "matching.py",
        "price = contra.levels[-1].price",
        "crossing = [each for each in contra.levels if accepts(side, worst, each.price)]\n"
        "        level = min(crossing, key=lambda l: min(t.arrival for t in l.tickets.values()))\n"
        "        price = level.price",
    ),
    Edit("matching.py", "allocate(market, contra.levels[-1],", "allocate(market, level,"),
)
FAULTS.add(
    "sweeps-past-its-limit",
    "The limit is checked at the first price level only, so a marketable order sweeps past it.",
    core.LIMIT_RESPECTED,
    ahead_of(
        "matching.py",
        "market.record_trade(contra.book, price)",
        "worst = None if worst == ticket.limit else worst",
    ),
)
FAULTS.add(
    "locks-instead-of-trading",
    "A sell priced exactly at the best bid rests there instead of trading.",
    core.TRADES_WHEN_MARKETABLE,
    ahead_of(
        "matching.py",
        "while ticket.left > 0 and",
        "if side is Side.SELL and ticket.limit == contra.best and not ticket.is_immediate:",
        "    return",
    ),
)
FAULTS.add(
    "remainder-rests-at-last-price",
    "What is left of a partly filled limit order is displayed where it last traded.",
    core.RESTS_AT_LIMIT,
    ahead_of(
        "placement.py",
        "market.display(ticket, worst,",
        "if ticket.left < ticket.order.qty and worst == ticket.limit and by is None:",
        "    worst = ticket.ladder.book.last_trade or worst",
    ),
)
FAULTS.add(
    "zero-quantity-fill",
    "An order that is used up exactly also reports a fill of zero with the next in the queue.",
    core.QUANTITY,
    Edit("allocation.py", "if qty == 0:", "if qty == 0 and (not shares or shares[-1][1] == 0):"),
    Edit("market.py", "if ticket.left == 0:", "if ticket.left == 0 and ticket.id in self.live:"),
)
FAULTS.add(
    "resting-order-overfilled",
    "A resting order that is partly hit is filled for its whole size.",
    core.QUANTITY,
    Edit(
        "matching.py",
        "fill_resting(market, resting, price, qty)",
        "fill_resting(market, resting, price, resting.left)",
    ),
)
FAULTS.add(
    "newest-order-first",
    "Orders at one price are kept on a stack, so the newest trades first.",
    core.TIME_PRIORITY,
    Edit("allocation.py", "= level.tickets.values()", "= list(level.tickets.values())[::-1]"),
)
FAULTS.add(
    "partial-fill-loses-priority",
    "A partial fill sends the resting order to the back of its queue.",
    core.PARTIAL_FILL_KEEPS_PRIORITY,
    ahead_of(
        "matching.py",
        "market.fill(resting,",
        "resting.level.tickets[resting.id] = resting.level.tickets.pop(resting.id)",
    ),
)
FAULTS.add(
    "pro-rata-by-original-size",
    "Pro-rata shares follow the sizes that the orders were sent with, not what is left of them.",
    core.PRO_RATA,
    Edit(
        "allocation.py",
        "min(-(-qty * ticket.left // size), unused)",
        "min(-(-qty * ticket.order.qty // sum(t.order.qty for t in tickets)), ticket.left, unused)",
    ),
)
FAULTS.add(
    "professionals-count-as-customers",
    "Customer priority goes to every capacity but Market-Maker.",
    core.CUSTOMER_PRIORITY,
    Edit("allocation.py", 'capacity == "C"', 'capacity != "M"'),
    Edit("allocation.py", 'capacity != "C"', 'capacity == "M"'),
)
FAULTS.add(
    "market-order-takes-one-level",
    "A market order trades at the best price only.",
    core.MARKET_SWEEPS,
    ahead_of(
        "matching.py",
        "market.record_trade(contra.book, price)",
        "worst = price if ticket.limit is None else worst",
    ),
)
FAULTS.add(
    "market-order-rests-at-last-price",
    "A market order that empties the book rests where it last traded.",
    core.MARKET_NEVER_RESTS,
    ahead_of(
        "placement.py",
        "if worst is None or not _may_rest(",
        "if worst is None and ticket.left < ticket.order.qty and not ticket.is_immediate:",
        "    worst = ticket.limit = ticket.ladder.book.last_trade",
    ),
)
FAULTS.add(
    "ioc-rests-after-a-partial-fill",
    "An IOC order is cancelled if nothing trades, but rests if something does.",
    core.IOC_NEVER_RESTS,
    Edit(
        "placement.py",
        "if ticket.is_immediate or",
        "if (ticket.is_immediate and ticket.left == ticket.order.qty) or",
    ),
)
FAULTS.add(
    "fok-trades-and-is-killed",
    "A FOK order trades what it can and then reports itself killed.",
    core.FOK_KILLED,
    Edit("matching.py", 'ticket.order.tif == "fok" and', "False and"),
)
FAULTS.add(
    "fok-counts-one-level",
    "A FOK order is killed unless the best price alone can fill it.",
    core.FOK_FILLS,
    Edit("matching.py", "for level in contra.levels if", "for level in contra.levels[-1:] if"),
)
FAULTS.add(
    "cancel-reorders-the-queue",
    "A cancel in mid-queue moves the last order into the gap.",
    core.CANCEL_KEEPS_QUEUE,
    ahead_of(
        "orders.py",
        "if ticket is not None:",
        "if ticket is not None and ticket.level is not None:",
        "    queue = list(ticket.level.tickets.values())",
        "    queue[queue.index(ticket)], queue[-1] = queue[-1], ticket",
        "    ticket.level.tickets = {each.id: each for each in queue}",
    ),
)
FAULTS.add(
    "cancelled-order-still-trades",
    "The cancel of a partly filled order is confirmed, but the order stays in the book.",
    core.CANCEL_REMOVES,
    ahead_of(
        "orders.py",
        "if ticket is not None:",
        "if ticket is not None and ticket.level and ticket.left < ticket.order.qty:",
        "    from .trace import Outcome",
        '    return market.trace.outcomes.append(Outcome("cancel", order_id, ""))',
    ),
)
FAULTS.add(
    "late-cancel-hits-another-order",
    "A cancel of an order that has gone takes out the newest live order, which reused its slot.",
    core.CANCEL_NOT_LIVE,
    Edit(
        "orders.py",
        "market.live.get(order_id)",
        "market.live.get(order_id) or next(reversed(market.live.values()), None)",
    ),
)
