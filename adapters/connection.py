"""What the runner needs from any way of reaching an engine."""

from collections.abc import Iterator, Sequence
from typing import Any, Protocol

from msgspec import Struct

from bookproof.spec.replies import Reply
from bookproof.spec.wire import Wire


class Engine(Protocol):
    """A Python engine. `handle` takes one request, as JSON values, and returns its reply.

    The kit adds `seq`, so a reply is just `{"events": [...]}`, `{"error": "..."}`,
    `{"unsupported": "..."}` or the answer to `hello`.
    """

    def handle(self, request: dict[str, Any]) -> dict[str, Any]: ...


class EngineError(Exception):
    """The engine would not start, died, hung or broke the protocol. The text is a diagnosis."""

    def __init__(self, diagnosis: str, stderr_tail: str = "") -> None:
        super().__init__(diagnosis)
        self.diagnosis, self.stderr_tail = diagnosis, stderr_tail


class Reach(Struct, frozen=True):
    """What a connection can carry. The runner ends a case before the first step that it cannot."""

    # None: every op.
    ops: frozenset[str] | None = None
    # False if `reset` cannot carry a config, a state or a session to the engine.
    configurable: bool = True
    # Above zero if `advance` waits on the wall clock: how late a timer may fire.
    tolerance_ms: int = 0


class Connection(Protocol):
    """One live engine. After an `EngineError` it is closed, and a new one is opened."""

    reach: Reach

    def exchange(self, requests: Sequence[Wire]) -> Iterator[Reply]:
        """Start sending `requests`, which have no `seq`, and return their replies in order.

        Sending starts at once and runs ahead, so the caller can work while the engine does.
        Each reply has been checked for its shape and its `seq`. The caller reads all the replies,
        or closes the connection, before it calls again.
        """

    def close(self) -> None:
        """Stop the engine and leave nothing running. Safe to call twice."""
