"""A case: a short list of requests, from `reset` on, and the files in which cases are kept."""

from typing import Literal, TypeAlias

from msgspec import Struct

from bookproof.spec.wire import Wire

CASE_FORMAT = 1

# worked: derived from the rule text. solved: found by Z3 on a path of the reference.
# hardening: added to kill a mutant. witness: separates the choices of a reading.
# generated: made by the Hypothesis state machine for one run.
Origin: TypeAlias = Literal["worked", "solved", "hardening", "witness", "generated"]


class Case(Struct, omit_defaults=True):
    id: str
    origin: Origin
    # A request may carry `expect`, the events that it must cause. Otherwise the reference says.
    requests: list[Wire]
    # The choices under which `expect` holds, where they are not the defaults.
    readings: dict[str, str] = {}
    about: str = ""
    # The clauses that the author meant to exercise. Coverage never comes from this label.
    clauses: list[str] = []

    @property
    def rulebook(self) -> str:
        return str(self.requests[0]["rulebook"])
