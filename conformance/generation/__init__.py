"""Cases made for one run by a Hypothesis state machine that steers by the reference's state."""

from bookproof.conformance.case import Case
from bookproof.conformance.generation.machine import run_machine
from bookproof.conformance.profile import Profile
from bookproof.spec.rulebooks import rulebook_named


def generate(rulebook: str, profile: Profile, seed: int, examples: int) -> list[Case]:
    """An engine with this profile may be judged on every step of every case.

    Raises `BrokenInvariant` if the reference breaks one, which is a fault of the kit's own.
    """
    walks = run_machine(rulebook_named(rulebook), profile, seed, examples)
    return [
        Case(f"{rulebook}/generated/{seed}-{number}", "generated", walk.requests)
        for number, walk in enumerate(walks, 1)
        if len(walk.requests) > 1
    ]
