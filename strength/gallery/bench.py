"""Certifying many engines that are all close to the reference, without doing the same work twice.

The cases are generated and prepared once. Each engine runs them, and wherever it replies word for
word as the reference did, that judgement stands. All else is as in `certify`: the probing, the
judging of any other reply, the blame, the shrinking and the verdict.
"""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cache

import msgspec
from msgspec import Struct

from bookproof.adapters.connection import Engine
from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.case import Case
from bookproof.conformance.judging import Judgement, judge
from bookproof.conformance.options import Options
from bookproof.conformance.oracle import Script, prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.result import Result
from bookproof.conformance.runner import certify_judged, plan
from bookproof.conformance.session import Session
from bookproof.conformance.suite import suite_for
from bookproof.conformance.workload import draws
from bookproof.spec.readings import DEFAULT_CHOICES
from bookproof.spec.replies import Reply
from bookproof.spec.rulebooks import CURRENT
from bookproof.spec.wire import Wire

ALL_RULEBOOKS = tuple(rulebook.id for rulebook in CURRENT)
_FIRST_CHOICES = Profile()


class _Rehearsal(Struct):
    """One case as the reference ran it."""

    script: Script
    readings: set[str]
    replies: list[Wire]
    judgement: Judgement

    def holds_for(self, profile: Profile) -> bool:
        """Whether an engine with this profile is put to the same script."""
        # A script that is cut short does not say what the step after it leaned on.
        leaned = self.readings if self.script.cut is None else DEFAULT_CHOICES
        return profile.features == _FIRST_CHOICES.features and all(
            name not in profile.undetermined
            and profile.choices.get(name, DEFAULT_CHOICES[name]) == DEFAULT_CHOICES[name]
            for name in leaned
        )


class Bench:
    def __init__(self, rulebooks: Sequence[str], seed: int, examples: int) -> None:
        self._rulebooks, self._seed, self._examples = rulebooks, seed, examples
        made = (draw.cases(_FIRST_CHOICES) for draw in draws(rulebooks, seed, examples))
        cases = [*suite_for(rulebooks), *(case for batch in made for case in batch)]
        reference = ReferenceEngine()
        self._rehearsals = [_rehearse(case, reference) for case in cases]

    def certify(
        self, make: Callable[[], Engine], may_differ: Callable[[Script], bool] = lambda _: True
    ) -> Result:
        """Where `may_differ` is false, the engine is taken to reply as the reference did."""
        options = Options(
            engine=make, rulebooks=self._rulebooks, seed=self._seed, examples=self._examples
        )
        engine, judged, unlike = make(), [], []
        with closing(Session(options.connect)) as session:
            profile = plan(session, options, self._rulebooks)[0].profile
            for each in self._rehearsals:
                if not may_differ(each.script):
                    judged.append(each.judgement)
                elif not each.holds_for(profile):
                    unlike.append(prepare(each.script.case, profile))
                elif _repeats(engine, each):
                    judged.append(each.judgement)
                else:
                    unlike.append(each.script)
            judged += session.run(unlike, profile)
        return certify_judged(options, judged, filters=(), missing=0)


@cache
def bench(rulebooks: tuple[str, ...], seed: int, examples: int) -> Bench:
    return Bench(rulebooks, seed, examples)


def _rehearse(case: Case, reference: Engine) -> _Rehearsal:
    script = prepare(case, _FIRST_CHOICES)
    replies = [reference.handle(request) for request in script.requests]
    heard = msgspec.convert([{"seq": 0, **reply} for reply in replies], list[Reply])
    readings = {reading for step in script.steps for reading in step.readings}
    judged = judge(script, heard if len(heard) > 1 else [], _FIRST_CHOICES)
    return _Rehearsal(script, readings, replies, judged)


def _repeats(engine: Engine, rehearsal: _Rehearsal) -> bool:
    steps = zip(rehearsal.script.steps, rehearsal.replies, strict=True)
    try:
        return all(engine.handle(step.request) == reply for step, reply in steps)
    except Exception:
        # The session will meet it again, and report it.
        return False
