"""Names and numbers as people type them. What could mean two things is refused."""

import re
from decimal import Decimal

from bookproof.spec.errors import BadInput
from bookproof.spec.prices import format_price, parse_price

INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_MAX_DIGITS = 15
_MAX_PLACES = 40

_PLAIN = re.compile(r"(0|[1-9][0-9]*)([.,][0-9]*)?([eE][+-]?[0-9]{1,2})?|[.,][0-9]+")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[., '\u2019])[0-9]{3}((?P=mark)[0-9]{3})*)"
    r"((?!(?P=mark))[.,](?P<fraction>[0-9]+))?"
)
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")


def tidy(text: str) -> str:
    """`text` without invisible characters or padding, and with plain single spaces."""
    return " ".join(text.translate(dict.fromkeys(map(ord, INVISIBLE))).split())


def fold(name: str) -> str:
    """One spelling for a name: `Period-MS` and `period ms` both become `period_ms`."""
    return re.sub(r"[ \-\u2010-\u2014]", "_", tidy(name).lower())


def show(value: object) -> str:
    """A user's value for a message: short, and with no control characters."""
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    if isinstance(value, str):
        return repr(value if len(value) <= 100 else f"{value[:100]}...")
    if isinstance(value, int) and value.bit_length() > 256:
        return "a very long number"
    return str(value).lower()[:100]


def read_price(value: object, *, point_may_group: bool = False) -> str:
    """A dollar amount as canonical decimal text. With `point_may_group`, `1.000` is refused."""
    number = _read_number(value, "$", 'a price such as "1.05"', point_may_group)
    return format_price(parse_price(f"{number:f}"))


def read_whole(value: object, unit: str = "") -> int:
    number = _read_number(value, unit, "a whole number", point_may_group=True)
    if number != int(number):
        raise BadInput(f"expected a whole number, got {show(value)}")
    return int(number)


def _read_number(value: object, unit: str, expected: str, point_may_group: bool) -> Decimal:
    number = None
    if isinstance(value, str):
        text = tidy(value)
        text = text.removesuffix(unit) if text.endswith(unit) else text.removeprefix(unit)
        number = _parse(text.strip(), point_may_group)
    elif isinstance(value, Decimal) and value.is_finite():
        _refuse_ambiguous(str(value), point_may_group)
        number = value
    elif isinstance(value, int) and not isinstance(value, bool):
        # Clamped, because converting an enormous integer is slow. It is refused below.
        number = Decimal(max(-(10**_MAX_DIGITS), min(value, 10**_MAX_DIGITS)))
    if number is None:
        raise BadInput(f"expected {expected}, got {show(value)}")
    if not -_MAX_PLACES < number.adjusted() < _MAX_DIGITS:
        raise BadInput(f"{show(value)} is out of range")
    return number


def _parse(text: str, point_may_group: bool) -> Decimal | None:
    sign, digits = (text[0], text[1:]) if text.startswith(("+", "-")) else ("", text)
    _refuse_ambiguous(digits, point_may_group)
    if _PLAIN.fullmatch(digits):
        return Decimal(sign + digits.replace(",", "."))
    if grouped := _GROUPED.fullmatch(digits):
        whole = grouped["whole"].replace(grouped["mark"], "")
        return Decimal(f"{sign}{whole}.{grouped['fraction'] or ''}")
    return None


def _refuse_ambiguous(digits: str, point_may_group: bool) -> None:
    match = _ONE_GROUP.fullmatch(digits)
    if match and (match[1] == "," or point_may_group):
        raise BadInput(
            f"{digits!r} is ambiguous: write {digits.replace(match[1], '')} if {match[1]!r} "
            f"groups thousands, or {digits.replace(',', '.')}0 if it marks decimals"
        )
