"""C2's halts, and the reopening that follows."""

from bookproof.conformance.solving.stage import Stage
from bookproof.conformance.solving.stories.drill import start_drilling
from bookproof.conformance.solving.stories.opening import narrow_market
from bookproof.conformance.solving.telling import Topic, both
from bookproof.spec.requests import Cancel, Halt, Open

TOPIC = Topic("halts", "c2-2020")


@TOPIC.story(cancel_on_halt=both(False, True), tif=("day", "gtc", "gtd"))
def halt_and_reopen(stage: Stage, cancel_on_halt: bool, tif: str) -> None:
    narrow_market(stage)
    stage.theirs(3, stage.price(), cancel_on_halt=cancel_on_halt, tif=tif)
    stage.send(Halt())
    stage.ours(2, stage.near(stage.price(), 1))
    stage.send(Open())


@TOPIC.story()
def place_is_kept_through_a_halt(stage: Stage) -> None:
    narrow_market(stage)
    stage.theirs(4, stage.price())
    stage.ours(1, stage.price())
    stage.send(Halt())
    stage.theirs(2, stage.price())
    stage.ours(stage.number(2, 4), stage.price())
    stage.send(Open())


@TOPIC.story(tif=("ioc", "fok"))
def requests_during_a_halt(stage: Stage, tif: str) -> None:
    withdrawn = stage.theirs(3, stage.price())
    stage.theirs(2, stage.price(1))
    stage.send(Halt())
    stage.ours(1, stage.price(), tif=tif)
    stage.send(Cancel(withdrawn))
    narrow_market(stage)
    stage.ours(2, stage.between(stage.price(), stage.price(1)))
    stage.send(Open())


@TOPIC.story()
def stop_waits_through_a_halt(stage: Stage) -> None:
    stage.theirs(3, stage.price(3))
    stage.ours(2, stage.price(3), stop=stage.price())
    stage.send(Halt())
    stage.away(stage.near(stage.price(), 1), stage.price(4))
    stage.send(Open())


@TOPIC.story()
def drilling_order_is_cancelled(stage: Stage) -> None:
    start_drilling(stage, cancel_on_halt=True)
    stage.wait(0, ms=stage.number(1, stage.config.period_ms))
    stage.send(Halt())
    stage.wait()
