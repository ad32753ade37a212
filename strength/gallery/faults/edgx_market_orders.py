"""Faults of EDGX Rule 21.17(a)(1) and (5): checks on market orders."""

from bookproof.reference_impl.copies import Edit
from bookproof.spec.clauses import edgx as rule
from bookproof.strength.edits import ahead_of
from bookproof.strength.gallery.fault import Faults

FAULTS = Faults("edgx-2023")

FAULTS.add(
    "width-measured-against-the-bid",
    "The permitted width is a percentage of the bid, not of the midpoint.",
    rule.WIDTH,
    Edit("market_checks.py", "(bid + offer)", "(bid + bid)"),
)
FAULTS.add(
    "width-has-no-minimum",
    "The percentage applies even where it comes to less than the minimum dollar value.",
    rule.WIDTH_FLOOR,
    Edit("market_checks.py", "width > allowed.min and ", ""),
)
FAULTS.add(
    "width-has-no-maximum",
    "The percentage applies even where it comes to more than the maximum dollar value.",
    rule.WIDTH_CEILING,
    Edit("market_checks.py", "if width > allowed.max:", "if False:"),
)
FAULTS.add(
    "stops-get-the-width-check",
    "A stop order is rejected if the market is wide when it arrives.",
    rule.WIDTH_EXEMPTS_STOPS,
    Edit("simple_orders.py", " or order.stop is not None or", " or"),
)
FAULTS.add(
    "on-close-orders-get-the-width-check",
    "A market-on-close order is rejected if the market is wide when it arrives.",
    rule.WIDTH_EXEMPTS_CLOSE,
    Edit("simple_orders.py", ' or order.tif == "close"', ""),
    Edit(
        "simple_orders.py",
        "book.nbbo, is_trading)",
        'book.nbbo, is_trading or order.tif == "close")',
    ),
)
FAULTS.add(
    "fifty-cents-is-too-high",
    "With no bid and an NBO of exactly $0.50, a sell market order is rejected.",
    rule.NO_BID_CONVERTS,
    Edit("market_checks.py", "<= CONVERTS_UP_TO", "< CONVERTS_UP_TO"),
)
FAULTS.add(
    "no-bid-converts-to-a-penny",
    "A converted order is priced at $0.01, whatever the series' smallest tick.",
    rule.NO_BID_CONVERTS,
    Edit("simple_orders.py", "smallest_tick(market.config.ticks)", "10_000"),
)
FAULTS.add(
    "no-bid-always-converts",
    "With no bid, a sell market order is converted however high the NBO is.",
    rule.NO_BID_REJECTS,
    Edit("market_checks.py", "drilling else OneSided.REJECTED", "drilling else OneSided.CONVERTS"),
)
FAULTS.add(
    "old-no-bid-never-joins",
    "With no bid and a high NBO, a sell market order is rejected even while sells are drilling.",
    rule.NO_BID_JOINS,
    Edit("market_checks.py", "OneSided.JOINS if side_is_drilling else ", ""),
    is_old_text=True,
)
FAULTS.add(
    "no-offer-order-waits",
    "With no offer, a buy market order is held instead of being rejected.",
    rule.NO_OFFER_REJECTS,
    ahead_of(
        "simple_orders.py",
        "if verdict is OneSided.REJECTED:",
        'if verdict is OneSided.REJECTED and ticket.order.side == "buy":',
        '    return market.hold(ticket, by="")',
    ),
)
FAULTS.add(
    "converted-order-reverts-overnight",
    "A converted GTC order is a market order again on the next day.",
    rule.CONVERTED_PERSISTS,
    ahead_of("sessions.py", "market.enqueue(ticket, by=by)", "ticket.limit = ticket.order.price"),
)
