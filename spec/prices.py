"""Prices and deltas: decimal text on the wire, whole millionths inside."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING, TypeAlias

from bookproof.spec.errors import BadInput

PLACES = 6
DOLLAR = 1_000_000
CENT = DOLLAR // 100
DECIMAL_PATTERN = r"^[+-]?([0-9]{1,30}(\.[0-9]{0,40})?|\.[0-9]{1,40})$"
_DECIMAL = re.compile(DECIMAL_PATTERN)

if TYPE_CHECKING:
    Price: TypeAlias = int
else:

    class Price(int):
        """Marks a field as decimal text on the wire. To the rules it is any integer."""


def is_decimal(text: str) -> bool:
    return _DECIMAL.fullmatch(text) is not None


@lru_cache(maxsize=16384)
def parse_price(text: str) -> Price:
    """`"1.05"` as 1,050,000 millionths."""
    whole, _, fraction = canonical(text).partition(".")
    if len(fraction) > PLACES:
        raise BadInput(f"{text!r} has more than {PLACES} decimal places")
    return Price(whole + fraction.ljust(PLACES, "0"))


@lru_cache(maxsize=16384)
def format_price(units: int, places: int = PLACES) -> str:
    whole, fraction = divmod(abs(units), 10**places)
    return _join(units < 0, str(whole), str(fraction).zfill(places))


@lru_cache(maxsize=16384)
def canonical(text: str) -> str:
    """One spelling for each value, at any precision: `"+01.500"` becomes `"1.50"`."""
    if not is_decimal(text):
        raise BadInput(f'{text[:80]!r} is not a decimal such as "1.05"')
    whole, _, fraction = text.lstrip("+-").partition(".")
    return _join(text[0] == "-", whole, fraction)


def _join(negative: bool, whole: str, fraction: str) -> str:
    text = f"{whole.lstrip('0') or '0'}.{fraction.rstrip('0').ljust(2, '0')}"
    return f"-{text}" if negative and text != "0.00" else text
