"""One request, applied by the real engine to any state that meets the invariant, and what it did
to each order."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from msgspec import Struct

from bookproof.proofs.induction.invariant import auction_of, invariant
from bookproof.proofs.induction.scene import Origin, Scene
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.book import Ladder, Ticket
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.market import Market
from bookproof.reference_impl.trace import Outcome
from bookproof.spec.requests import Action, Cancel, Order

# Sets up a state and says what request comes next.
Situation: TypeAlias = Callable[[Rules, Given], tuple[Scene, Action]]


class Timer(Struct, frozen=True):
    """The drill-through price, the number of the period, and when that period or the COA ends."""

    price: int
    period: int
    due: int


class Standing(Struct, frozen=True):
    left: int
    # None unless it is displayed.
    price: int | None
    drilling: Timer | None
    in_coa: Timer | None


class Fate(Struct, frozen=True):
    """`before` is None for an order that arrives, and `after` for one that is gone."""

    order: Order
    ladder: Ladder
    before: Standing | None
    after: Standing | None
    events: list[Outcome]

    @property
    def sign(self) -> int:
        return self.ladder.side.sign

    @property
    def available(self) -> int:
        return self.order.qty if self.before is None else self.before.left

    @property
    def filled(self) -> int:
        return sum(each.qty for each in self.events if each.qty is not None)

    @property
    def was_cancelled(self) -> bool:
        return any(each.kind in ("cancel", "reject") for each in self.events)

    @property
    def drilled(self) -> Timer | None:
        return None if self.before is None else self.before.drilling

    @property
    def drills(self) -> Timer | None:
        return None if self.after is None else self.after.drilling

    @property
    def shown_at(self) -> int | None:
        return None if self.after is None else self.after.price

    def prices(self, *kinds: str) -> list[int]:
        return [e.price for e in self.events if e.kind in kinds and e.price is not None]


class Step(Struct, frozen=True):
    """`scene` holds the state after the request."""

    scene: Scene
    request: Action
    fates: list[Fate]
    outcomes: list[Outcome]

    def period_ended(self, fate: Fate) -> bool:
        return fate.drilled is not None and bool(fate.drilled.due <= self.scene.market.now)

    def was_last_period(self, fate: Fate) -> bool:
        periods = self.scene.periods_of(fate.order)
        return fate.drilled is not None and bool(fate.drilled.period == periods)

    def enters_book(self, fate: Fate) -> bool:
        """It arrives with no COA, or its COA ends."""
        if fate.before is None:
            return fate.order.route != "coa"
        coa = fate.before.in_coa
        return coa is not None and bool(coa.due <= self.scene.market.now)

    def finds_a_shared_process(self, fate: Fate) -> bool:
        """On EDGX, others on its side were drilling when it came."""
        others = (f for f in self.fates if f is not fate and f.ladder is fate.ladder)
        return self.scene.market.is_edgx and any(other.drilled for other in others)

    def user_cancelled(self, fate: Fate) -> bool:
        return self.request == Cancel(fate.order.id)

    def drill_through_price(self, fate: Fate) -> int | None:
        """One buffer beyond the NBBO on entry, and one more when a period ends. This leaves out
        a better NBBO on EDGX, and an order that joins a process there."""
        if fate.before is None:
            reference = self.scene.origins[fate.order.id].reference
            return None if reference is None else reference + fate.sign * self.scene.stride
        timer = fate.before.drilling or fate.before.in_coa
        if timer is None:
            return None
        moves = self.period_ended(fate) and not self.was_last_period(fate)
        return timer.price + fate.sign * self.scene.stride if moves else timer.price

    def rival_prices(self, fate: Fate) -> list[int]:
        """On EDGX, what others who are not drilling show on the order's side, here and away."""
        if not self.scene.market.is_edgx:
            return []
        rivals = (f for f in self.fates if f is not fate and f.ladder is fate.ladder)
        prices = [f.shown_at for f in rivals if f.drilled is None and f.drills is None]
        return [price for price in (*prices, fate.ladder.away) if price is not None]


def any_step(situations: Sequence[Situation]) -> Callable[[Rules, Given], Step]:
    def setting(rules: Rules, given: Given) -> Step:
        return take(*given.choice("situation", situations)(rules, given))

    return setting


def take(scene: Scene, request: Action) -> Step:
    scene.given.assume(invariant(scene))
    return observe(scene, request)


def observe(scene: Scene, request: Action) -> Step:
    """Apply the request to the state as it is, assuming nothing."""
    market = scene.market
    known = [(t.order, t.ladder, _standing(market, t)) for t in market.live.values()]
    if isinstance(request, Order):
        known.append((request, _arrives(scene, request), None))
    outcomes: list[Outcome] = scene.rules.engine.apply(market, request).outcomes
    fates = []
    for order, ladder, before in known:
        after = _standing(market, market.live.get(order.id))
        events = [each for each in outcomes if each.id == order.id]
        fates.append(Fate(order, ladder, before, after, events))
    return Step(scene, request, fates, outcomes)


def _arrives(scene: Scene, order: Order) -> Ladder:
    market = scene.market
    book = scene.ladder.book if order.series is None else market.books[order.series]
    ladder = book.bids if order.side == "buy" else book.offers
    wait = market.config.coa_ms if order.route == "coa" else 0
    scene.origins[order.id] = Origin(scene.national(ladder.contra), market.now + wait)
    return ladder


def _standing(market: Market, ticket: Ticket | None) -> Standing | None:
    if ticket is None:
        return None
    drilling = in_coa = None
    if (process := ticket.process) is not None:
        drilling = Timer(process.drill.price, process.drill.period, process.due)
    if (auction := auction_of(market, ticket)) is not None and auction.process is not None:
        in_coa = Timer(auction.process.drill.price, auction.process.drill.period, auction.due)
    price = None if ticket.level is None else ticket.level.price
    return Standing(ticket.left, price, drilling, in_coa)
