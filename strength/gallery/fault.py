"""The shape of a fault: a few edits to the rule code, and what the kit must make of them."""

from msgspec import Struct

from bookproof.reference_impl.copies import Edit
from bookproof.spec.entry import ClauseId


class Fault(Struct, frozen=True):
    name: str
    about: str
    # A fault of `core` shows under every rulebook; any other, only under its own.
    rulebook: str
    # The clause that must be blamed first.
    clause: ClauseId
    edits: tuple[Edit, ...]
    # Further clauses whose own words the engine breaks. All others are unrelated to the fault.
    also_breaks: tuple[ClauseId, ...] = ()
    # Whether this is what the rule said before its amendment, which the result must then say.
    is_old_text: bool = False
    # The readings without which the fault could not show.
    choices: dict[str, str] = {}

    def shows_under(self, rulebook: str) -> bool:
        return self.rulebook in ("core", rulebook)


class Faults(list[Fault]):
    """The faults of one rule."""

    def __init__(self, rulebook: str) -> None:
        self.rulebook = rulebook

    def add(
        self,
        name: str,
        about: str,
        clause: ClauseId,
        *edits: Edit,
        also_breaks: tuple[ClauseId, ...] = (),
        is_old_text: bool = False,
        choices: dict[str, str] | None = None,
    ) -> None:
        self.append(
            Fault(
                name, about, self.rulebook, clause, edits, also_breaks, is_old_text, choices or {}
            )
        )
