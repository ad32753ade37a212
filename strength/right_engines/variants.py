"""Every right engine."""

from collections.abc import Iterator
from random import Random

from bookproof.spec.errors import BadInput
from bookproof.spec.readings import READINGS
from bookproof.spec.suggest import did_you_mean
from bookproof.strength.right_engines import retellings
from bookproof.strength.right_engines.engine import Variant
from bookproof.strength.right_engines.silences import SILENCES

_MIXES = 8
_WAYS = {"declared": True, "probed": False}
_RETELLINGS = (
    retellings.last_standing_only,
    retellings.standings_repeated,
    retellings.fills_merged,
    retellings.fills_split,
    retellings.cancels_as_rejects,
    retellings.rejects_as_cancels,
    retellings.prices_padded,
    retellings.reordered,
)


def _single_choices() -> Iterator[Variant]:
    for way, declares in _WAYS.items():
        yield Variant(f"{way}/first-choices", "The first choice of every reading.", {}, declares)
        for reading in READINGS.values():
            for choice, meaning in list(reading.choices.items())[1:]:
                name = f"{way}/{reading.id}={choice}"
                about = f"{reading.question} {meaning[0].upper()}{meaning[1:]}."
                yield Variant(name, about, {reading.id: choice}, declares)


def mix(seed: int) -> Variant:
    """Odd seeds declare their choices, and even ones leave them to be found."""
    random = Random(seed)
    free = [reading for reading in READINGS.values() if reading.settled_by is None]
    return Variant(
        f"mix/{seed}",
        "A seeded choice at every reading, with its events retold in three ways.",
        {reading.id: random.choice(list(reading.choices)) for reading in free},
        declares=seed % 2 == 1,
        retellings=tuple(random.sample(_RETELLINGS, 3)),
    )


def _retold() -> Iterator[Variant]:
    for retell in _RETELLINGS:
        name = retell.__name__.replace("_", "-")
        yield Variant(f"retold/{name}", retell.__doc__ or "", retellings=(retell,))
    yield Variant("retold/every-way", "All of these at once.", retellings=_RETELLINGS)


VARIANTS = {
    variant.name: variant
    for variant in (*_single_choices(), *map(mix, range(_MIXES)), *_retold(), *SILENCES)
}


def variant_named(name: str) -> Variant:
    if name not in VARIANTS:
        hint = did_you_mean(name, VARIANTS) or "."
        raise BadInput(
            f"there is no right engine {name[:80]!r}{hint} "
            "`bookproof gallery --right --list` lists them"
        )
    return VARIANTS[name]
