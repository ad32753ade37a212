"""What the everyday commands cost. These are not ratios, so their targets are only a guide."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import BOOKPROOF, REPEATS, Figure, at_most, cost_of


def figures(scratch: Path) -> Iterator[Figure]:
    certify = cost_of(BOOKPROOF, "certify", "--out", scratch)
    yield at_most("certify", certify.seconds, 30, "s")
    yield at_most("certify, memory", certify.peak_mb, 300, "MB")
    yield at_most("prove", cost_of(BOOKPROOF, "prove").seconds, 60, "s")
    yield at_most(
        "--help", min(cost_of(BOOKPROOF, "--help").seconds for _ in range(REPEATS)), 0.3, "s"
    )
