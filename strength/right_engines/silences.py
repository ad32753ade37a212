"""Behaviour other than the reference's, where the text is silent.

All but the last are written from the list of silences, not from the reference's notes, so they
test that the notes see each silence wherever it arises.
"""

from bookproof.reference_impl.copies import Edit
from bookproof.strength.edits import ahead_of
from bookproof.strength.right_engines.engine import Variant

_REMAINDER = "if worst is None or not _may_rest("
_CANCEL = '    return market.cancel(ticket, by="")'


def _silence(name: str, about: str, *edits: Edit, choices: dict[str, str] | None = None) -> Variant:
    return Variant(f"silent/{name}", about, choices or {}, edits=edits)


SILENCES = (
    _silence(
        "locks-the-away-market",
        "An order that would lock or cross an away market is displayed all the same.",
        Edit("placement.py", " or _locks_away(ticket, worst)", ""),
    ),
    _silence(
        "trades-through-the-away-market",
        "Simple orders and Legging trades take no notice of a better away price.",
        Edit("matching.py", "worst = contra.away", "pass"),
        Edit("complex_matching.py", " or any(leg.trades_through for leg in legs)", ""),
    ),
    _silence(
        "away-market-cancels-what-it-locks",
        "An order is cancelled when an away market locks or crosses it.",
        ahead_of(
            "engine.py",
            "notes.away_changed(",
            "for ladder in (book.bids, book.offers):",
            "    for ticket in ladder.in_priority() if ladder.contra.away else ():",
            "        if ladder.side.reaches(ticket.level.price, ladder.contra.away):",
            '            market.cancel(ticket, by="")',
        ),
    ),
    _silence(
        "market-order-waits-for-a-contra",
        "Outside EDGX, a market order with no contra-side NBBO is held.",
        ahead_of(
            "simple_orders.py",
            "notes.entering(",
            "if not (market.is_edgx or arrival.collar):",
            "    if ticket.limit is ticket.ladder.contra.national is None:",
            '        return market.hold(ticket, by="")',
        ),
    ),
    _silence(
        "no-offer-is-too-wide",
        "A market with a bid and no offer fails the width check.",
        ahead_of(
            "market_checks.py",
            "if nbbo.offer is None or not too_wide(",
            "if is_trading and nbbo.offer is None and nbbo.bid is not None:",
            "    return True",
        ),
    ),
    _silence(
        "sell-cancelled-below-one-tick",
        "A market sell whose drill-through price falls below one tick is cancelled.",
        ahead_of(
            "placement.py",
            _REMAINDER,
            "if process and not (ticket.order.legs or ticket.limit) and process.drill.price <= 0:",
            _CANCEL,
        ),
    ),
    _silence(
        "halt-cancels-drilling-orders",
        "A halt cancels an order that is drilling.",
        Edit("sessions.py", "if cancels_all:", "if cancels_all or ticket.process:"),
    ),
    _silence(
        "mixed-imbalances-open-high",
        "Tied opening prices with imbalances of both signs give way to the highest.",
        Edit("opening_price.py", "if highest.imbalance > 0:", "if lowest.imbalance > 0:"),
    ),
    _silence(
        "pro-rata-favours-the-newest",
        "Pro-rata shares are rounded up from the newest order back.",
        ahead_of("allocation.py", "shares, unused = [], qty", "tickets = list(tickets)[::-1]"),
    ),
    _silence(
        "no-customer-priority-while-drilling",
        "Customers have no priority at a price where an order is drilling.",
        Edit(
            "allocation.py",
            "if venue.config.customer_priority:",
            "if venue.config.customer_priority and not any(t.process for t in tickets):",
        ),
    ),
    _silence(
        "newest-book-first-when-timers-tie",
        "Of timers that end together on different books or sides, the newest side's fire first.",
        ahead_of(
            "clock.py",
            "timer = min(tied,",
            "tied = [timer for timer in tied if timer.ladder is tied[-1].ladder]",
        ),
    ),
    _silence(
        "complex-book-before-legging",
        "At an equal net price, a complex order trades with the complex book before it Legs.",
        Edit("complex_matching.py", "sorted(offered,", "sorted(offered[::-1],"),
    ),
    _silence(
        "other-leg-prices",
        "In a trade between complex orders, the legs have other prices with the same net.",
        ahead_of(
            "leg_prices.py",
            "return tuple(prices)",
            "if _net(ratios, tuple(prices)) == net:",
            "    prices[0] += abs(ratios[1]) * tick",
            "    prices[1] -= ratios[0] * ratios[1] // abs(ratios[1]) * tick",
        ),
    ),
    _silence(
        "complex-order-never-locks-the-sbbo",
        "A complex order that would rest at or beyond the contra-side SBBO is cancelled.",
        ahead_of(
            "placement.py",
            _REMAINDER,
            "from .strategy import sbbo",
            "net = sbbo(ticket.ladder.contra) if ticket.order.legs else None",
            "if None not in (net, worst) and ticket.side.reaches(worst, net):",
            _CANCEL,
        ),
    ),
    _silence(
        "steps-back-from-a-locking-sbbo",
        "An order that cannot Leg also steps back when the SBBO comes to exactly its price.",
        Edit("complex_orders.py", "beyond(process.drill.price,", "reaches(process.drill.price,"),
    ),
    _silence(
        "one-sided-leg-cancels",
        "On C2, a complex order is cancelled if a leg lacks a bid or an offer.",
        ahead_of(
            "complex_orders.py",
            "process = _protect(market, ticket)",
            "if market.is_c2 and None in (snbbo(ticket.ladder), snbbo(ticket.ladder.contra)):",
            _CANCEL,
        ),
    ),
    _silence(
        "ratios-in-lowest-terms-only",
        "A complex order whose ratios have a common factor is rejected.",
        ahead_of(
            "orders.py",
            "if order.dac is not None:",
            "from math import gcd",
            "if gcd(*(leg.ratio for leg in order.legs)) > 1:",
            "    return core.OFF_TICK_REJECTED",
        ),
    ),
    _silence(
        "verticals-pair-first",
        "Verticals are paired first, so an order with one of the other sense is not checked.",
        ahead_of(
            "pairing.py",
            "if can_pair_all(sold, bought):",
            "for lesser, greater in ((sold, bought), (bought, sold)):",
            "    against = [(a, b) for a in lesser for b in greater if outranks(a, b)]",
            "    if any(a.expiry == b.expiry for a, b in against):",
            "        if can_pair_all(lesser, greater):",
            "            return Sense.NEITHER",
        ),
    ),
    _silence(
        "am-and-pm-alike-among-three-legs",
        "Among three or more legs, those on one date have one expiry, however they settle.",
        Edit("debit_credit.py", '== "pm" and', '== "pm" and len(traded) == 2 and'),
    ),
    _silence(
        "stop-already-met-is-rejected",
        "A stop whose price the NBBO has reached when it arrives is rejected.",
        ahead_of(
            "simple_orders.py",
            "notes.stop_received(",
            "national = ticket.ladder.national",
            "if is_trading and national and ticket.side.reaches(national, order.stop):",
            _CANCEL,
        ),
    ),
    _silence(
        "no-tick-table-in-core",
        "Under `core`, an order off the tick is accepted.",
        ahead_of(
            "orders.py",
            "return price > 0 and on_tick(",
            'if market.rulebook.id == "core":',
            "    return price > 0",
        ),
    ),
    _silence(
        "dac-half-rounds-down",
        "An adjusted price exactly between two pennies is rounded down.",
        Edit("dac.py", "adjusted + unit // 2", "adjusted + (unit - 1) // 2"),
        choices={"dac-rounding": "0.01"},
    ),
    _silence(
        "anything-after-any-silence",
        "From the first step that the reference notes as outside the text, every order is gone.",
        ahead_of(
            "engine.py",
            "return market.trace",
            'market.is_lost = getattr(market, "is_lost", False) or market.trace.silences',
            "if market.is_lost:",
            "    from .trace import Outcome",
            '    market.trace.outcomes = [Outcome("cancel", order, "") for order in market.live]',
        ),
    ),
)
