"""Holding the reference to `spec.invariants` after every request."""

import json
from collections.abc import Sequence

from msgspec import Struct

from bookproof.reference_impl.drill import Drill
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.process import Process
from bookproof.reference_impl.ticks import band_at
from bookproof.reference_impl.trace import Outcome
from bookproof.spec import invariants
from bookproof.spec.clauses import edgx
from bookproof.spec.prices import parse_price
from bookproof.spec.wire import Wire

# After either of these, a price is no longer a whole number of buffers from its reference.
_UNEVEN_STEPS = frozenset(("off-tick", "later-buffer"))


class BrokenInvariant(AssertionError):
    """The reference broke an invariant on the last of `requests`."""

    def __init__(self, invariant: str, subject: str, requests: Sequence[Wire]) -> None:
        self.invariant, self.requests = invariant, list(requests)
        lines = "\n".join(map(json.dumps, requests))
        super().__init__(f"the reference broke `{invariant}` for {subject} after:\n{lines}")


class _Account(Struct):
    """An order as it was sent, and what has been reported of it since."""

    sign: int
    qty: int
    limit: int | None
    is_fok: bool
    # The contra-side NBBO on entry, for as long as that bounds the order.
    reference: int | None
    filled: int = 0


class Watch:
    def __init__(self, requests: Sequence[Wire]) -> None:
        self._requests = requests
        self._accounts: dict[str, _Account] = {}
        # For each drilling order: where it stood after the last request, and since when it drills.
        self._drills: dict[str, Drill] = {}
        self._began: dict[str, int] = {}
        self._reference: int | None = None

    def before(self, market: Market, request: Wire) -> None:
        self._reference = None
        # On EDGX a triggered stop may carry an order further within the step.
        is_protected = market.is_c2 or (market.is_edgx and not market.stops)
        if is_protected and "qty" in request and "series" in request and "bulk" not in request:
            book = market.books[request["series"]]
            self._reference = (book.offers if request["side"] == "buy" else book.bids).national

    def after(self, market: Market, request: Wire) -> None:
        entering = request["id"] if request["op"] == "order" else None
        if entering is not None:
            self._accounts[entering] = _Account(
                sign=1 if request["side"] == "buy" else -1,
                qty=request["qty"],
                limit=parse_price(request["price"]) if "price" in request else None,
                is_fok=request.get("tif") == "fok",
                reference=self._reference,
            )
        ended: dict[str, bool] = {}
        for outcome in market.trace.outcomes:
            if outcome.kind not in ("open", "adjust"):
                self._check_outcome(market, outcome, outcome.id == entering)
                ended[outcome.id] = outcome.kind in ("cancel", "reject")
        for order, was_cancelled in ended.items():
            self._check_quantity(market, order, was_cancelled)
        for book in (*market.books.values(), *market.strategies.values()):
            if book.bids.levels:
                holds = invariants.uncrossed(book.bids.best, book.offers.best)
                self._require(holds, "uncrossed", book.series.id)
        drilling = {t.id: t.process for t in market.live.values() if t.process is not None}
        self._began = {order: self._began.get(order, market.now) for order in drilling}
        for order, process in drilling.items():
            self._check_drill(market, order, process)
            if order in self._drills:
                self._check_progress(market, order, process)
        self._drills = {order: process.drill for order, process in drilling.items()}

    def _check_outcome(self, market: Market, outcome: Outcome, on_entry: bool) -> None:
        account, order = self._accounts[outcome.id], outcome.id
        account.filled += outcome.qty or 0
        if outcome.price is None:
            account.reference = None
            return
        holds = invariants.within_limit(account.sign, outcome.price, account.limit)
        self._require(holds, "within_limit", order)
        if _UNEVEN_STEPS.intersection(market.trace.readings) or not (on_entry or market.is_c2):
            account.reference = None
        if account.reference is not None:
            holds = invariants.within_buffers(
                account.sign,
                outcome.price,
                account.reference,
                band_at(market.config.buffer, account.reference),
                1 if on_entry else market.config.periods,
            )
            self._require(holds, "within_buffers", order)

    def _check_quantity(self, market: Market, order: str, was_cancelled: bool) -> None:
        account, ticket = self._accounts[order], market.live.get(order)
        left = 0 if ticket is None else ticket.left
        if was_cancelled:
            left = account.qty - account.filled
        holds = invariants.quantity_conserved(account.qty, account.filled, left)
        self._require(holds, "quantity_conserved", order)
        if account.is_fok:
            self._require(invariants.all_or_none(account.qty, account.filled), "all_or_none", order)

    def _check_drill(self, market: Market, order: str, process: Process) -> None:
        ticket, drill, config = market.live[order], process.drill, market.config
        sign = ticket.side.sign
        holds = invariants.short_of_limit(sign, drill.price, ticket.limit)
        self._require(holds, "short_of_limit", order)
        holds = invariants.period_is_running(market.now, process.due, config.period_ms)
        self._require(holds, "period_is_running", order)
        if market.is_c2:
            holds = invariants.within_period_cap(drill.period, config.periods)
            self._require(holds, "within_period_cap", order)
            began = self._began[order]
            holds = invariants.within_periods(began, process.due, config.period_ms, config.periods)
            self._require(holds, "within_periods", order)
        for outcome in market.trace.outcomes:
            if outcome.id == order and outcome.kind in ("fill", "rest"):
                price = ticket.flip * (outcome.price or 0)
                holds = invariants.within_drill_through_price(sign, price, drill.price)
                self._require(holds, "within_drill_through_price", order)

    def _check_progress(self, market: Market, order: str, process: Process) -> None:
        old, new, terms = self._drills[order], process.drill, process.terms
        sign = terms.side.sign
        holds = invariants.never_retreats(sign, old.price, new.price)
        self._require(holds, "never_retreats", order)
        followed_nbbo = any(each.by == edgx.BETTER_NBBO for each in market.trace.outcomes)
        if new.period == old.period + 1 and not followed_nbbo:
            looks_again = market.choices["later-buffer"] != "entry"
            buffer = band_at(terms.buffers, old.price) if looks_again else old.buffer
            tick = band_at(terms.ticks, old.price + sign * buffer)
            holds = invariants.one_buffer_to_the_tick(sign, old.price, new.price, buffer, tick)
            self._require(holds, "one_buffer_to_the_tick", order)

    def _require(self, holds: bool, invariant: str, subject: str) -> None:
        if not holds:
            raise BrokenInvariant(invariant, subject, self._requests)
