"""QuickFIX's example `ordermatch`, built from Debian's source and run beside a command.

    python tests/support/ordermatch.py COMMAND...

The command finds it at `URL`. QuickFIX would listen on every interface and has no setting to stop
that, so the example is linked with a `bind` that takes over a loopback socket instead. Where the
machine allows it, both also run in a network namespace of their own.
"""

import fcntl
import gzip
import hashlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path

PORT = 5001
_URL = "fix://127.0.0.1:{port}?dialect=ordermatch"
URL = _URL.format(port=PORT)

_SOURCE = Path("/usr/share/doc/libquickfix-doc/examples/ordermatch")
_BIND = b"""\
#include <cstdlib>
#include <sys/socket.h>
#include <unistd.h>

extern "C" int bind(int fd, const sockaddr*, socklen_t) noexcept {
  return dup2(std::atoi(std::getenv("LISTENER_FD")), fd) < 0 ? -1 : 0;
}
"""
# One translation unit, so that QuickFIX's large headers are compiled once.
_UNITS = ("Application.cpp", "Market.cpp", "ordermatch.cpp", "bind.cpp")
_COMPILE = ["g++", "-std=c++14", "-w", "-I.", "all.cpp", "-lquickfix", "-lpthread"]
_UNSHARE = ["unshare", "-n", *([] if os.geteuid() == 0 else ["--map-root-user"])]
_IP = shutil.which("ip", path=f"{os.environ.get('PATH', '')}:/usr/sbin:/sbin") or "ip"
_LOOPBACK_UP = [_IP, "link", "set", "lo", "up"]
_INSIDE = "--inside-namespace"
_SETTINGS = """\
[DEFAULT]
ConnectionType=acceptor
SocketAcceptPort={port}
SocketNodelay=Y
FileStorePath=store
StartTime=00:00:00
EndTime=00:00:00
UseDataDictionary=N
ScreenLogShowIncoming=N
ScreenLogShowOutgoing=N
ScreenLogShowEvents=N

[SESSION]
BeginString=FIX.4.2
SenderCompID=ORDERMATCH
TargetCompID=BOOKPROOF
"""


def missing():
    """What this machine lacks to run `ordermatch`, or None."""
    needs = {
        "libquickfix-dev": Path("/usr/include/quickfix/Session.h").exists(),
        "libquickfix-doc": (_SOURCE / "Market.cpp").exists(),
        "g++": shutil.which("g++"),
    }
    absent = [package for package, found in needs.items() if not found]
    return f"needs the system packages {', '.join(absent)}" if absent else None


@cache
def build():
    """The path of the binary, which is compiled once for each version of the source."""
    whole = "".join(f'#include "{unit}"\n' for unit in _UNITS).encode()
    sources = {"config.h": b"", "bind.cpp": _BIND, "all.cpp": whole}
    for path in sorted(_SOURCE.iterdir()):
        name = path.name.removesuffix(".gz")
        if name.endswith((".cpp", ".h")):
            data = path.read_bytes()
            sources[name] = data if name == path.name else gzip.decompress(data)
    digest = hashlib.sha256(repr((sources, _COMPILE)).encode()).hexdigest()[:16]
    folder = Path(tempfile.gettempdir()) / f"bookproof-ordermatch-{os.getuid()}-{digest}"
    folder.mkdir(mode=0o700, exist_ok=True)
    if folder.lstat().st_uid != os.getuid():
        raise RuntimeError(f"{folder} belongs to another user")
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "ordermatch").exists():
            with tempfile.TemporaryDirectory(dir=folder) as work:
                for name, data in sources.items():
                    Path(work, name).write_bytes(data)
                subprocess.run([*_COMPILE, "-o", "ordermatch"], cwd=work, check=True)
                Path(work, "ordermatch").rename(folder / "ordermatch")
    return folder / "ordermatch"


@contextmanager
def running(binary, port=0):
    """Gives the `--engine` address of a fresh `ordermatch`, on loopback.

    QuickFIX is told the port that is already taken here, so if its own `bind` were ever reached,
    that would fail rather than listen on every interface.
    """
    with socket.create_server(("127.0.0.1", port)) as held, tempfile.TemporaryDirectory() as work:
        port, fd = held.getsockname()[1], held.fileno()
        Path(work, "settings").write_text(_SETTINGS.format(port=port))
        with subprocess.Popen(
            [binary, "settings"],
            cwd=work,
            env={**os.environ, "LISTENER_FD": str(fd)},
            pass_fds=[fd],
            # It spins if its input ends, so that is a pipe that stays open.
            stdin=subprocess.PIPE,
        ) as server:
            try:
                yield _URL.format(port=port)
            finally:
                server.kill()


def _has_namespaces():
    if shutil.which("unshare") is None:
        return False
    return subprocess.run([*_UNSHARE, *_LOOPBACK_UP], capture_output=True).returncode == 0


def _run_beside(binary, command):
    try:
        with running(binary, PORT):
            return subprocess.run(command).returncode
    except OSError as error:
        return f"cannot run {command[0]} beside ordermatch: {error}"


def main(arguments):
    if arguments[:1] == [_INSIDE]:
        subprocess.run(_LOOPBACK_UP, check=True)
        return _run_beside(arguments[1], arguments[2:])
    if not arguments:
        return f"usage: python {sys.argv[0]} COMMAND...; the command finds ordermatch at {URL}"
    if missing():
        return f"ordermatch {missing()}"
    if not _has_namespaces():
        return _run_beside(build(), arguments)
    command = [*_UNSHARE, sys.executable, __file__, _INSIDE, str(build()), *arguments]
    return os.execvp(command[0], command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
