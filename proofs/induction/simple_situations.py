"""The steps of the induction for simple orders: each is a state and the request that comes next.

`enters...` are the base case. No advance passes the end of a period: a longer one is a run of
such steps. Paths multiply, so the deepest books are kept apart from the widest choice of terms.
"""

from collections.abc import Callable
from functools import wraps
from typing import TypeAlias

from bookproof.proofs.induction.scene import Scene
from bookproof.proofs.induction.step import Situation
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.process import Process
from bookproof.spec.requests import Action, Advance, Away, Cancel, TimeInForce

NEW, DRILLER, SECOND, SETTLED, BYSTANDER = "new", "driller", "second", "settled", "bystander"
THREE_TIFS: tuple[TimeInForce, ...] = ("day", "ioc", "fok")
Move: TypeAlias = Callable[[Scene], Action]


def under(rulebook: str, *moves: Move, on_tick: bool = False) -> list[Situation]:
    def situation(move: Move) -> Situation:
        @wraps(move)
        def set_up(rules: Rules, given: Given) -> tuple[Scene, Action]:
            scene = Scene(rules, given, rulebook, on_tick)
            return scene, move(scene)

        return set_up

    return [situation(move) for move in moves]


def enters(scene: Scene) -> Action:
    _contra_here_or_away(scene)
    return scene.any_order(NEW, scene.side, THREE_TIFS)


def enters_for_longer(scene: Scene) -> Action:
    scene.rest_contra(1)
    return scene.any_order(NEW, scene.side, ("gtc", "gtd"))


def enters_a_deep_book(scene: Scene) -> Action:
    scene.rest_contra(2)
    return scene.any_order(NEW, scene.side, ("day", "fok"))


def time_passes(scene: Scene) -> Action:
    _contra_here_or_away(scene)
    return until(scene, drilling(scene, DRILLER).due)


def period_ends_at_a_deep_book(scene: Scene) -> Action:
    scene.rest_contra(2)
    return Advance(drilling(scene, DRILLER).due - scene.market.now)


def period_ends_beside_another(scene: Scene) -> Action:
    process = drilling(scene, DRILLER)
    scene.rest(BYSTANDER, scene.side)
    return Advance(process.due - scene.market.now)


def time_passes_for_two_timers(scene: Scene) -> Action:
    return until(scene, min(drilling(scene, DRILLER).due, drilling(scene, SECOND).due))


def period_ends_for_two(scene: Scene) -> Action:
    scene.rest_contra(0, 1)
    return Advance(drilling(scene, DRILLER, SECOND).due - scene.market.now)


def another_enters(scene: Scene) -> Action:
    scene.rest_contra(0, 1)
    drilling(scene, DRILLER)
    return scene.any_order(NEW, scene.side, THREE_TIFS)


def contra_arrives(scene: Scene) -> Action:
    drilling(scene, DRILLER)
    return scene.any_order(NEW, scene.contra, THREE_TIFS)


def contra_arrives_for_two(scene: Scene) -> Action:
    drilling(scene, DRILLER, SECOND)
    return scene.order(NEW, scene.contra, scene.price(f"{NEW} limit"), tif="ioc")


def away_market_moves(scene: Scene) -> Action:
    scene.rest_contra(0, 1)
    drilling(scene, DRILLER)
    return any_away_market(scene)


def away_market_moves_for_two(scene: Scene) -> Action:
    drilling(scene, DRILLER, SECOND)
    return any_away_market(scene)


def user_cancels(scene: Scene) -> Action:
    drilling(scene, DRILLER)
    return Cancel(DRILLER)


def user_cancels_one_of_two(scene: Scene) -> Action:
    drilling(scene, DRILLER, SECOND)
    return Cancel(scene.given.choice("cancelled", (DRILLER, SECOND)))


def any_time_passes_after_the_process(scene: Scene) -> Action:
    scene.rest_contra(0, 1)
    scene.quote_away()
    settled(scene)
    return Advance(scene.given.integer("ms", least=0))


def away_market_moves_after_the_process(scene: Scene) -> Action:
    settled(scene)
    return any_away_market(scene)


def _contra_here_or_away(scene: Scene) -> None:
    scene.rest_contra(0, 1)
    if not (scene.is_off_tick and scene.ladder.contra.levels):
        scene.quote_away()


def drilling(scene: Scene, *names: str) -> Process:
    return scene.drill(*(scene.any_order(name, scene.side) for name in names))


def settled(scene: Scene, complex_only: bool = False) -> None:
    """An order whose process is over: it is at its limit, has stepped back, or is a market order
    at the end of the range of prices."""
    order = scene.any_order(SETTLED, scene.side, complex_only=complex_only)
    scene.display(order, scene.price(f"{SETTLED} price"))


def until(scene: Scene, due: int) -> Advance:
    """Any time up to `due`."""
    return Advance(scene.given.integer("ms", 0, due - scene.market.now))


def any_away_market(scene: Scene) -> Away:
    return Away("A", scene.price_or_none("new away bid"), scene.price_or_none("new away offer"))
