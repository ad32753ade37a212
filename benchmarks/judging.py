"""Requests judged a second over a subprocess, against tracebook-conformance."""

import json
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import BOOKPROOF, REPEATS, Figure, at_least, cost_of

_TRACES, _EVENTS = 25, 200
_PEERS_REFERENCE = (
    "from tracebook.conformance import protocol, reference;"
    "raise SystemExit(protocol.serve_stdio(reference.ReferenceEngineAdapter))"
)


def figures(scratch: Path) -> Iterator[Figure]:
    rounds = [
        (_peer(scratch / f"peer{n}"), _ours(scratch), _ours(scratch, "--examples", "0"))
        for n in range(REPEATS)
    ]
    peer, whole, stored = map(max, zip(*rounds, strict=True))
    yield Figure("tracebook-conformance", f"{peer:,.0f} requests/s")
    yield Figure("certify, a default run", f"{whole:,.0f} requests/s")
    yield Figure("certify, stored cases only", f"{stored:,.0f} requests/s")
    yield at_least("default run against the peer", whole / peer, 5)
    yield at_least("stored cases against the peer", stored / peer, 25)


def _peer(out: Path) -> float:
    cost = cost_of(
        Path(sys.executable).with_name("tracebook-conformance"),
        *("campaign", "--profile", "fifo-full-v1", "--output-dir", out),
        *("--traces", str(_TRACES), "--events-per-trace", str(_EVENTS)),
        *("--candidate", sys.executable, "-c", _PEERS_REFERENCE),
    )
    return _TRACES * _EVENTS / cost.seconds


def _ours(out: Path, *options: str) -> float:
    engine = shlex.join([BOOKPROOF, "serve"])
    cost = cost_of(BOOKPROOF, "certify", "--engine", engine, "--out", out, *options)
    steps: int = json.loads((out / "result.json").read_bytes())["steps"]
    return steps / cost.seconds
