"""Engines that misbehave: `python zoo.py NAME [AFTER]`, or `zoo.target(name, after)` in a test.

Each answers as the reference does for AFTER requests, by default `hello`, `reset` and one more.
Then it logs `zoo: NAME` to stderr, and misbehaves on every later request.
"""

import fcntl
import json
import os
import shlex
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from bookproof.adapters.framing import MAX_LINE_BYTES, MAX_NESTING
from bookproof.adapters.serve import reply_line

DEFAULT_AFTER = 3
# Long enough to outlast any test, yet a process that the kit fails to end does not stay for ever.
_LINGER_S = 300
_PATIENCE_S = 60

# Each takes the right reply, and returns what to send in its place.
MISBEHAVIOURS = {}


def target(name, after=DEFAULT_AFTER, watch=None):
    """What to give to `connect` or `--engine`."""
    prefix = [] if watch is None else ["env", f"ZOO_WATCH={watch.path}"]
    return shlex.join([*prefix, sys.executable, "-P", __file__, name, str(after)])


class Watch:
    """A file on which every process of the zoo holds a lock for as long as it lives."""

    def __init__(self, folder):
        self.path = Path(folder) / "zoo.watch"
        self.path.touch()

    def anything_running(self):
        with self.path.open() as file, suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return False
        return True

    def all_ended(self):
        """A killed process takes a moment to go, so this waits."""
        return _eventually(lambda: not self.anything_running())

    def misbehaving(self):
        return _eventually(self.path.read_text)


def _eventually(holds):
    deadline = time.monotonic() + _PATIENCE_S
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.005)
    return bool(holds())


def _misbehaviour(function):
    MISBEHAVIOURS[function.__name__.replace("_", "-")] = function
    return function


def _send(data):
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


def _line(reply, **changes):
    return json.dumps({**reply, **changes}).encode() + b"\n"


def _linger():
    time.sleep(_LINGER_S)
    sys.exit()


@_misbehaviour
def will_not_start(reply):
    """Whatever AFTER is, this exits before it reads anything."""
    sys.exit(78)


@_misbehaviour
def exits(reply):
    sys.exit(7)


@_misbehaviour
def is_killed(reply):
    os.kill(os.getpid(), signal.SIGKILL)


@_misbehaviour
def hangs(reply):
    return b""


@_misbehaviour
def stops_reading(reply):
    _linger()


@_misbehaviour
def closes_stdout(reply):
    os.close(1)
    _linger()


@_misbehaviour
def noise(reply):
    return b"\x1b[31mINFO matching\n" + _line(reply)


@_misbehaviour
def half_line(reply):
    _send(_line(reply)[:8])
    _linger()


@_misbehaviour
def floods_stdout(reply):
    while True:
        _send(b"tick\n" * 10_000)


@_misbehaviour
def floods_stderr(reply):
    while True:
        sys.stderr.write("zoo: floods-stderr\n" * 10_000)


@_misbehaviour
def wrong_seq(reply):
    return _line(reply, seq=reply["seq"] + 100)


@_misbehaviour
def float_price(reply):
    return _line(reply, events=[{"event": "rest", "id": "s1", "price": 1.05}])


@_misbehaviour
def nan(reply):
    return _line(reply, events=[{"event": "rest", "id": "s1", "price": float("nan")}])


@_misbehaviour
def long_line(reply):
    """The line never ends."""
    while True:
        _send(b"x" * (MAX_LINE_BYTES // 16))


@_misbehaviour
def deep_nesting(reply):
    depth = MAX_NESTING * 1000
    return _line(reply)[:-2] + b', "extra": ' + b"[" * depth + b"]" * depth + b"}\n"


@_misbehaviour
def leaves_grandchild(reply):
    """The grandchild keeps the pipes open, and ignores SIGTERM."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    subprocess.Popen(["sleep", str(_LINGER_S)], close_fds=False)
    os._exit(7)


@_misbehaviour
def ignores_sigterm(reply):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    _linger()


@_misbehaviour
def unknown_order(reply):
    """Well formed, so only a judge can tell."""
    if "events" not in reply:
        return _line(reply)
    fill = {"event": "fill", "id": "never-sent", "price": "1.00", "qty": 1}
    return _line(reply, events=[*reply["events"], fill])


def main(name, after=DEFAULT_AFTER):
    misbehave = MISBEHAVIOURS[name]
    watch = os.open(os.environ.get("ZOO_WATCH", os.devnull), os.O_WRONLY)
    if "ZOO_WATCH" in os.environ:
        os.set_inheritable(watch, True)
        fcntl.flock(watch, fcntl.LOCK_SH)

    def announce():
        print(f"zoo: {name}", file=sys.stderr, flush=True)
        os.write(watch, name.encode())

    if misbehave is will_not_start:
        announce()
        misbehave(None)

    from bookproof.adapters.reference import ReferenceEngine

    engine = ReferenceEngine()
    for answered, line in enumerate(sys.stdin.buffer):
        request = json.loads(line)
        reply = reply_line(engine, request, request.pop("seq"))
        if answered == int(after):
            announce()
        _send(reply + b"\n" if answered < int(after) else misbehave(json.loads(reply)))


if __name__ == "__main__":
    main(*sys.argv[1:])
