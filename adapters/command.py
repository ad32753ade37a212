"""An engine run as a subprocess, on its stdin and stdout."""

import os
import signal
from collections.abc import Sequence
from selectors import EVENT_READ, EVENT_WRITE
from time import monotonic

from bookproof.adapters.connection import EngineError
from bookproof.adapters.framing import READ_BYTES
from bookproof.adapters.lines import LineConnection, wait_for
from bookproof.adapters.process_group import ProcessGroup
from bookproof.adapters.reply_reader import printable

STDERR_TAIL_BYTES = 4096
# How long an engine has to exit at the end of its input, and again after SIGTERM.
_GRACE_S = 1.0
_EXIT_POLL_S = 0.002


class CommandConnection(LineConnection):
    def __init__(self, command: Sequence[str], timeout: float) -> None:
        super().__init__(timeout)
        try:
            self._group = ProcessGroup(command)
        except OSError as error:
            raise EngineError(_why_not_started(command[0], error)) from None
        child = self._group.child
        assert child.stdin and child.stdout and child.stderr
        self._stdin, self._stdout, self._stderr = child.stdin, child.stdout, child.stderr
        for pipe in (self._stdin, self._stdout, self._stderr):
            os.set_blocking(pipe.fileno(), False)
        self._tail = b""

    def stderr_tail(self) -> str:
        return printable(self._tail.decode(errors="replace"), keep="\n\t").strip("\n")

    def _wait(self, seconds: float, writing: bool) -> None:
        events = {self._stdout.fileno(): EVENT_READ}
        if writing:
            events[self._stdin.fileno()] = EVENT_WRITE
        self._wait_and_log(events, seconds)

    def _wait_and_log(self, events: dict[int, int], seconds: float) -> None:
        """Every wait drains stderr, so that an engine never blocks on its own log."""
        if self._stderr.closed:
            wait_for(events, seconds)
            return
        wait_for({self._stderr.fileno(): EVENT_READ, **events}, seconds)
        logged = self._stderr.read(READ_BYTES)
        if logged:
            self._tail = (self._tail + logged)[-STDERR_TAIL_BYTES:]
        elif logged is not None:
            self._stderr.close()

    def _read(self) -> bytes | None:
        return self._stdout.read(READ_BYTES)

    def _write(self, data: bytearray) -> int:
        return os.write(self._stdin.fileno(), data)

    def _fate(self, ended: bool) -> str | None:
        status = self._exit_status(_GRACE_S if ended else 0)
        if status is None:
            return "closed its stdout" if ended else None
        if status < 0:
            return f"was killed by signal {-status} ({signal.strsignal(-status)})"
        return f"exited with status {status}"

    def _exit_status(self, seconds: float) -> int | None:
        deadline = monotonic() + seconds
        while (status := self._group.child.poll()) is None and monotonic() < deadline:
            self._wait_and_log({}, _EXIT_POLL_S)
        return status

    def _release(self, patient: bool) -> None:
        try:
            if patient:
                self._stdin.close()
                self._exit_status(_GRACE_S)
            self._group.terminate()
            self._stdin.close()
            self._exit_status(_GRACE_S)
        finally:
            self._group.kill()
            self._wait_and_log({}, 0)
            for pipe in (self._stdin, self._stdout, self._stderr):
                pipe.close()


def _why_not_started(program: str, error: OSError) -> str:
    cause = error.strerror or str(error)
    if isinstance(error, FileNotFoundError):
        cause = "there is no such program"
        if os.path.isfile(program) and os.sep in program:
            cause = "the interpreter that it names is missing"
        elif os.path.isfile(program):
            cause += f" on PATH; write ./{program}, or put its interpreter before it"
        elif "=" in program:
            cause += "; no shell is used, so set variables with `env NAME=value COMMAND`"
    elif isinstance(error, PermissionError):
        cause = "it is not executable; `chmod +x` it, or put its interpreter before it"
    return f"could not start {program!r}: {cause}"
