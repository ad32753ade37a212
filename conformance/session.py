"""One engine, kept alive from case to case, and restarted a few times if it dies."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import IO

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
    """Raises `EngineError` if the engine will not start, or has died too often.

    After `close`, the next use starts the engine again. `meanwhile` is work to do while the
    engine starts.
    """

    def __init__(
        self,
        connect: Callable[[], Connection],
        record: IO[bytes] | None = None,
        meanwhile: Callable[[], object] = lambda: None,
    ) -> None:
        self._connect, self._record, self._meanwhile = connect, record, meanwhile
        self._deaths = 0
        self._connection: Connection | None = None
        self.reach = self._live().reach

    def close(self) -> None:
        connection, self._connection = self._connection, None
        if connection is not None:
            connection.close()

    def attempt(self, script: Script, profile: Profile) -> tuple[list[Reply], Judgement]:
        """The replies to one script, and the judgement on them."""
        connection = self._live()
        with self._closing_on_interrupt():
            return self._judge(script, _started(connection, script.requests), profile)

    def run(self, scripts: Iterable[Script], profile: Profile) -> Iterator[Judgement]:
        """Judge each script. The next batch is prepared while the engine works on this one."""
        source = (script for script in scripts if len(script.steps) > 1)
        batch = deque(islice(source, _CASES_A_BATCH))
        while batch:
            requests = [step.request for script in batch for step in script.steps]
            connection = self._live()
            with self._closing_on_interrupt():
                replies = _started(connection, requests)
                upcoming = list(islice(source, _CASES_A_BATCH))
                while batch and self._connection is not None:
                    yield self._judge(batch.popleft(), replies, profile)[1]
            batch += upcoming

    def _judge(
        self, script: Script, replies: Iterator[Reply], profile: Profile
    ) -> tuple[list[Reply], Judgement]:
        received: list[Reply] = []
        try:
            for step in script.steps:
                received.append(self._recorded(step.request, next(replies)))
        except EngineError as error:
            self._deaths += 1
            self.close()
            judgement, step = judge(script, received, profile), script.steps[len(received)]
            return received, with_trouble(judgement, step, error.diagnosis, error.stderr_tail)
        return received, judge(script, received, profile)

    def _recorded(self, request: Wire, reply: Reply) -> Reply:
        if self._record is not None:
            for message in ({"seq": reply.seq, **request}, reply):
                self._record.write(msgspec.json.encode(message) + b"\n")
        return reply

    @contextmanager
    def _closing_on_interrupt(self) -> Iterator[None]:
        """Replies that are left unread would be taken for those to the next requests."""
        try:
            yield
        except BaseException:
            self.close()
            raise

    def _live(self) -> Connection:
        if self._connection is None:
            if self._deaths > MAX_RESTARTS:
                raise EngineError(f"the run stopped after {MAX_RESTARTS} restarts of the engine")
            self._connection = self._connect()
            with self._closing_on_interrupt():
                replies = self._connection.exchange([_HELLO])
                self._meanwhile()
                self.hello = self._recorded(_HELLO, next(replies))
                if self.hello.engine is None:
                    refusal = (self.hello.error or self.hello.unsupported or "")[:500]
                    raise EngineError(f"the engine refused `hello`: {refusal}")
        return self._connection


def _started(connection: Connection, requests: Sequence[Wire]) -> Iterator[Reply]:
    """Start sending. A failure to do so is raised with the first reply, so a case is named."""
    try:
        return connection.exchange(requests)
    except EngineError as error:
        return _raising(error)


def _raising(error: EngineError) -> Iterator[Reply]:
    yield from ()
    raise error
