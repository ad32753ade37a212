"""The first thing that went wrong in a step, and which clauses could have caused it.

A step is a chain: a series opens, an order is admitted, a stop wakes, trades are made and shared
out, and what is left rests or goes. One wrong link spoils all that follow it, and clears all that
came before.
"""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from enum import Flag, auto
from itertools import takewhile

from bookproof.conformance.judging import Mismatch
from bookproof.spec.clauses import c2_complex, c2_drill, c2_opening, cboe_dac, core, edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.wire import Wire


class Symptom(Flag):
    # A fill of nothing, or one that the other side of the trade does not match.
    QUANTITY = auto()
    # An order traded or rests beyond its own limit.
    BEYOND_LIMIT = auto()
    IOC_RESTS = auto()
    # Whether a series opened, and at what price.
    OPENING = auto()
    OPENING_PRICE = auto()
    # Whether the order was turned away as it came.
    ADMISSION = auto()
    # Time passed, and only one side did anything.
    TIMING = auto()
    # A stop was not triggered when it should have been, or the reverse.
    MISSED_TRIGGER = auto()
    FALSE_TRIGGER = auto()
    TRADED_LESS = auto()
    TRADED_MORE = auto()
    TRADE_PRICE = auto()
    # As much traded at each price, but not by the same orders.
    ALLOCATION = auto()
    # Whether the remainder rests, is held or is gone, and where it rests.
    FATE = auto()
    RESTING_PRICE = auto()
    ADJUSTMENT = auto()


_S = Symptom
_EXTENT = _S.TRADED_LESS | _S.TRADED_MORE
# The clauses that settle only some links. Any other clause can cause any symptom.
_REMITS: dict[Symptom, tuple[ClauseId, ...]] = {
    _S.QUANTITY: (core.QUANTITY,),
    _S.OPENING: (
        c2_opening.NARROW_OPENS,
        c2_opening.WIDE_BUT_QUIET_OPENS,
        c2_opening.NON_M_BLOCKS,
        c2_opening.MARKETABLE_BLOCKS,
        c2_opening.CROSSED_WAITS,
        c2_opening.OPENS_WHEN_ELIGIBLE,
    ),
    _S.OPENING | _S.OPENING_PRICE: (c2_opening.FORCED_OPEN, c2_opening.REOPENS),
    _S.OPENING_PRICE: (
        c2_opening.NO_OPENING_TRADE,
        c2_opening.WITHIN_COLLAR,
        c2_opening.MOST_VOLUME,
        c2_opening.LEAST_IMBALANCE,
        c2_opening.IMBALANCE_SIDE,
        c2_opening.NEAREST_MIDPOINT,
    ),
    _S.ADMISSION: (
        edgx.WIDTH,
        edgx.WIDTH_FLOOR,
        edgx.WIDTH_CEILING,
        edgx.WIDTH_EXEMPTS_BULK,
        edgx.WIDTH_EXEMPTS_STOPS,
        edgx.WIDTH_EXEMPTS_CLOSE,
        cboe_dac.REASONABILITY,
    ),
    _S.MISSED_TRIGGER: (
        core.STOP_TRADE_TRIGGERS,
        core.STOP_AWAY_TRADE_TRIGGERS,
        core.STOP_QUOTE_TRIGGERS,
    ),
    _S.FALSE_TRIGGER | _S.ADMISSION: (core.STOP_WAITS, core.STOP_LATER_TRADES_ONLY),
    _S.TRADED_LESS | _S.ADMISSION: (
        core.TRADES_WHEN_MARKETABLE,
        core.MARKET_SWEEPS,
        core.FOK_FILLS,
    ),
    _S.FATE | _S.RESTING_PRICE: (c2_complex.STEPS_BACK,),
    _S.FATE | _S.ADMISSION | _S.TRADED_MORE: (c2_opening.QUEUES, c2_opening.HALT_QUEUES),
    ~(_S.MISSED_TRIGGER | _S.FALSE_TRIGGER): (core.STOP_ARRIVAL_ORDER,),
    _S.FATE | _S.TIMING | _S.TRADED_LESS: (edgx.NO_CAP,),
    ~_S.TIMING: (c2_drill.REPRICE, c2_complex.REPRICE, edgx.REPRICE),
    ~(_S.TIMING | _S.FATE): (
        c2_drill.PRICE,
        c2_drill.BUFFER_BY_PREMIUM,
        c2_drill.FROM_COLLAR,
        c2_complex.PRICE,
        edgx.PRICE,
        edgx.BUFFER_BY_PREMIUM,
        edgx.FROM_COLLAR,
    ),
    _S.TRADED_MORE: (core.LIMIT_RESPECTED,),
    _S.TRADE_PRICE: (core.RESTING_PRICE, core.PRICE_PRIORITY),
    _S.ALLOCATION: (
        core.TIME_PRIORITY,
        core.PARTIAL_FILL_KEEPS_PRIORITY,
        core.CANCEL_KEEPS_QUEUE,
        core.CUSTOMER_PRIORITY,
        c2_drill.TIMESTAMP,
        c2_complex.TIMESTAMP,
        edgx.TIMESTAMP,
        edgx.BASE_ALLOCATION,
        edgx.REPRICE_SEQUENCE,
        edgx.TIME_PRIORITY_ON_REPRICE,
    ),
    _S.ALLOCATION | _EXTENT: (core.PRO_RATA, c2_opening.OPENING_FILLS),
    _S.FATE | _S.ADMISSION: (core.IOC_NEVER_RESTS, core.MARKET_NEVER_RESTS),
    _S.FATE | _S.ADMISSION | _S.RESTING_PRICE: (
        core.RESTS_AT_LIMIT,
        c2_drill.RESTS,
        c2_complex.RESTS,
        edgx.RESTS,
        edgx.MARKET_RESTS,
    ),
}
_REMIT = {clause: remit for remit, clauses in _REMITS.items() for clause in clauses}
# The symptoms that break a clause's very words, whatever the reference did. The first is the
# clause for a step in which none of the others had a part.
BREACHES: dict[Symptom, tuple[ClauseId, ...]] = {
    _S.QUANTITY: (core.QUANTITY,),
    _S.BEYOND_LIMIT: (
        core.LIMIT_RESPECTED,
        core.RESTS_AT_LIMIT,
        c2_drill.LIMIT_ENDS,
        c2_complex.LIMIT_ENDS,
        edgx.LIMIT_ENDS,
        edgx.LIMIT_INSIDE_NEW_PRICE,
    ),
    _S.IOC_RESTS: (
        core.IOC_NEVER_RESTS,
        c2_drill.IMMEDIATE_CANCELLED,
        c2_complex.IMMEDIATE_CANCELLED,
        edgx.IMMEDIATE_CANCELLED,
    ),
}
# These are never the side effect of a clause that cannot cause them.
UNMISTAKABLE = _S.QUANTITY | _S.BEYOND_LIMIT | _S.IOC_RESTS | _S.MISSED_TRIGGER


