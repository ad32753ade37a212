"""The parameters that an exchange sets for an option class, and the values that are legal."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, TypeAlias

from msgspec import Struct, field, structs

from bookproof.spec.clauses import c2_drill, edgx
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import Price, format_price, parse_price

MAX_PERIODS = 5
MAX_PERIOD_MS = 3000


class Band(Struct, frozen=True):
    """A value that applies from a price upwards, until the next band."""

    start: Price = field(name="from")
    value: Price


Bands: TypeAlias = tuple[Band, ...]


def bands(*rows: tuple[str, str]) -> Bands:
    return tuple(Band(parse_price(start), parse_price(value)) for start, value in rows)


class Percentage(Struct, frozen=True):
    """A whole percentage of a price, held between two dollar amounts."""

    percent: int
    min: Price
    max: Price


class StrategyBuffers(Struct, frozen=True):
    vertical: Price = parse_price("0.05")
    calendar: Price = parse_price("0.10")
    diagonal: Price = parse_price("0.15")
    butterfly: Price = parse_price("0.20")
    other: Price = parse_price("0.25")


class Config(Struct, frozen=True):
    """Stored cases leave out keys that have these defaults, so the defaults never change."""

    ticks: Bands = bands(("0", "0.01"), ("3.00", "0.05"))
    allocation: Literal["price-time", "pro-rata"] = "price-time"
    customer_priority: bool = False
    buffer: Bands = bands(
        ("0", "0.10"), ("5.01", "0.20"), ("20.01", "0.30"), ("50.01", "0.40"), ("100.01", "0.50")
    )
    periods: int = 3
    period_ms: int = 1000
    max_price: Price = parse_price("10000")
    complex_tick: Price = parse_price("0.01")
    complex_buffer: Price = parse_price("0.05")
    complex_buffer_percent: Percentage | None = None
    coa_ms: int = 100
    max_width: Bands = bands(("0", "0.50"))
    collar_width: Bands = bands(("0", "0.50"))
    market_width: Percentage = Percentage(100, parse_price("5"), parse_price("10"))
    debit_credit_buffer: StrategyBuffers = StrategyBuffers()
    dac_band: Price = parse_price("1")


def check_config(config: Config) -> None:
    """Refuse values that the rules forbid or that have no meaning."""
    for complaint in _complaints(config):
        raise BadInput(complaint)


def _complaints(config: Config) -> Iterator[str]:
    if not 1 <= config.periods <= MAX_PERIODS:
        yield f"periods is {config.periods}, but {c2_drill.PERIODS_CAP} allows 1 to {MAX_PERIODS}"
    if not 1 <= config.period_ms <= MAX_PERIOD_MS:
        yield (
            f"period_ms is {config.period_ms}, but {c2_drill.PERIOD_LENGTH_CAP} and "
            f"{edgx.PERIOD_LENGTH_CAP} allow 1 to {MAX_PERIOD_MS}"
        )
    yield from _band_complaints("ticks", config.ticks, least=1)
    for name in ("buffer", "max_width", "collar_width"):
        yield from _band_complaints(name, getattr(config, name), least=0)
    for below, above in pairwise(config.ticks):
        if above.start % below.value != 0 or above.start % above.value != 0:
            yield (
                f"ticks: the edge {format_price(above.start)} must be a multiple of the ticks on "
                "both sides of it"
            )
    for name in ("max_price", "complex_tick", "coa_ms"):
        if getattr(config, name) <= 0:
            yield f"{name} must be above zero"
    for name in ("complex_buffer", "dac_band"):
        if getattr(config, name) < 0:
            yield f"{name} must not be negative"
    for name, value in structs.asdict(config.debit_credit_buffer).items():
        if value < 0:
            yield f"debit_credit_buffer.{name} must not be negative"
    for name in ("market_width", "complex_buffer_percent"):
        share = getattr(config, name)
        if share is not None and not (share.percent >= 0 and 0 <= share.min <= share.max):
            yield f"{name} needs a percent of zero or more, and 0 <= min <= max"


def _band_complaints(name: str, table: Bands, least: int) -> Iterator[str]:
    if not table or table[0].start != 0:
        yield f"{name}: the first band must be from 0"
    for below, above in pairwise(table):
        if below.start >= above.start:
            yield f"{name}: each band must start above the one before it"
    for band in table:
        if band.value < least:
            yield f"{name}: values must {'be above zero' if least else 'not be negative'}"
