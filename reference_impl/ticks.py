"""Band tables, and the grid of valid prices that a tick table makes."""

from bookproof.spec.config import Bands


def band_at(table: Bands, price: int) -> int:
    """The value of the last band that starts at or below `price`, or else of the first."""
    value = table[0].value
    for band in table[1:]:
        if price < band.start:
            break
        value = band.value
    return value


def smallest_tick(ticks: Bands) -> int:
    return ticks[0].value


def on_tick(ticks: Bands, price: int) -> bool:
    return price % band_at(ticks, price) == 0


def round_down(ticks: Bands, price: int) -> int:
    return price - price % band_at(ticks, price)


def round_up(ticks: Bands, price: int) -> int:
    return price + -price % band_at(ticks, price)


def tick_above(ticks: Bands, price: int) -> int:
    return round_up(ticks, price + 1)


def tick_below(ticks: Bands, price: int) -> int:
    return round_down(ticks, price - 1)
