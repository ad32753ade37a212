"""One case as it grows, with the reference following it."""

from bookproof.conformance.generation.dice import Dice
from bookproof.conformance.generation.setups import HOME_PRICES, draw_reset, usable_features
from bookproof.conformance.generation.watch import Watch
from bookproof.conformance.oracle import Oracle
from bookproof.conformance.profile import Profile
from bookproof.reference_impl.market import Market
from bookproof.spec.prices import format_price
from bookproof.spec.rulebooks import Rulebook
from bookproof.spec.wire import Wire


class Walk:
    """A request that may not be judged is taken back, and that replaces `market` and all that it
    holds. So a move keeps ids and prices from one request to the next, never tickets or books."""

    def __init__(self, rulebook: Rulebook, profile: Profile, dice: Dice) -> None:
        self.rulebook, self.dice, self._profile = rulebook, dice, profile
        self.features = usable_features(rulebook, profile)
        self.home = dice.pick(*HOME_PRICES)
        self.requests = [draw_reset(rulebook, profile, dice, self.home)]
        self.orders: list[str] = []
        self._oracle = Oracle(self.requests[0], profile)
        self._watch = Watch(self.requests)
        self.config = self.market.config

    @property
    def market(self) -> Market:
        return self._oracle.market

    def may(self, feature: str, percent: int) -> bool:
        """Whether to use a feature this time."""
        return feature in self.features and self.dice.chance(percent)

    def send(self, op: str, **fields: object) -> bool:
        """Whether the request became part of the case."""
        if self._oracle.first.beyond is not None:
            return False
        request = {"op": op, **fields}
        self._watch.before(self.market, request)
        step = self._oracle.step(request)
        if step.beyond is not None:
            self._take_back()
            return False
        self.requests.append(request)
        self._watch.after(self.market, request)
        return True

    def order(self, sign: int, qty: int, price: int | None, terms: Wire) -> str | None:
        """The order's id, if it became part of the case. Terms that are unset are left out."""
        name = f"{'b' if sign > 0 else 's'}{len(self.orders) + 1}"
        fields: Wire = {"id": name, "side": side_name(sign), "qty": qty}
        if price is not None:
            fields["price"] = format_price(price)
        if self.market.session == "gth" and "all_sessions" not in terms:
            fields["all_sessions"] = True
        fields.update((key, value) for key, value in terms.items() if value not in (None, False))
        if not self.send("order", **fields):
            return None
        self.orders.append(name)
        return name

    def cancel(self, *orders: str | None) -> None:
        for order in orders:
            if order is not None:
                self.send("cancel", id=order)

    def _take_back(self) -> None:
        self._oracle = Oracle(self.requests[0], self._profile)
        for request in self.requests[1:]:
            self._oracle.step(request)


def side_name(sign: int) -> str:
    return "buy" if sign > 0 else "sell"
