"""Putting one saved case to an engine, step by step."""

from collections.abc import Iterator, Sequence

from msgspec import Struct, structs

from bookproof.conformance.blame import suspects
from bookproof.conformance.case import Case
from bookproof.conformance.judging import Judgement
from bookproof.conformance.oracle import Script, prepare
from bookproof.conformance.probing import Survey
from bookproof.conformance.session import Session
from bookproof.conformance.suite import suite_for
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.replies import Reply
from bookproof.spec.rulebooks import rulebook_named


class Replay(Struct):
    script: Script
    replies: list[Reply]
    judgement: Judgement

    @property
    def clause(self) -> str | None:
        """The clause that the case was saved for if it still fits, or else the likeliest."""
        if self.judgement.mismatch is None:
            return None
        ties = suspects(self.judgement.mismatch)
        saved = [clause for clause in self.script.case.clauses if clause in ties]
        return saved[0] if saved else max(reversed(ties), key=ties.__getitem__)


def replay(cases: Sequence[Case], session: Session) -> Iterator[Replay]:
    """The engine is held to its own readings, and to a case's where its own cannot be found."""
    rulebooks = list(dict.fromkeys(rulebook_named(case.rulebook).id for case in cases))
    pinned = {} if session.reach.configurable else cases[0].requests[0].get("config", {})
    found = Survey(session, rulebooks, suite_for(rulebooks), pinned).profile
    for case in cases:
        stand_ins = {name: case.readings[name] for name in found.undetermined & set(case.readings)}
        choices = {**found.choices, **stand_ins}
        profile = structs.replace(found, choices=choices, undetermined=frozenset())
        try:
            script = prepare(case, profile)
        except (BadInput, Unsupported) as error:
            raise BadInput(f"the case {case.id!r} makes no sense: {error}") from None
        if script.steps:
            yield Replay(script, *session.attempt(script, profile))
        else:
            yield Replay(script, [], Judgement(case.id, case.origin))
