"""Cases solved for the parameters that a venue has pinned."""

from collections.abc import Sequence
from contextlib import suppress

from bookproof.conformance.case import Case
from bookproof.conformance.solving.cover import Cover
from bookproof.conformance.solving.stories import OUTLINES
from bookproof.proofs.solver import Solver, Undecided
from bookproof.spec.readings import DEFAULT_CHOICES, Choices
from bookproof.spec.wire import Wire


def solve_for(rulebooks: Sequence[str], pinned: Wire, choices: Choices) -> list[Case]:
    """The cases leave the pinned keys out of `reset`, since the oracle puts them in.

    A telling that `pinned` and `choices` do not change gives none: the stored cases have it.
    """
    cases: dict[str, Case] = {}
    for outline in OUTLINES:
        if outline.rulebook not in rulebooks:
            continue
        solver, stored = Solver(), {each.telling: each.reset.config for each in outline.stories()}
        for story in outline.stories(pinned):
            if choices == DEFAULT_CHOICES and story.reset.config == stored.get(story.telling):
                continue
            # A story that odd parameters put beyond the solver gives no cases. A clause that is
            # then left without any is reported as not exercised.
            with suppress(Undecided):
                cases |= {case.id: case for case in Cover(story, (), solver, choices).cases()}
    return list(cases.values())
