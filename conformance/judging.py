"""Judging an engine's replies to one script."""

from collections.abc import Sequence

import msgspec
from msgspec import Struct

from bookproof.conformance.case import Case, Origin
from bookproof.conformance.ledger import Difference, Ledger
from bookproof.conformance.oracle import Script, Step, prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.result import Trouble
from bookproof.spec.replies import Reply
from bookproof.spec.wire import Wire


class Mismatch(Struct):
    """A case up to its first step that differs, which is the last one here."""

    case: Case
    steps: list[Step]
    actual: list[list[Wire]]
    differences: list[Difference]

    @property
    def requests(self) -> list[Wire]:
        return [step.request for step in self.steps]


class Judgement(Struct):
    case: str
    origin: Origin
    # Requests judged, and the clauses that decided, or were weighed in, those that passed.
    steps: int = 0
    decided: set[str] = set()
    weighed: set[str] = set()
    # At most one of these three ends the case early.
    mismatch: Mismatch | None = None
    trouble: Trouble | None = None
    unsupported: str | None = None
    # The clauses that would have decided the step that met trouble, or was unsupported.
    unanswered: set[str] = set()


def events_in(reply: Reply) -> list[Wire]:
    events: list[Wire] = msgspec.to_builtins(reply.events or [])
    return events


def judge(script: Script, replies: Sequence[Reply], profile: Profile) -> Judgement:
    """There may be fewer replies than steps, if the engine died."""
    actual = [events_in(reply) for reply in replies]
    if any(step.free_leg_prices for step in script.steps):
        script = prepare(script.case, profile, actual)
    judgement = Judgement(script.case.id, script.case.origin)
    ledger, settled = Ledger(), 0
    for index, (step, reply) in enumerate(zip(script.steps, replies, strict=False)):
        if reply.events is None or reply.error is not None or reply.unsupported is not None:
            return _unanswered(judgement, step, reply)
        if actual[index] != step.events:
            if (stranger := _unknown_order(script.steps[: index + 1], actual[index])) is not None:
                diagnosis = f"the engine reported on {stranger!r}, which this case never sent"
                return with_trouble(judgement, step, diagnosis)
            for earlier in script.steps[settled:index]:
                ledger.note_request(earlier.request)
                ledger.settle(earlier.events)
            ledger.note_request(step.request)
            if differences := ledger.differences(step.events, actual[index]):
                end = index + 1
                judgement.steps += 1
                judgement.mismatch = Mismatch(
                    script.case, script.steps[:end], actual[:end], differences
                )
                break
            ledger.settle(step.events)
            settled = index + 1
        judgement.steps += 1
        judgement.decided.update([clause for clause, _ in step.decided])
        if step.weighed:
            judgement.weighed.update([clause for clause, _ in step.weighed])
    return judgement


def with_trouble(judgement: Judgement, step: Step, diagnosis: str, tail: str = "") -> Judgement:
    judgement.unanswered = {clause for clause, _ in step.decided}
    judgement.trouble = Trouble(
        case=judgement.case, diagnosis=diagnosis, stderr_tail=tail, request=step.request
    )
    return judgement


def _unanswered(judgement: Judgement, step: Step, reply: Reply) -> Judgement:
    if reply.error is not None or reply.unsupported is None:
        text = (reply.error or "")[:500]
        return with_trouble(judgement, step, f"the engine answered `error`: {text}")
    judgement.unanswered = {clause for clause, _ in step.decided}
    judgement.unsupported = reply.unsupported[:200]
    return judgement


def _unknown_order(steps: Sequence[Step], events: Sequence[Wire]) -> str | None:
    sent = {step.request.get("id") for step in steps}
    named = (event["id"] for event in events if event["event"] != "open")
    return next((order[:80] for order in named if order not in sent), None)
