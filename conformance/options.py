"""What a run is asked to do."""

from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec import Struct

from bookproof.adapters.connect import connect
from bookproof.adapters.connection import Connection, Engine
from bookproof.adapters.in_process import InProcess
from bookproof.conformance.baseline_file import Waiver
from bookproof.conformance.result import Shard
from bookproof.spec.wire import Wire


class Options(Struct, frozen=True, kw_only=True):
    # As `--engine` takes it, or a function that makes a Python engine. None is the reference.
    engine: str | Callable[[], Engine] | None = None
    # None named: all that the engine claims.
    rulebooks: Sequence[str] = ()
    seed: int = 0
    # Generated cases for each rulebook, and seconds for which to go on generating after them.
    examples: int = 60
    soak: float = 0
    jobs: int = 1
    timeout: float = 10
    only: Sequence[str] = ()
    shard: Shard | None = None
    pinned: Wire = {}
    baseline: Sequence[Waiver] = ()
    record: Path | None = None

    def connect(self) -> Connection:
        if callable(self.engine):
            return InProcess(self.engine, self.timeout)
        return connect(self.engine, self.timeout)
