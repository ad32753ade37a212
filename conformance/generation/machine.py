"""The state machine. Each rule is one move of a few requests.

Hypothesis picks the moves, and leaves some out of each case so that the others meet more often.
A move takes its prices and sizes from the reference's state and the case's dice: a Hypothesis draw
for each of them would cost many times what the engine does.
"""

from collections.abc import Callable
from functools import cache

from hypothesis import HealthCheck, Phase, Verbosity, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from bookproof.conformance.generation.backend import seeded_backend
from bookproof.conformance.generation.dice import Dice
from bookproof.conformance.generation.moves import Move, finish, moves_for, play
from bookproof.conformance.generation.setups import usable_features
from bookproof.conformance.generation.walk import Walk
from bookproof.conformance.profile import Profile
from bookproof.spec.rulebooks import Rulebook

_MOVES_A_CASE = 9


class _Machine(RuleBasedStateMachine):
    def __init__(self, begin: Callable[[Dice], Walk]) -> None:
        super().__init__()
        self._begin = begin

    @initialize(seed=st.integers(0, 2**64))
    def reset(self, seed: int) -> None:
        self.walk = self._begin(Dice(seed))


def run_machine(rulebook: Rulebook, profile: Profile, seed: int, examples: int) -> list[Walk]:
    machine = _machine_with(moves_for(rulebook, usable_features(rulebook, profile)))
    walks: list[Walk] = []

    def begin(dice: Dice) -> Walk:
        walks.append(Walk(rulebook, profile, dice))
        return walks[-1]

    def new_machine() -> _Machine:
        return machine(begin)

    # Hypothesis always begins with its simplest case, which is the same for every seed.
    with seeded_backend(f"{rulebook.id}/{seed}") as backend:
        run_state_machine_as_test(new_machine, settings=_settings(backend, examples + 1))  # type: ignore[arg-type]
    kept = walks[1 : examples + 1]
    for walk in kept:
        finish(walk)
    return kept


def _settings(backend: str, examples: int) -> settings:
    """Nothing is left to a profile that the user or a CI host may have loaded. A failing engine's
    case is shrunk later, by the kit."""
    return settings(
        backend=backend,
        max_examples=examples,
        stateful_step_count=1 + _MOVES_A_CASE,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )


@cache
def _machine_with(moves: tuple[Move, ...]) -> type[_Machine]:
    rules = {move.name: _rule_for(move) for move in moves}
    return type("Exchange", (_Machine,), rules)


def _rule_for(move: Move) -> object:
    def step(self: _Machine) -> None:
        play(self.walk, move)

    step.__name__ = move.name
    return rule()(step)
