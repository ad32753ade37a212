"""The steps of the induction. Each sets up any state that meets the invariant, and returns the
request to apply to it. `enters` is the base case; in the others, `DRILLER` is drilling."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from bookproof.proofs.induction.complex_scene import ComplexScene
from bookproof.proofs.induction.invariant import assume_invariant
from bookproof.proofs.induction.scene import Scene
from bookproof.reference_impl.process import Process
from bookproof.spec.requests import Action, Advance, Cancel, Order, TimeInForce

NEW, DRILLER, SECOND = "new", "driller", "second driller"
Step: TypeAlias = Callable[[Scene], Action]
# The rules treat GTC and GTD as Day within a session, but for a market order on EDGX.
_TIFS: tuple[TimeInForce, ...] = ("day", "ioc", "fok")


def any_of_steps(scene: Scene, steps: Sequence[Step]) -> Action:
    return scene.given.choice("step", steps)(scene)


def enters(scene: Scene) -> Order:
    """An order arrives on a side where none is drilling."""
    scene.face(_depth(scene))
    return scene.any_order(NEW, scene.side, _TIFS)


def time_passes(scene: Scene) -> Advance:
    """Any time up to the end of the period. A longer advance is a run of such steps."""
    scene.face(_depth(scene))
    process = drilling(scene)
    return Advance(scene.given.integer("ms", 0, process.due - scene.market.now))


def period_ends(scene: Scene) -> Advance:
    scene.face(_depth(scene))
    return Advance(drilling(scene).due - scene.market.now)


def another_enters(scene: Scene) -> Order:
    scene.rest_contra(scene.given.choice("contra orders", (0, 1)))
    drilling(scene, most=1)
    return scene.any_order(NEW, scene.side, _TIFS)


def contra_arrives(scene: Scene) -> Order:
    drilling(scene)
    return scene.any_order(NEW, scene.contra, _TIFS)


def market_moves(scene: Scene) -> Action:
    if isinstance(scene, ComplexScene):
        scene.face_elsewhere()
    else:
        scene.rest_contra(scene.given.choice("contra orders", (0, 1)))
    drilling(scene)
    return scene.market_moves()


def user_cancels(scene: Scene) -> Cancel:
    drilling(scene)
    return Cancel(DRILLER)


LATER_STEPS = (time_passes, another_enters, contra_arrives, market_moves, user_cancels)
EVERY_STEP = (enters, *LATER_STEPS)


def drilling(scene: Scene, most: int = 2, **terms: Any) -> Process:
    """Finish the state with a drill-through: of one order, or on EDGX of up to `most`."""
    count = scene.given.choice("drilling orders", range(1, most + 1)) if scene.market.is_edgx else 1
    names = (DRILLER, SECOND)[:count]
    orders = [scene.order(n, scene.side, scene.limit_or_market(n), **terms) for n in names]
    process = scene.drill(*orders)
    assume_invariant(scene)
    return process


def _depth(scene: Scene) -> int:
    return 1 if isinstance(scene, ComplexScene) else 2
