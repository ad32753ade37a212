"""The rulebooks: which dated texts each holds, and so which machines and parameters it uses."""

from typing import Literal

from msgspec import Struct, structs

from bookproof.spec.errors import BadInput
from bookproof.spec.suggest import did_you_mean

_CORE_FEATURES = ("market", "ioc", "fok", "stop", "away", "pro-rata", "customer-priority")
FEATURES = (*_CORE_FEATURES, "clock", "opening", "sessions", "bulk", "complex", "dac")

_MATCHING = ("ticks", "allocation", "customer_priority")
_DRILL_AND_OPENING = ("buffer", "period_ms", "max_width", "collar_width")
_COMPLEX = ("complex_tick", "coa_ms")


class Rulebook(Struct, frozen=True):
    id: str
    venue: Literal["core", "c2", "edgx", "cboe"]
    title: str
    features: tuple[str, ...]
    config_keys: tuple[str, ...]
    before: bool = False

    @property
    def amended(self) -> str:
        """The id of this rulebook after its amendment."""
        return self.id.removesuffix(".before")


CURRENT = (
    Rulebook("core", "core", "Plain matching, with no exchange rule", _CORE_FEATURES, _MATCHING),
    Rulebook(
        "c2-2020",
        "c2",
        "C2 Rules 6.11 and 6.14 as of 2020 (SR-C2-2020-016, 85 FR 68099)",
        (*_CORE_FEATURES, "clock", "opening", "bulk", "complex"),
        (
            *_MATCHING,
            *_DRILL_AND_OPENING,
            *_COMPLEX,
            "periods",
            "complex_buffer",
            "complex_buffer_percent",
        ),
    ),
    Rulebook(
        "edgx-2023",
        "edgx",
        "EDGX Rule 21.17(a) as of 2023 (88 FR 54356)",
        (*_CORE_FEATURES, "clock", "opening", "sessions", "bulk"),
        (*_MATCHING, *_DRILL_AND_OPENING, "max_price", "market_width"),
    ),
    Rulebook(
        "cboe-2020",
        "cboe",
        "Cboe Rule 5.34(b) as of 2020 (85 FR 67387), and DAC as proposed in 2020 (85 FR 13686)",
        (*_CORE_FEATURES, "clock", "sessions", "bulk", "complex", "dac"),
        (*_MATCHING, *_COMPLEX, "debit_credit_buffer", "dac_band"),
    ),
)
_FORMER = tuple(
    structs.replace(
        book, id=f"{book.id}.before", title=f"The text amended by {book.title}", before=True
    )
    for book in CURRENT[1:]
)
RULEBOOKS = {book.id: book for book in CURRENT + _FORMER}


def rulebook_named(name: str) -> Rulebook:
    if name not in RULEBOOKS:
        hint = did_you_mean(name, RULEBOOKS) or "."
        raise BadInput(
            f"there is no rulebook {name!r}{hint} The rulebooks are {', '.join(RULEBOOKS)}"
        )
    return RULEBOOKS[name]
