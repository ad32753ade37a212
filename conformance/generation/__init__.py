"""Cases made for one run by a Hypothesis state machine over the reference."""

from hypothesis import HealthCheck, Phase, settings
from hypothesis import seed as seeded
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from bookproof.conformance.case import Case
from bookproof.conformance.profile import Profile
from bookproof.spec.wire import Wire


def generate(rulebook: str, profile: Profile, seed: int, examples: int) -> list[Case]:
    made: list[list[Wire]] = []

    class Machine(RuleBasedStateMachine):
        def __init__(self) -> None:
            super().__init__()
            self.requests: list[Wire] = [
                {"op": "reset", "rulebook": rulebook, "series": [{"id": "A"}]}
            ]
            made.append(self.requests)

        @rule(side=st.sampled_from(["buy", "sell"]), qty=st.integers(1, 5), at=st.integers(0, 9))
        def order(self, side: str, qty: int, at: int) -> None:
            terms = {"series": "A", "side": side, "qty": qty, "price": f"1.{at}0"}
            self.requests.append({"op": "order", "id": f"o{len(self.requests)}", **terms})

    fixed = settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seeded(seed)(Machine), settings=fixed)  # type: ignore[no-untyped-call]
    return [
        Case(f"{rulebook}/generated/{seed}-{n}", "generated", requests)
        for n, requests in enumerate(made[:examples], 1)
    ]
