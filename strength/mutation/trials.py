"""One case put to one copy of the rules, and judged as a vendor's engine is judged."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Literal, TypeAlias

from msgspec import Struct

from bookproof.adapters.reference import event_of
from bookproof.conformance.case import Case
from bookproof.conformance.judging import judge
from bookproof.conformance.oracle import Script, Step, prepare
from bookproof.conformance.profile import Profile
from bookproof.reference_impl.copies import Rules
from bookproof.reference_impl.trace import Outcome
from bookproof.spec.readings import DEFAULT_CHOICES, READINGS, Choices
from bookproof.spec.replies import Reply
from bookproof.spec.requests import Action, Advance, Hello, Reset
from bookproof.spec.rulebooks import FEATURES
from bookproof.spec.wire import from_wire, parse_request
from bookproof.strength.mutation.loading import METER, Endless

# Far more turns of a loop than a right engine needs, however slowly it goes through the periods.
_TURNS_A_CASE, _TURNS_A_PERIOD = 10_000, 50
_SEEN = attrgetter("kind", "id", "price", "qty", "prices")

How: TypeAlias = Literal["wrong", "crashed", "endless"]


class Kill(Struct, frozen=True):
    case: str
    # The choices that were declared, other than the defaults.
    readings: dict[str, str]
    how: How
    # The clauses that decided the step that failed.
    clauses: tuple[str, ...]


class Trial:
    """A case as it is put to an engine that declares `choices`, and otherwise the defaults."""

    def __init__(self, case: Case, choices: Choices) -> None:
        declared = {name: each for name, each in choices.items() if each != DEFAULT_CHOICES[name]}
        # An engine with such a feature would not be allowed the choice.
        features = frozenset(FEATURES).difference(READINGS[name].settled_by for name in declared)
        self.profile = Profile(features, declared)
        self.script: Script = prepare(case, self.profile)
        self._choices = self.profile.all_choices
        self._actions: list[Action] = []
        for request in map(parse_request, self.script.requests):
            if isinstance(request, Reset):
                self._reset = request
            elif not isinstance(request, Hello):
                self._actions.append(request)
        self._turns = _TURNS_A_CASE
        for action in self._actions:
            if isinstance(action, Advance):
                self._turns += _TURNS_A_PERIOD * (action.ms // self._reset.config.period_ms)
        # The last answers that passed. The same again need no judging.
        self._passed: object = None

    def put_to(self, rules: Rules) -> Kill | None:
        answers: list[list[Outcome]] = []
        METER.turns_left = self._turns
        try:
            engine = rules.engine
            market = engine.start(self._reset, self._choices)
            answers.append([])
            for action in self._actions:
                answers.append(engine.apply(market, action).outcomes)
        except Exception as error:
            how: How = "endless" if isinstance(error, Endless) else "crashed"
            return self._judged(answers) or self._kill(how, self.script.steps[len(answers)])
        seen = [list(map(_SEEN, outcomes)) for outcomes in answers]
        if seen == self._passed:
            return None
        kill = self._judged(answers)
        if kill is None and self._passed is None:
            self._passed = seen
        return kill

    def _judged(self, answers: Sequence[Sequence[Outcome]]) -> Kill | None:
        replies: list[Reply] = []
        for seq, outcomes in enumerate(answers):
            try:
                events = list(map(event_of, outcomes))
                replies.append(from_wire({"seq": seq, "events": events}, Reply))
            except Exception as error:
                replies.append(Reply(seq, error=repr(error)))
        judgement = judge(self.script, replies, self.profile)
        if judgement.mismatch is not None:
            return self._kill("wrong", judgement.mismatch.steps[-1])
        if judgement.trouble is not None:
            return self._kill("crashed", self.script.steps[judgement.steps])
        return None

    def _kill(self, how: How, step: Step) -> Kill:
        clauses = tuple(sorted({clause for clause, _ in step.decided}))
        return Kill(self.script.case.id, self.profile.choices, how, clauses)


def trials_of(case: Case) -> Iterator[Trial]:
    """Under the default readings, its own, and each other choice of a reading that it meets."""
    usual = Trial(case, {})
    met = sorted({name for step in usual.script.steps for name in step.readings})
    others = [{name: choice} for name in met for choice in list(READINGS[name].choices)[1:]]
    own = {name: each for name, each in case.readings.items() if each != DEFAULT_CHOICES[name]}
    if own and own not in others:
        others.append(own)
    trials = (usual, *(Trial(case, choices) for choices in others))
    return (trial for trial in trials if len(trial.script.steps) > 1)
