"""One engine, kept alive from case to case, and restarted a few times if it dies."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from types import TracebackType
from typing import IO, Self

import msgspec

from bookproof.adapters.connection import Connection, EngineError
from bookproof.conformance.judging import Judgement, judge, with_trouble
from bookproof.conformance.oracle import Script
from bookproof.conformance.profile import Profile
from bookproof.spec.replies import Reply
from bookproof.spec.requests import PROTOCOL
from bookproof.spec.wire import Wire

MAX_RESTARTS = 3
_CASES_A_BATCH = 40
_HELLO: Wire = {"op": "hello", "protocol": PROTOCOL}


class Session:
    """Raises `EngineError` if the engine will not start, or has died too often."""

    def __init__(self, connect: Callable[[], Connection], record: IO[bytes] | None = None) -> None:
        self._connect, self._record = connect, record
        self._restarts = 0
        self._connection: Connection | None = None
        self.reach = self._live().reach

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        self.close()

    def close(self) -> None:
        connection, self._connection = self._connection, None
        if connection is not None:
            connection.close()

    def ask(self, requests: Sequence[Wire]) -> list[Reply]:
        try:
            return [
                self._recorded(request, reply)
                for request, reply in zip(requests, self._live().exchange(requests), strict=True)
            ]
        except BaseException:
            self._drop()
            raise

    def run(self, scripts: Iterable[Script], profile: Profile) -> Iterator[Judgement]:
        """Judge each script. The next batch is prepared while the engine works on this one."""
        source = (script for script in scripts if len(script.steps) > 1)
        batch = deque(islice(source, _CASES_A_BATCH))
        while batch:
            requests = [step.request for script in batch for step in script.steps]
            connection, judgements = self._live(), []
            try:
                replies = _deferred(connection, requests)
                upcoming = list(islice(source, _CASES_A_BATCH))
                while batch and self._connection is not None:
                    judgements.append(self._judge(batch.popleft(), replies, profile))
            except BaseException:
                self._drop()
                raise
            yield from judgements
            batch += upcoming

    def _judge(self, script: Script, replies: Iterator[Reply], profile: Profile) -> Judgement:
        received: list[Reply] = []
        try:
            for step in script.steps:
                received.append(self._recorded(step.request, next(replies)))
        except EngineError as error:
            self._drop()
            step = script.steps[len(received)]
            judgement = judge(script, received, profile)
            return with_trouble(judgement, step, error.diagnosis, error.stderr_tail)
        return judge(script, received, profile)

    def _recorded(self, request: Wire, reply: Reply) -> Reply:
        if self._record is not None:
            for message in ({"seq": reply.seq, **request}, reply):
                self._record.write(msgspec.json.encode(message) + b"\n")
        return reply

    def _drop(self) -> None:
        self._restarts += self._connection is not None
        self.close()

    def _live(self) -> Connection:
        if self._connection is None:
            if self._restarts > MAX_RESTARTS:
                raise EngineError(
                    f"the engine was restarted {MAX_RESTARTS} times, and failed again"
                )
            self._connection = self._connect()
            (self.hello,) = self.ask([_HELLO])
        return self._connection


def _deferred(connection: Connection, requests: Sequence[Wire]) -> Iterator[Reply]:
    """Start sending. A failure to do so is raised with the first reply, so a case is named."""
    try:
        return connection.exchange(requests)
    except EngineError as error:
        return _raising(error)


def _raising(error: EngineError) -> Iterator[Reply]:
    raise error
    yield
