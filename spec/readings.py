"""Points on which the text supports more than one behaviour. An engine may follow any choice,
consistently; the reference follows the first unless it is told otherwise."""

from collections.abc import Mapping
from typing import TypeAlias

from msgspec import Struct

from bookproof.spec.errors import BadInput
from bookproof.spec.rulebooks import rulebook_named
from bookproof.spec.suggest import did_you_mean

Choices: TypeAlias = Mapping[str, str]


class Reading(Struct, frozen=True):
    id: str
    rulebooks: tuple[str, ...]
    citation: str
    question: str
    choices: dict[str, str]
    # An engine that claims this feature has no choice but the first.
    settled_by: str | None = None
    # The former texts in which the question does not arise.
    moot_in: tuple[str, ...] = ()

    @property
    def default(self) -> str:
        return next(iter(self.choices))

    def arises_in(self, rulebook: str) -> bool:
        return rulebook_named(rulebook).amended in self.rulebooks and rulebook not in self.moot_in


_C2, _EDGX, _CBOE = ("c2-2020",), ("edgx-2023",), ("cboe-2020",)

# In probing order: a reading's witness leans only on readings above it.
_READINGS = (
    Reading(
        "stop-quotes",
        ("core", *_C2, *_EDGX, *_CBOE),
        "Core",
        "In an engine with no NBBO input, do its own best bid and offer trigger stops?",
        {"trigger": "yes", "trades-only": "no; only trades do"},
        settled_by="away",
    ),
    Reading(
        "off-tick",
        _C2 + _EDGX,
        "6.14(a)(4)(A), 21.17(a)(4)(A)",
        "Where does a drill-through price that is off the tick go?",
        {
            "widen": "to the next tick further out, and later periods add to that price",
            "narrow": "to the next tick further in",
        },
    ),
    Reading(
        "later-buffer",
        _C2 + _EDGX,
        "6.14(a)(4)(C)(ii), 21.17(a)(4)(C)(ii)",
        "Which buffer applies in later periods?",
        {"entry": "the one found on entry", "current": "the one for the current price"},
        moot_in=("c2-2020.before",),
    ),
    Reading(
        "c2-bulk",
        _C2,
        "6.14(a)(4)",
        "Does drill-through protection apply to bulk messages on C2?",
        {"protected": "yes, as to orders", "exempt": "no"},
    ),
    Reading(
        "c2-complex-market",
        _C2,
        "6.14(b)(6)(B)",
        "What becomes of a complex market order's remainder?",
        {"rests": "it rests at the drill-through price", "cancelled": "it is cancelled"},
    ),
    Reading(
        "opening-tie",
        _C2,
        "6.11(e)(2)(C)(ii)",
        "Which of two opening prices equally near the midpoint is chosen?",
        {"lower": "the lower", "higher": "the higher"},
    ),
    Reading(
        "no-composite-offer",
        _C2,
        "6.11(e)(1)",
        "Can a series open when its Composite Market has no offer?",
        {"waits": "no", "may-open": "yes, if 6.11(e)(1)(B) is otherwise met"},
    ),
    Reading(
        "stop-reference",
        _EDGX,
        "21.17(a)(4)(D)",
        "What is the drill-through price of stops triggered together?",
        {"plus-buffer": "the NBBO at the trigger, plus the buffer", "nbbo": "that NBBO itself"},
    ),
    Reading(
        "who-joins",
        _EDGX,
        "21.17(a)(4)(C)(iv)",
        "Which limit orders join a drill-through in progress?",
        {
            "beyond-current": "those priced beyond the current drill-through price",
            "beyond-fresh": "those priced beyond a fresh drill-through price of their own",
        },
        moot_in=("edgx-2023.before",),
    ),
    Reading(
        "ioc-joins",
        _EDGX,
        "21.17(a)(4)(C)(iv)",
        "How far may an IOC or FOK order trade during a drill-through?",
        {"capped": "to the current drill-through price", "fresh": "to a fresh one of its own"},
        moot_in=("edgx-2023.before",),
    ),
    Reading(
        "stop-joins",
        _EDGX,
        "21.17(a)(4)(C)(iv), (D)",
        "What do stops triggered during a drill-through do?",
        {"join": "they join it", "own-price": "they take the price that (D) gives them"},
        moot_in=("edgx-2023.before",),
    ),
    Reading(
        "gtc-market",
        _EDGX,
        "21.17(a)(4)(C)",
        "What becomes of a GTC or GTD market order's remainder?",
        {"rests": "it rests, as (C)(vii)(b) implies", "cancelled": "it is cancelled"},
    ),
    Reading(
        "width-no-bid",
        _EDGX,
        "21.17(a)(1), (5)",
        "Does the width check apply in a series with no bid?",
        {"checked": "yes, first, with the bid as zero", "skipped": "no; only (a)(5) applies"},
    ),
    Reading(
        "width-queuing",
        _EDGX,
        "21.17(a)(1)",
        "Does the width check apply during a Queuing Period?",
        {"skipped": "no", "applied": "yes"},
    ),
    Reading(
        "empty-market",
        _EDGX,
        "21.17(a)(5)(A)",
        "What becomes of a sell market order when there is no bid and no offer?",
        {"converted": "it is converted, since the NBO is zero", "cancelled": "it is cancelled"},
    ),
    Reading(
        "converted-joins",
        _EDGX,
        "21.17(a)(5)(A)(i)",
        "Where does a converted no-bid order go while sells are drilling?",
        {"rests": "to the smallest tick", "joins": "it joins them"},
        moot_in=("edgx-2023.before",),
    ),
    Reading(
        "no-offer-joins",
        _EDGX,
        "21.17(a)(5)(B)",
        "What becomes of a buy market order with no offer while buys are drilling?",
        {"rejected": "it is rejected", "joins": "it joins them"},
        moot_in=("edgx-2023.before",),
    ),
    Reading(
        "no-bid-stops",
        _EDGX,
        "21.17(a)(5)",
        "Does (a)(5) apply to triggered stops and market-on-close orders?",
        {
            "at-trigger": "yes, at the NBBO of the trigger",
            "at-entry": "yes, at the NBBO on entering the book",
            "exempt": "no",
        },
    ),
    Reading(
        "dac-floor",
        _CBOE,
        "5.6(c)(1)",
        "What is an adjusted price that comes out at or below zero?",
        {"penny": "0.01", "formula": "the formula's value"},
        moot_in=("cboe-2020.before",),
    ),
    Reading(
        "dac-rounding",
        _CBOE,
        "5.6(c)(1)",
        "How precise is an adjusted price?",
        {"exact": "exact", "0.0001": "to the nearest 0.0001", "0.01": "to the nearest 0.01"},
        moot_in=("cboe-2020.before",),
    ),
    Reading(
        "dac-flex",
        _CBOE,
        "5.70(a)(2), 5.83",
        "Is electronic DAC available for percent-strike, Asian and Cliquet FLEX series?",
        {"accepted": "yes; only 5.83 excludes them", "rejected": "no"},
        moot_in=("cboe-2020.before",),
    ),
)
READINGS = {reading.id: reading for reading in _READINGS}
DEFAULT_CHOICES: Choices = {reading.id: reading.default for reading in _READINGS}


def check_choices(choices: Choices) -> None:
    for name, choice in choices.items():
        if name not in READINGS:
            raise BadInput(f"there is no reading {name!r}{did_you_mean(name, READINGS)}")
        if choice not in READINGS[name].choices:
            known = ", ".join(READINGS[name].choices)
            raise BadInput(f"reading {name!r} has no choice {choice!r}; its choices are {known}")
