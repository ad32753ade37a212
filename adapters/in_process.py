"""A Python engine in the kit's own process.

The engine lives on one thread of its own, so that the kit can give up on it, and so that Ctrl-C
is never taken for something that the engine raised. The caller waits while a batch runs: the two
never run at once.
"""

import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from sys import _current_frames
from time import monotonic
from typing import TypeAlias

import msgspec

from bookproof.adapters.connection import Engine, EngineError, Reach
from bookproof.adapters.reply_reader import describe, printable, read_reply
from bookproof.adapters.serve import reply_line
from bookproof.spec.errors import BadInput
from bookproof.spec.replies import Reply
from bookproof.spec.wire import Wire

DEFAULT_TIMEOUT_S = 10.0
_TRACE_CHARACTERS = 4096

_Job: TypeAlias = Callable[[], None]


class InProcess:
    """A `Connection` to an engine, or to the one that a function builds on the engine's thread."""

    reach = Reach()

    def __init__(
        self, engine: Engine | Callable[[], Engine], timeout: float = DEFAULT_TIMEOUT_S
    ) -> None:
        self._thread = _EngineThread(timeout)
        self._asked = 0

        def start() -> None:
            self._engine = as_engine(engine)

        failure = self._thread.run(start)
        if failure is not None:
            self.close()
            if isinstance(failure, BadInput):
                raise failure
            raise _diagnose(failure, "as it started")

    def exchange(self, requests: Sequence[Wire]) -> Iterator[Reply]:
        thread, first = self._thread, self._asked + 1
        if thread.stopped:
            raise EngineError("the connection to the engine is closed")
        self._asked += len(requests)
        # The engine gets what it would get on the wire: copies, which it is free to change.
        copies = msgspec.json.decode(msgspec.json.encode(list(requests)))
        lines: list[bytes] = []

        def answer_all() -> None:
            for seq, request in enumerate(copies, first):
                if thread.stopped:
                    return
                lines.append(reply_line(self._engine, request, seq))
                thread.last_progress = monotonic()

        failure = thread.run(answer_all)
        return self._replies(tuple(requests), first, lines.copy(), failure)

    def close(self) -> None:
        self._thread.stop()

    def _replies(
        self,
        requests: Sequence[Wire],
        first: int,
        lines: list[bytes],
        failure: BaseException | None,
    ) -> Iterator[Reply]:
        try:
            for index, request in enumerate(requests):
                if failure is not None and index == len(lines):
                    raise _diagnose(failure, f"on {describe(first + index, request)}")
                yield read_reply(lines[index], first + index, request)
        except EngineError:
            self.close()
            raise


def as_engine(source: object) -> Engine:
    """The engine that `source` is or, if it is a class or a factory, makes."""
    is_maker = isinstance(source, type) or not hasattr(source, "handle")
    made = source() if is_maker and callable(source) else source
    if not callable(getattr(made, "handle", None)):
        raise BadInput(f"a Python engine needs a `handle` method; `{type(made).__name__}` has none")
    return made  # type: ignore[return-value]


class _Hang(Exception):
    def __init__(self, timeout: float, stack: str) -> None:
        self.timeout, self.stack = timeout, stack


def _diagnose(failure: BaseException, when: str) -> EngineError:
    if isinstance(failure, _Hang):
        what, trace = f"did not return within {failure.timeout:g} s {when}", failure.stack
    else:
        summary = traceback.format_exception_only(failure)[-1].strip()
        what = f"raised an exception {when}: {summary[:300]}"
        trace = "".join(traceback.format_exception(failure))
    tail = printable(trace[-_TRACE_CHARACTERS:], keep="\n\t").rstrip()
    return EngineError(printable(f"the engine {what}"), tail)


class _EngineThread:
    def __init__(self, timeout: float) -> None:
        self.timeout = timeout
        self.last_progress = 0.0
        self.stopped = False
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()
        self._outcomes: SimpleQueue[BaseException | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._work, name="engine", daemon=True)
        self._thread.start()

    def run(self, job: _Job) -> BaseException | None:
        """What went wrong, if `job` raised or went a whole timeout with no progress."""
        self.last_progress = monotonic()
        try:
            self._jobs.put(job)
            while (left := self.last_progress + self.timeout - monotonic()) > 0:
                with suppress(Empty):
                    return self._outcomes.get(timeout=min(left, threading.TIMEOUT_MAX))
        except BaseException:
            self._abandon()
            raise
        frame = _current_frames().get(self._thread.ident or 0)
        stack = "".join(traceback.format_stack(frame)) if frame else ""
        self._abandon()
        return _Hang(self.timeout, stack)

    def stop(self) -> None:
        self.stopped = True
        self._jobs.put(None)

    def _abandon(self) -> None:
        """A thread cannot be killed, but one that spins in Python can be made to raise."""
        import ctypes

        self.stop()
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(self._thread.ident or 0), ctypes.py_object(SystemExit)
        )

    def _work(self) -> None:
        with suppress(SystemExit):
            while (job := self._jobs.get()) is not None:
                try:
                    job()
                except BaseException as error:
                    self._outcomes.put(error)
                else:
                    self._outcomes.put(None)
