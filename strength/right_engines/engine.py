"""The reference, with other readings, other wording, or other ways where the text is silent."""

from random import Random

from msgspec import Struct

from bookproof.adapters.reference import ReferenceEngine
from bookproof.reference_impl.copies import Edit
from bookproof.spec.readings import DEFAULT_CHOICES, READINGS
from bookproof.spec.rulebooks import FEATURES
from bookproof.spec.wire import Wire
from bookproof.strength.edits import edited_engine
from bookproof.strength.right_engines.retellings import Retelling


class Variant(Struct, frozen=True):
    name: str
    about: str
    choices: dict[str, str] = {}
    # Whether `hello` gives the choices. If not, the kit must find them.
    declares: bool = False
    retellings: tuple[Retelling, ...] = ()
    edits: tuple[Edit, ...] = ()

    @property
    def all_choices(self) -> dict[str, str]:
        return {**DEFAULT_CHOICES, **self.choices}

    @property
    def lacks(self) -> set[str]:
        """The features that it cannot claim, because each would take a choice away from it."""
        chosen = (READINGS[r] for r, choice in self.choices.items() if choice != DEFAULT_CHOICES[r])
        return {reading.settled_by for reading in chosen if reading.settled_by is not None}


class RightEngine:
    def __init__(self, variant: Variant) -> None:
        self._variant, self._random = variant, Random(variant.name)
        rules = edited_engine(variant.edits)
        self._engine = ReferenceEngine(variant.choices, rules=rules, name=variant.name)

    def handle(self, request: Wire) -> Wire:
        variant, reply = self._variant, self._engine.handle(request)
        if "engine" in reply:
            reply["features"] = [name for name in FEATURES if name not in variant.lacks]
            if variant.declares:
                reply["readings"] = variant.all_choices
        elif "events" in reply:
            for retell in variant.retellings:
                reply["events"] = retell(reply["events"], self._random)
        return reply
