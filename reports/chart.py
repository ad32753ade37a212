"""Lays out a failure's chart of price against time.

Most requests take no time, so each moment has a column of its own, with the clock beneath it.
`x` is a percentage, so that the chart fits any screen without scaling its text; `y` is in pixels.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import accumulate, groupby, pairwise

from msgspec import Struct

from bookproof.conformance.result import Failure, Tick
from bookproof.reports.marks import Mark, marks, price_of
from bookproof.reports.text import shown
from bookproof.spec.prices import canonical

_TOP, _PLOT_HEIGHT, _TALLEST_PLOT, _ROW = 36, 160, 320, 18
# The story takes this much of the width. Expected and actual share the rest.
_STORY_WIDTH = Decimal(52)
_EXPECTED_X, _ACTUAL_X = 52, 76
_DIGIT_WIDTH = 3
# A moment at which the clock has moved gets a wider column, with room for the time.
_TIMED_COLUMN = 3


class Line(Struct, frozen=True):
    x1: Decimal
    y1: int
    x2: Decimal
    y2: int


class Point(Struct, frozen=True):
    y: int
    words: str
    differs: bool


class Chart(Struct, kw_only=True):
    height: int
    # The foot of the plot, and the row for what has no price, if anything needs it.
    floor: int
    unpriced: int | None
    to_scale: bool
    prices: list[tuple[int, str]]
    steps: list[tuple[Decimal, int]]
    times: list[tuple[Decimal, int]]
    # By name: `shown`, `bid`, `offer` and `limit`. One with nothing to draw is left out.
    lines: dict[str, list[Line]]
    # By name, `expected` and `actual`: the column's left edge, and its points.
    outcomes: dict[str, tuple[int, list[Point]]]


def chart(failure: Failure) -> Chart | None:
    """None if the failure has no price to draw."""
    if not failure.ticks or not failure.steps:
        return None
    last = failure.steps[-1]
    expected, actual = marks(failure, last.expected), marks(failure, last.actual)
    series = {
        name: [price_of(getattr(tick, name)) for tick in failure.ticks]
        for name in ("shown", "bid", "offer")
    }
    limit = price_of(failure.limit)
    # In order of their claim to a label on the axis.
    wanted = [*(mark.price for mark in actual + expected), limit]
    wanted += [price for prices in series.values() for price in prices]
    levels = [price for price in dict.fromkeys(wanted) if price is not None]
    if not levels:
        return None

    y, to_scale = _scale(levels)
    floor = max(y.values()) + _ROW
    unpriced = None
    if any(mark.price is None for mark in actual + expected):
        unpriced, floor = floor + _ROW // 2, floor + _ROW * 3 // 2
    edges = _edges(failure.ticks)
    lines = {name: _staircase(prices, edges, y) for name, prices in series.items()}
    if limit is not None:
        lines["limit"] = [Line(Decimal(0), y[limit], _STORY_WIDTH, y[limit])]
    return Chart(
        height=floor + 44,
        floor=floor,
        unpriced=unpriced,
        to_scale=to_scale,
        prices=_price_labels(levels, y),
        steps=_run_labels(step_numbers(failure), edges),
        times=_run_labels([tick.ms for tick in failure.ticks], edges),
        lines={name: segments for name, segments in lines.items() if segments},
        outcomes={
            "expected": (_EXPECTED_X, _points(expected, actual, y, unpriced or floor)),
            "actual": (_ACTUAL_X, _points(actual, expected, y, unpriced or floor)),
        },
    )


def step_numbers(failure: Failure) -> list[int]:
    """The step to which each tick belongs, or nothing if the times do not tell."""
    ticks = failure.ticks
    # The first step is the reset, which has no tick.
    steps = failure.steps[1:]
    later = Counter(step.ms for step in steps)
    numbers: list[int] = []
    for number, step in enumerate(steps, start=2):
        later[step.ms] -= 1
        own = sum(tick.ms <= step.ms for tick in ticks) - later[step.ms] - len(numbers)
        if own < 1 or (own > 1 and step.request.get("op") != "advance"):
            return []
        numbers += [number] * own
    return numbers if len(numbers) == len(ticks) else []


def _edges(ticks: Sequence[Tick]) -> list[Decimal]:
    widths = [1, *(1 if a.ms == b.ms else _TIMED_COLUMN for a, b in pairwise(ticks))]
    total = sum(widths)
    return [round(_STORY_WIDTH * edge / total, 2) for edge in accumulate(widths, initial=0)]


def _scale(levels: Iterable[Decimal]) -> tuple[dict[Decimal, int], bool]:
    """The height of each price: to scale if all can then be told apart, else evenly spaced."""
    prices = sorted(levels, reverse=True)
    if len(prices) == 1:
        return {prices[0]: _TOP + _ROW}, True
    span = prices[0] - prices[-1]
    closest = min(above - below for above, below in pairwise(prices))
    height = max(_PLOT_HEIGHT, int(_ROW * span / closest))
    if height <= _TALLEST_PLOT:
        return {price: _TOP + int(height * (prices[0] - price) / span) for price in prices}, True
    gaps = len(prices) - 1
    height = min(max(_PLOT_HEIGHT, _ROW * gaps), _TALLEST_PLOT)
    return {price: _TOP + height * rank // gaps for rank, price in enumerate(prices)}, False


def _staircase(
    prices: Sequence[Decimal | None], edges: Sequence[Decimal], y: Mapping[Decimal, int]
) -> list[Line]:
    lines, column, previous = [], 0, None
    for price, run in groupby(prices):
        left, column = edges[column], column + len(list(run))
        if price is not None:
            if previous is not None:
                lines.append(Line(left, y[previous], left, y[price]))
            lines.append(Line(left, y[price], edges[column], y[price]))
        previous = price
    return lines


def _price_labels(levels: Iterable[Decimal], y: Mapping[Decimal, int]) -> list[tuple[int, str]]:
    labels: list[tuple[int, str]] = []
    for price in levels:
        if all(abs(y[price] - taken) >= _ROW - 4 for taken, _ in labels):
            labels.append((y[price], shown(canonical(f"{price:f}"), 9)))
    return labels


def _run_labels(values: Sequence[int], edges: Sequence[Decimal]) -> list[tuple[Decimal, int]]:
    """A label where each run of equal values begins. Where they crowd, the later one is kept."""
    starts = [i for i, value in enumerate(values) if i == 0 or value != values[i - 1]]
    labels: list[tuple[Decimal, int]] = []
    for i in reversed(starts):
        if not labels or labels[-1][0] - edges[i] >= _DIGIT_WIDTH * len(str(values[i])):
            labels.append((edges[i], values[i]))
    return labels[::-1]


def _points(
    own: Sequence[Mark], other: Sequence[Mark], y: Mapping[Decimal, int], unpriced: int
) -> list[Point]:
    rows: dict[int, list[Mark]] = {}
    for mark in own:
        rows.setdefault(unpriced if mark.price is None else y[mark.price], []).append(mark)
    others = set(other)
    return [
        Point(row, shown(", ".join(mark.words for mark in here), 24), not others.issuperset(here))
        for row, here in rows.items()
    ]
