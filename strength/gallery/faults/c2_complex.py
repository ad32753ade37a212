"""Faults of the complex order book, and of C2 Rule 6.14(b)(6)."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import c2_complex as rule
from bookproof.spec.clauses import complex_book
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("c2-2020")

FAULTS.add(
    "reversed-legs-get-their-own-book",
    "A strategy that is sent with its legs in another order does not meet the same book.",
    complex_book.COMPLEX_BOOK,
    Edit("strategy.py", "sorted(legs, key=lambda leg: leg.series)", "list(legs)"),
)
FAULTS.add(
    "complex-only-order-legs",
    "An order marked `complex_only` trades against its legs' books.",
    complex_book.LEGGING,
    Edit("complex_matching.py", "not ticket.order.complex_only and ", ""),
)
FAULTS.add(
    "coa-runs-for-a-period",
    "A COA lasts as long as a drill-through period, not `coa_ms`.",
    complex_book.COA,
    Edit("complex_orders.py", "market.config.coa_ms", "market.config.period_ms"),
)
FAULTS.add(
    "complex-buffer-from-the-sbbo",
    "A complex order's buffer is measured from the SBBO, even if the SNBBO is better.",
    rule.PRICE,
    ahead_of(
        "complex_orders.py",
        "if not market.is_c2 or",
        "own = sbbo(ticket.ladder.contra)",
        "reference = reference if own is None else own",
    ),
)
FAULTS.add(
    "coa-starts-at-the-limit",
    "A COA starts at the order's limit, even beyond the drill-through price.",
    rule.COA_PRICE,
    Edit(
        "complex_orders.py",
        "price = process.drill.price",
        "price = process.drill.price if price is None else price",
    ),
)
FAULTS.add(
    "zero-buffer-means-default",
    "A user's buffer of zero is taken for no buffer, so the default is used.",
    rule.USER_BUFFER,
    Edit("complex_orders.py", "if buffer is None:", "if not buffer:"),
    also_breaks=(rule.USER_BUFFER_ONE_PERIOD,),
)
FAULTS.add(
    "user-buffer-runs-every-period",
    "An order with its own buffer is re-priced like any other.",
    rule.USER_BUFFER_ONE_PERIOD,
    Edit("complex_orders.py", "ticket.order.buffer, 1", "ticket.order.buffer, config.periods"),
)
FAULTS.add(
    "old-single-complex-period",
    "A complex order rests for one period and is then cancelled.",
    rule.REPRICE,
    Edit("complex_orders.py", "1 if market.before_amendment else config.periods", "1"),
    is_old_text=True,
)
FAULTS.add(
    "complex-order-always-gets-five-periods",
    "A complex order runs the most periods that the rule allows, not those set for the class.",
    rule.FINAL_CANCEL,
    Edit("complex_orders.py", "else config.periods", "else 5"),
)
FAULTS.add(
    "old-step-back-of-one-cent",
    "An order that cannot Leg steps back by $0.01, whatever the class's increment.",
    rule.STEPS_BACK,
    Edit(
        "complex_orders.py",
        "CENT if market.before_amendment else market.config.complex_tick",
        "CENT",
    ),
    is_old_text=True,
)
FAULTS.add(
    "stepped-back-order-is-cancelled",
    "An order that has stepped back is cancelled when its period ends.",
    rule.STEPPED_BACK_STAYS,
    Edit(
        "complex_orders.py",
        "market.leave_process(ticket)",
        "process.drill = type(process.drill)(ticket.level.price, 0, process.terms.periods)",
    ),
)
FAULTS.add(
    "complex-reprice-keeps-the-timestamp",
    "A re-priced complex order keeps the time priority of its entry.",
    rule.TIMESTAMP,
    ahead_of(
        "placement.py",
        "notes.displayed(",
        "if by is not None and ticket.order.legs:",
        "    queue = sorted(ticket.level.tickets.values(), key=lambda each: each.arrival)",
        "    ticket.level.tickets = {each.id: each for each in queue}",
    ),
)
FAULTS.add(
    "complex-order-cancelled-at-its-limit",
    "A complex order that a re-price brings to its limit is cancelled instead of resting there.",
    rule.LIMIT_ENDS,
    Edit(
        "placement.py",
        "if worst is None or not",
        "if by and not drilling and ticket.order.legs or worst is None or not",
    ),
)
