"""The engines of the gallery."""

from collections.abc import Sequence

from bookproof.adapters.reference import ReferenceEngine
from bookproof.reference_impl.copies import Edit
from bookproof.spec.errors import BadInput
from bookproof.spec.readings import Choices
from bookproof.spec.rulebooks import RULEBOOKS
from bookproof.spec.suggest import did_you_mean
from bookproof.spec.wire import Wire
from bookproof.strength.edits import edited_engine
from bookproof.strength.gallery.fault import Fault
from bookproof.strength.gallery.faults import FAULTS


def fault_named(name: str) -> Fault:
    if name not in FAULTS:
        hint = did_you_mean(name, FAULTS) or "."
        raise BadInput(
            f"there is no fault {name[:80]!r}{hint} `bookproof gallery --list` lists the faults"
        )
    return FAULTS[name]


class FaultyEngine:
    """The reference, with those of `faults` that belong to `core` or to the rulebook in use."""

    def __init__(self, faults: Sequence[Fault], choices: Choices | None = None) -> None:
        name = "faulty-" + "+".join(fault.name for fault in faults)
        needed = {reading: choice for f in faults for reading, choice in f.choices.items()}
        choices = {**needed, **(choices or {})}
        self._engines = {
            rulebook: ReferenceEngine(
                choices, rules=edited_engine(_edits(faults, rulebook)), name=name
            )
            for rulebook in RULEBOOKS
        }
        self._current = self._engines["core"]

    def handle(self, request: Wire) -> Wire:
        if request.get("op") == "reset":
            self._current = self._engines.get(str(request.get("rulebook")), self._current)
        return self._current.handle(request)


def faulty_engine(name: str, choices: Choices | None = None) -> FaultyEngine:
    return FaultyEngine([fault_named(name)], choices)


def _edits(faults: Sequence[Fault], rulebook: str) -> tuple[Edit, ...]:
    return tuple(edit for f in faults if f.shows_under(rulebook) for edit in f.edits)