def can_cause(clause: ClauseId, symptom: Symptom) -> bool:
    if symptom in BREACHES:
        return clause in BREACHES[symptom]
    return clause not in _REMIT or symptom in _REMIT[clause]


def symptom_of(mismatch: Mismatch) -> tuple[Symptom, set[str]]:
    """The first link that differs, and the orders or series in which it shows."""
    step, actual = mismatch.steps[-1], mismatch.actual[-1]
    expected, differences = step.events, mismatch.differences
    subjects = {each.subject for each in differences}
    aspects = {each.aspect for each in differences}
    orders = {request["id"]: request for request in mismatch.requests if request["op"] == "order"}

    if "empty-fill" in aspects or (_balances(expected, orders) and not _balances(actual, orders)):
        return _S.QUANTITY, subjects
    if "opening" in aspects:
        ours, theirs = ({e.get("series") for e in each} - {None} for each in (expected, actual))
        return _S.OPENING_PRICE if ours == theirs else _S.OPENING, subjects - set(orders)
    if reckless := {each["id"] for each in actual if _is_beyond_limit(each, orders)}:
        return _S.BEYOND_LIMIT, reckless
    if step.request["op"] == "order":
        order = step.request["id"]
        if step.request.get("tif") == "ioc" and _last(order, actual) == ["rest"]:
            return _S.IOC_RESTS, {order}
        if _is_turned_away(order, expected) != _is_turned_away(order, actual):
            traded = _volume(expected).total() - _volume(actual).total()
            is_immediate = step.request.get("tif") in ("ioc", "fok")
            if not (traded and is_immediate and "price" in step.request):
                return _S.ADMISSION, {order}
    if step.request["op"] == "advance" and not (expected and actual):
        return _S.TIMING, subjects
    if (disputed := _disputed_stop(mismatch, orders)) is not None:
        return disputed
    if "fills" in aspects:
        return _trading_symptom(_volume(expected), _volume(actual)), subjects
    if "standing" in aspects:
        fates = {
            kind
            for each in subjects
            for kind in set(_last(each, expected)) ^ set(_last(each, actual))
        }
        return _S.RESTING_PRICE if fates <= {"rest"} else _S.FATE, subjects
    return _S.ADJUSTMENT, subjects


