"""A child process that cannot outlive the kit, and nor can its own children."""

import os
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress

# The guard leads the group and waits on a pipe that only the kit holds. However the kit ends,
# even by SIGKILL, the pipe closes and the guard kills the group.
_GUARD = ("/bin/sh", "-c", "trap '' TERM HUP; read _; kill -s KILL 0")


class ProcessGroup:
    """Runs `command` on three pipes, in a group of its own. Raises `OSError` if it cannot."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        self._guard = subprocess.Popen(
            _GUARD, stdin=pipe, stdout=nowhere, stderr=nowhere, process_group=0
        )
        try:
            self.child = subprocess.Popen(
                command,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                bufsize=0,
                process_group=self._guard.pid,
            )
        except BaseException:
            self._guard.communicate()
            raise

    def terminate(self) -> None:
        """Ask every process to end."""
        self._signal(signal.SIGTERM)

    def kill(self) -> None:
        """End every process now. Call it once."""
        self._signal(signal.SIGKILL)
        self.child.kill()  # It may have left the group.
        self.child.wait()
        self._guard.communicate()

    def _signal(self, number: int) -> None:
        # The guard is reaped last, so until then no stranger can have the group's id.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._guard.pid, number)
