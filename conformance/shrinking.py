"""Making a case as short and as plain as it can be while it still shows the same thing."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from bookproof.spec.wire import Wire

T = TypeVar("T")

_OPTIONAL = (
    "tif",
    "stop",
    "capacity",
    "bulk",
    "appointed",
    "all_sessions",
    "cancel_on_halt",
    "complex_only",
    "route",
    "buffer",
    "force",
    "state",
    "session",
)


def shrink(
    requests: Sequence[Wire],
    attempt: Callable[[list[Wire]], tuple[list[Wire], T] | None],
    most_attempts: int = 600,
) -> T | None:
    """`attempt` returns None, or the requests that it needed and what they showed.

    The result is what the simplest success showed, or None if nothing simpler succeeded.
    """
    best, shown, tried = list(requests), None, set()
    while True:
        for candidate in _simpler(best):
            if (key := repr(candidate)) in tried:
                continue
            tried.add(key)
            if len(tried) > most_attempts:
                return shown
            if (success := attempt(candidate)) is not None:
                best, shown = success
                break
        else:
            return shown


def _simpler(requests: list[Wire]) -> Iterator[list[Wire]]:
    reset, *rest = requests
    for size in sorted({len(rest) // 2, len(rest) // 4, 2, 1} - {0}, reverse=True):
        for start in range(0, len(rest) - size + 1, size if size > 2 else 1):
            yield [reset, *rest[:start], *rest[start + size :]]
    for order in (request["id"] for request in rest if request["op"] == "order"):
        yield [reset, *(request for request in rest if request.get("id") != order)]
    for index, (one, other) in enumerate(pairwise(rest)):
        if one["op"] == other["op"] == "advance":
            merged = {**one, "ms": one["ms"] + other["ms"]}
            yield [reset, *rest[:index], merged, *rest[index + 2 :]]
    if reset.get("state") == "queuing":
        yield [_without(reset, "state"), *(each for each in rest if each["op"] != "open")]
    if len(rest) <= 12:
        for first in range(len(rest)):
            for second in range(first + 2, len(rest) - 1):
                yield [reset, *(each for i, each in enumerate(rest) if i not in (first, second))]
    for index, request in enumerate(requests):
        for plainer in _plainer(request, rest):
            yield [*requests[:index], plainer, *requests[index + 1 :]]


def _plainer(request: Wire, rest: Sequence[Wire]) -> Iterator[Wire]:
    yield from (_without(request, key) for key in _OPTIONAL if key in request)
    if request["op"] != "reset":
        return
    config = request.get("config", {})
    yield from ({**request, "config": _without(config, key)} for key in config)
    used = {leg.get("series") for each in rest for leg in each.get("legs", [each])}
    series = [each for each in request["series"] if each["id"] in used]
    if series and series != request["series"]:
        yield {**request, "series": series}


def _without(wire: Wire, key: str) -> Wire:
    return {name: value for name, value in wire.items() if name != key}