def _trading_symptom(ours: Counter[Decimal], theirs: Counter[Decimal]) -> Symptom:
    if ours == theirs:
        return _S.ALLOCATION
    if ours.total() == theirs.total():
        return _S.TRADE_PRICE
    return _S.TRADED_LESS if theirs.total() < ours.total() else _S.TRADED_MORE


def _fills(events: Sequence[Wire]) -> list[Wire]:
    return [event for event in events if event["event"] == "fill"]


def _volume(events: Sequence[Wire]) -> Counter[Decimal]:
    volume: Counter[Decimal] = Counter()
    for fill in _fills(events):
        volume[Decimal(fill["price"])] += fill["qty"]
    return volume


def _balances(events: Sequence[Wire], orders: dict[str, Wire]) -> bool:
    """Whether as much was bought as sold. Complex orders are not counted, so they may pass."""
    fills = [(orders.get(fill["id"], {}), fill["qty"]) for fill in _fills(events)]
    if any("series" not in order for order, _ in fills):
        return True
    return sum(qty if order["side"] == "buy" else -qty for order, qty in fills) == 0


def _is_beyond_limit(event: Wire, orders: dict[str, Wire]) -> bool:
    order = orders.get(event.get("id", ""), {})
    # An auction's price is the request's, not the engine's.
    if order.get("route", "book") not in ("book", "coa") or event["event"] not in ("fill", "rest"):
        return False
    excess = Decimal(event["price"]) - Decimal(order.get("price") or event["price"])
    return excess > 0 if order.get("side") == "buy" else excess < 0


def _kinds(order: str, events: Sequence[Wire]) -> list[str]:
    kinds = (event["event"] for event in events if event.get("id") == order)
    return ["cancel" if kind == "reject" else kind for kind in kinds]


def _last(order: str, events: Sequence[Wire]) -> list[str]:
    return [kind for kind in _kinds(order, events) if kind != "fill"][-1:]


def _is_turned_away(order: str, events: Sequence[Wire]) -> bool:
    return set(_kinds(order, events)) == {"cancel"}


def _disputed_stop(mismatch: Mismatch, orders: dict[str, Wire]) -> tuple[Symptom, set[str]] | None:
    """The first stop that only one side triggered, if they agree on what came before it."""
    *earlier, step = mismatch.steps
    expected, actual = step.events, mismatch.actual[-1]
    if step.request["op"] in ("cancel", "halt"):
        return None
    entered = {e["id"] for each in earlier for e in each.events if e["event"] in ("fill", "rest")}
    waiting = {name for name, order in orders.items() if order.get("stop")} - entered
    ours, theirs = (
        [e["id"] for e in events if e.get("id") in waiting and e["event"] != "hold"]
        for events in (expected, actual)
    )
    if missed := [stop for stop in ours if stop not in theirs]:
        before = takewhile(lambda event: event.get("id") != missed[0], expected)
        if step.request["op"] != "end_session" and _includes(actual, list(before)):
            return _S.MISSED_TRIGGER, {missed[0]}
    early = [stop for stop in theirs if stop not in ours]
    if early and not missed and _volume(expected) <= _volume(actual):
        return _S.FALSE_TRIGGER, {early[0]}
    return None


def _includes(events: Sequence[Wire], others: Sequence[Wire]) -> bool:
    """Whether `events` has the trades of `others`, and displays their orders at the same prices."""
    here, there = (
        {e["id"]: Decimal(e["price"]) for e in each if e["event"] == "rest"}
        for each in (events, others)
    )
    displayed_alike = all(here.get(order) == price for order, price in there.items())
    return displayed_alike and _volume(others) <= _volume(events)
