"""EDGX Rule 21.17(a)(4)(C)(vii) and (viii): the end of a session, and bulk messages."""

from bookproof.proofs.induction import arguments
from bookproof.proofs.induction.invariant import invariant
from bookproof.proofs.induction.scene import Scene
from bookproof.proofs.induction.simple_situations import (
    DRILLER,
    SECOND,
    any_away_market,
    drilling,
    until,
)
from bookproof.proofs.induction.step import take
from bookproof.proofs.theorem import Given, theorem
from bookproof.reference_impl.copies import Rules
from bookproof.spec.clauses import edgx as rule
from bookproof.spec.requests import Action, Advance, EndSession, Session, TimeInForce

BULK = "bulk"
_SESSIONS: tuple[Session, ...] = ("rth", "gth")
_LASTING: tuple[TimeInForce, ...] = ("day", "gtc", "gtd")


@theorem(
    rule.BULK_EXEMPT,
    claims=("it rests at its own price", "it is never moved", *arguments.INVARIANT),
    bound="one step meets 1 drilling order and 1 other; a buffer on the tick; one tick of 0.05",
)
def edgx_bulk_messages_are_never_repriced(rules: Rules, given: Given) -> None:
    """What a bulk message cannot trade rests at its own price, however far beyond the
    drill-through price that is. It joins no process, and neither the clock nor the NBBO moves
    it."""
    scene = Scene(rules, given, "edgx-2023", on_tick=True)
    event = given.choice("event", ("it enters", "time passes", "the away market moves"))
    process = drilling(scene, DRILLER) if given.flag("its side is drilling") else None
    request: Action
    if event == "it enters":
        scene.rest_contra(0, 1)
        request = scene.order(BULK, scene.side, scene.price(f"{BULK} limit"), bulk=True)
    else:
        scene.rest(BULK, scene.side, bulk=True)
        if event == "the away market moves":
            request = any_away_market(scene)
        elif process is None:
            request = Advance(given.integer("ms", least=0))
        else:
            request = until(scene, process.due)
    step = take(scene, request)
    arguments.invariant_is_kept(step, given.claim)
    bulk = step.fates[-1]
    if bulk.before is not None:
        given.claim("it is never moved", bulk.after is not None and arguments.stays(step, bulk))
    elif bulk.filled < bulk.order.qty:
        is_at_its_price = bulk.drills is None and bulk.prices("rest") == [bulk.order.price]
        given.claim("it rests at its own price", is_at_its_price)


@theorem(
    rule.GTH_END,
    rule.RTH_END_CANCELS_DAY,
    rule.RTH_END_QUEUES,
    claims=("nothing is displayed or timed", "a Day order is cancelled", "it queues as it was"),
    bound="up to 2 drilling orders, or 1 and an on-close order that may join it; one tick of 0.05",
)
def edgx_no_drilling_order_survives_a_session_in_the_book(rules: Rules, given: Given) -> None:
    """When a session ends, no order stays displayed and no period runs on. At the end of RTH a
    drilling Day order is cancelled. Any other queues as the market or limit order that it was."""
    scene = Scene(rules, given, "edgx-2023", on_tick=True)
    market = scene.market
    market.session = given.choice("session", _SESSIONS)
    company = given.choice("company", ("none", "a second drilling order", "an on-close order"))
    names = (DRILLER, SECOND) if company == "a second drilling order" else (DRILLER,)
    orders = [scene.any_order(name, scene.side, _LASTING, all_sessions=True) for name in names]
    scene.drill(*orders)
    given.assume(invariant(scene))
    if company == "an on-close order":
        scene.ladder.contra.away = scene.price("away contra")
        given.assume(scene.side.beyond(scene.price("away contra"), scene.price("driller price")))
        rules.engine.apply(market, scene.any_order("on close", scene.side, ("close",)))

    ends_rth = market.session == "rth"
    outcomes = rules.engine.apply(market, EndSession("gth" if ends_rth else "rth")).outcomes
    ladder = scene.ladder
    is_over = not (ladder.levels or market.timers) and ladder.process is None
    given.claim("nothing is displayed or timed", is_over)
    for order in orders:
        last = [each.kind for each in outcomes if each.id == order.id][-1:]
        if ends_rth and order.tif == "day":
            given.claim(
                "a Day order is cancelled", last == ["cancel"] and order.id not in market.live
            )
        else:
            ticket = ladder.book.queue.get(order.id)
            is_as_sent = ticket is not None and ticket.limit == order.price
            given.claim("it queues as it was", last == ["hold"] and is_as_sent)
