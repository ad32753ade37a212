"""The steps of the induction for complex orders on C2."""

from collections.abc import Callable
from functools import wraps
from typing import TypeAlias

from bookproof.proofs.induction.complex_scene import ComplexScene
from bookproof.proofs.induction.simple_situations import (
    BYSTANDER,
    DRILLER,
    NEW,
    THREE_TIFS,
    drilling,
    settled,
    until,
)
from bookproof.proofs.induction.step import Situation
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.copies import Rules
from bookproof.spec.requests import Action, Advance, Away, Cancel

Move: TypeAlias = Callable[[ComplexScene], Action]


def on_c2(*moves: Move, on_tick: bool = False, user_buffers: bool = False) -> list[Situation]:
    def situation(move: Move) -> Situation:
        @wraps(move)
        def set_up(rules: Rules, given: Given) -> tuple[ComplexScene, Action]:
            has_own = user_buffers and given.flag("the buffer is the user's")
            scene = ComplexScene(rules, given, on_tick, has_own)
            return scene, move(scene)

        return set_up

    return [situation(move) for move in moves]


def enters(scene: ComplexScene) -> Action:
    """The SNBBO is made of away prices."""
    scene.rest_contra(0, 1)
    scene.quote_away()
    return scene.any_order(NEW, scene.side, THREE_TIFS)


def enters_with_no_snbbo(scene: ComplexScene) -> Action:
    scene.rest_contra(0, 1)
    return scene.any_order(NEW, scene.side, THREE_TIFS)


def enters_and_may_leg(scene: ComplexScene) -> Action:
    scene.rest_in_legs(1, 1)
    return scene.any_order(NEW, scene.side, THREE_TIFS)


def enters_and_may_leg_twice(scene: ComplexScene) -> Action:
    scene.rest_in_legs(2, 1)
    return scene.order(NEW, scene.side, scene.price(f"{NEW} limit"))


def enters_and_may_not_leg(scene: ComplexScene) -> Action:
    scene.rest_in_legs(1, 1)
    return scene.any_order(NEW, scene.side, ("day", "gtc", "gtd"), complex_only=True)


def starts_a_coa(scene: ComplexScene) -> Action:
    scene.quote_away()
    return scene.any_order(NEW, scene.side, ("day", "ioc"), route="coa")


def time_passes_in_a_coa(scene: ComplexScene) -> Action:
    scene.rest_contra(0, 1)
    order = scene.any_order(DRILLER, scene.side, ("day", "ioc"), route="coa")
    return until(scene, scene.auction(order).due)


def coa_ends_and_it_may_leg(scene: ComplexScene) -> Action:
    scene.rest_in_legs(1, 1)
    auction = scene.auction(scene.any_order(DRILLER, scene.side, route="coa"))
    return Advance(auction.due - scene.market.now)


def time_passes(scene: ComplexScene) -> Action:
    scene.rest_contra(0, 1)
    return until(scene, drilling(scene, DRILLER).due)


def period_ends_and_it_may_leg(scene: ComplexScene) -> Action:
    scene.rest_in_legs(1, 1)
    return Advance(_drilling_with_any_terms(scene) - scene.market.now)


def period_ends_beside_another(scene: ComplexScene) -> Action:
    process = drilling(scene, DRILLER)
    scene.rest(BYSTANDER, scene.side)
    return Advance(process.due - scene.market.now)


def another_enters(scene: ComplexScene) -> Action:
    scene.quote_away()
    drilling(scene, DRILLER)
    return scene.any_order(NEW, scene.side)


def contra_arrives(scene: ComplexScene) -> Action:
    drilling(scene, DRILLER)
    return scene.any_order(NEW, scene.contra, THREE_TIFS)


def sbbo_moves(scene: ComplexScene) -> Action:
    request = _new_leg_order(scene)
    _drilling_with_any_terms(scene)
    return request


def away_market_moves(scene: ComplexScene) -> Action:
    scene.quote_away()
    drilling(scene, DRILLER)
    bid, offer = scene.leg_price("new away bid"), scene.leg_price("new away offer")
    return Away(scene.given.choice("moving leg", scene.series), bid, offer)


def user_cancels(scene: ComplexScene) -> Action:
    drilling(scene, DRILLER)
    return Cancel(DRILLER)


def any_time_passes_after_the_process(scene: ComplexScene) -> Action:
    scene.rest_in_legs(1, 1)
    settled(scene, scene.given.flag("complex_only"))
    return Advance(scene.given.integer("ms", least=0))


def sbbo_moves_after_the_process(scene: ComplexScene) -> Action:
    request = _new_leg_order(scene)
    settled(scene, scene.given.flag("complex_only"))
    return request


def _drilling_with_any_terms(scene: ComplexScene) -> int:
    """When its period ends."""
    order = scene.any_order(DRILLER, scene.side, complex_only=scene.given.flag("complex_only"))
    return scene.drill(order).due


def _new_leg_order(scene: ComplexScene) -> Action:
    """An order for one leg completes the SBBO."""
    moving = scene.given.choice("moving leg", (0, 1))
    scene.rest_in_legs(moving, 1 - moving)
    return scene.leg_order(NEW, scene.legs(scene.ladder.contra)[moving])
