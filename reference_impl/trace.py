"""What one request caused, and why."""

from msgspec import Struct

from bookproof.spec.entry import ClauseId
from bookproof.spec.replies import EventKind
from bookproof.spec.silences import Silence

# An adjusted price is a price times a delta, so it has twice a price's decimal places.
ADJUSTED_PLACES = 12


class Outcome(Struct, frozen=True, gc=False):
    """An event, with the clause that caused it. For `open`, `id` is the series."""

    kind: EventKind
    id: str
    by: ClauseId
    price: int | None = None
    qty: int | None = None
    prices: tuple[int, ...] | None = None


class Trace(Struct):
    outcomes: list[Outcome] = []
    # Further clauses that decided something, each with its order or None for the whole step.
    decisions: list[tuple[ClauseId, str | None]] = []
    # Clauses that were applied and made no difference. They earn no coverage, but may be blamed.
    suspects: list[tuple[ClauseId, str | None]] = []
    readings: list[str] = []
    silences: list[Silence] = []
    # Whether a DAC order traded at leg prices that the engine is free to choose.
    free_leg_prices: bool = False
    # Stops come in waves, each triggered by the one before. These are the wave of the stop that
    # entered last, or 0 for none, and the wave of each triggered stop, by its arrival.
    stop_wave: int = 0
    stop_waves: dict[int, int] = {}

    def decided(self, clause: ClauseId, order: str | None = None) -> None:
        self.decisions.append((clause, order))

    def weighed(self, clause: ClauseId, order: str | None = None) -> None:
        self.suspects.append((clause, order))

    def outside(self, silence: Silence) -> None:
        self.silences.append(silence)
