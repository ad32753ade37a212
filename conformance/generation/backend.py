"""Where Hypothesis gets its choices.

Its own backend mixes in constants from whatever modules are loaded, and caches them in a
`.hypothesis` folder. This one depends on the seed alone, and writes nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from random import Random
from typing import Any, NoReturn

from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider


@contextmanager
def seeded_backend(seed: str) -> Iterator[str]:
    """The name to give as `settings.backend`."""
    dice = Random(seed)

    class Seeded(PrimitiveProvider):
        def draw_boolean(self, p: float = 0.5) -> bool:
            return dice.random() < p

        def draw_integer(
            self, min_value: int | None = None, max_value: int | None = None, **_: Any
        ) -> int:
            assert min_value is not None and max_value is not None
            return dice.randint(min_value, max_value)

        def _refuse(self, *_: Any, **__: Any) -> NoReturn:
            raise TypeError("this backend draws only booleans and bounded integers")

        draw_float = draw_string = draw_bytes = _refuse

    name = f"bookproof-{id(Seeded)}"
    AVAILABLE_PROVIDERS[name] = Seeded
    try:
        yield name
    finally:
        del AVAILABLE_PROVIDERS[name]
