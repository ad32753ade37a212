"""One case on the wall clock, where a slow machine or network must not fail a right engine."""

from math import inf
from time import monotonic, sleep

from bookproof.spec.errors import Unsupported
from bookproof.spec.wire import Wire


class CaseClock:
    """Knows by when each step must end, if no timer is to fire in a step where none is expected.

    The oracle judges an `advance` only if no timer is due within two tolerances for each `advance`
    so far. One of the two is slept, and the other is for the time that messages take.
    """

    def __init__(self, tolerance_ms: int, config: Wire) -> None:
        self._tolerance_ms = tolerance_ms
        self._period_ms, self._coa_ms = config.get("period_ms", inf), config.get("coa_ms", inf)
        self._horizon = monotonic()
        self._deadline = inf

    def sending(self, *, coa: bool) -> None:
        """A message is about to go that may start a drill-through period, or a COA."""
        self.check()
        shortest_ms = min(self._period_ms, self._coa_ms if coa else inf)
        self._deadline = min(self._deadline, monotonic() + shortest_ms / 1000)

    def advance(self, ms: int) -> None:
        self.check()
        self._horizon += (ms + 2 * self._tolerance_ms) / 1000
        if self._deadline < inf:
            self._deadline = self._horizon
        sleep((ms + self._tolerance_ms) / 1000)

    def check(self) -> None:
        if monotonic() >= self._deadline:
            raise Unsupported(
                "the case ran too slowly to tell in which step a timer fired, and was not judged "
                f"further (`tolerance_ms` is {self._tolerance_ms})"
            )
