"""The reference, with other readings, other wording, or other ways where the text is silent."""

from random import Random

from msgspec import Struct

from bookproof.adapters.reference import ReferenceEngine, features_ruled_out
from bookproof.reference_impl.copies import Edit
from bookproof.spec.readings import DEFAULT_CHOICES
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
        return features_ruled_out(self.choices)


class RightEngine:
    def __init__(self, variant: Variant) -> None:
        self._variant, self._random = variant, Random(variant.name)
        rules = edited_engine(variant.edits)
        self._engine = ReferenceEngine(variant.choices, rules=rules, name=variant.name)

    def handle(self, request: Wire) -> Wire:
        variant, reply = self._variant, self._engine.handle(request)
        if "engine" in reply and variant.declares:
            reply["readings"] = variant.all_choices
        elif "events" in reply:
            for retell in variant.retellings:
                reply["events"] = retell(reply["events"], self._random)
        return reply
