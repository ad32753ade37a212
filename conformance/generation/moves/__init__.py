"""The moves of the state machine, and the rulebooks and features that each needs."""

from collections.abc import Callable

from msgspec import Struct

from bookproof.conformance.generation.moves import (
    complex_orders,
    dac,
    debit_credit,
    drilling,
    market_checks,
    matching,
    opening,
    stops,
    waiting,
)
from bookproof.conformance.generation.walk import Walk
from bookproof.spec.rulebooks import Rulebook

_ALL = ("core", "c2", "edgx", "cboe")


class Move(Struct, frozen=True):
    make: Callable[[Walk], None]
    venues: tuple[str, ...] = _ALL
    needs: tuple[str, ...] = ()
    # Whether it leads only to what an amendment added, of which the former text says nothing.
    is_new: bool = False

    @property
    def name(self) -> str:
        return self.make.__name__


_C2, _EDGX, _CBOE = ("c2",), ("edgx",), ("cboe",)
MOVES = (
    Move(matching.trade_at_random),
    Move(matching.queue_and_hit),
    Move(matching.sweep),
    Move(stops.trigger_stops, needs=("stop",)),
    Move(stops.chain_stops, needs=("stop",)),
    Move(drilling.drill, _C2 + _EDGX),
    Move(drilling.disturb_a_drill, _C2 + _EDGX),
    Move(drilling.crowd_a_drill, _C2 + _EDGX),
    Move(drilling.better_the_nbbo, _EDGX, is_new=True),
    Move(drilling.drill_without_a_limit, _EDGX, ("market", "clock")),
    Move(drilling.stop_into_a_drill, _C2 + _EDGX, ("stop",)),
    Move(market_checks.meet_the_width, _EDGX, ("market",)),
    Move(market_checks.sell_with_no_bid, _EDGX, ("market",)),
    Move(market_checks.empty_the_other_side, _EDGX, ("market",)),
    Move(opening.halt_and_auction, _C2, ("opening",)),
    Move(opening.halt_and_open_late, _C2, ("opening",)),
    Move(opening.end_the_session, _EDGX, ("opening", "sessions")),
    Move(opening.end_the_session_in_a_drill, _EDGX, ("opening", "sessions"), is_new=True),
    Move(complex_orders.trade_complex_orders, _C2 + _CBOE, ("complex",)),
    Move(complex_orders.leg_in, _C2 + _CBOE, ("complex",)),
    Move(complex_orders.drill_a_strategy, _C2, ("complex",)),
    Move(complex_orders.step_back, _C2, ("complex", "away")),
    Move(debit_credit.price_at_the_buffer, _CBOE, ("complex",)),
    Move(debit_credit.sell_at_market, _CBOE, ("complex", "market")),
    Move(dac.execute_dac, _CBOE, ("dac",)),
    Move(dac.spoil_dac, _CBOE, ("dac",)),
    Move(dac.auction_dac_on_the_book, _CBOE, ("dac", "complex", "clock")),
)


def moves_for(rulebook: Rulebook, features: frozenset[str]) -> tuple[Move, ...]:
    return tuple(
        move
        for move in MOVES
        if rulebook.venue in move.venues
        and features.issuperset(move.needs)
        and not (move.is_new and rulebook.before)
    )


def play(walk: Walk, move: Move) -> None:
    """A class that is queuing usually opens first, but any move may be made while it queues."""
    if opening.is_queuing(walk) and walk.dice.chance(90):
        opening.open_somehow(walk)
    move.make(walk)


def finish(walk: Walk) -> None:
    """Bring out what the case has set in motion and not yet seen."""
    if walk.market.timers:
        waiting.wait(walk, periods=2)
    if walk.market.dac_executions:
        dac.close(walk)
