"""`audit` on a log, and on one ten times as long whose book is no deeper."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import msgspec

from benchmarks.measuring import BOOKPROOF, Figure, at_most, cost_of
from benchmarks.stream import Limit, stream
from bookproof.adapters.reference import ReferenceEngine
from bookproof.spec.prices import CENT, format_price
from bookproof.spec.wire import Wire

_LINES, _DEPTH = (100_000, 1_000_000), 1_000
_RESET: Wire = {"op": "reset", "rulebook": "core", "series": [{"id": "A"}]}


def figures(scratch: Path) -> Iterator[Figure]:
    short, long = (cost_of(BOOKPROOF, "audit", _log(scratch, lines)) for lines in _LINES)
    for lines, cost in zip(_LINES, (short, long), strict=True):
        yield Figure(f"audit, {lines:,} lines", f"{cost.seconds:.1f} s, {cost.peak_mb:.0f} MB")
    yield at_most("time for ten times the lines", long.seconds / short.seconds, 11)
    yield at_most("memory for ten times the lines", long.peak_mb / short.peak_mb, 1.2)


def _log(folder: Path, lines: int) -> Path:
    path, engine = folder / f"{lines}.jsonl", ReferenceEngine()
    requests = islice(chain([_RESET], map(_on_the_wire, stream(_DEPTH))), lines // 2)
    with path.open("wb") as file:
        for seq, request in enumerate(requests, 1):
            for message in (request, engine.handle(request)):
                file.write(msgspec.json.encode({"seq": seq, **message}) + b"\n")
    return path


def _on_the_wire(request: Limit | str) -> Wire:
    if isinstance(request, str):
        return {"op": "cancel", "id": request}
    terms = {"side": request.side, "qty": request.qty, "price": format_price(request.cents * CENT)}
    return {"op": "order", "id": request.id, "series": "A", **terms}
