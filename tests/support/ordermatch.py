"""QuickFIX's example `ordermatch`, built from Debian's source and run beside a command.

    python tests/support/ordermatch.py COMMAND...

`ordermatch` listens on every interface and has no setting to stop that, so both run in a network
namespace of their own that has only loopback. The command finds it at `URL`.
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
import time
from functools import cache
from pathlib import Path

PORT = 5001
URL = f"fix://127.0.0.1:{PORT}?dialect=ordermatch"

_SOURCE = Path("/usr/share/doc/libquickfix-doc/examples/ordermatch")
_COMPILE = ["g++", "-std=c++14", "-w", "-I.", "Application.cpp", "Market.cpp", "ordermatch.cpp"]
_LINK = ["-lquickfix", "-lpthread", "-o", "ordermatch"]
_UNSHARE = ["unshare", "-n", *([] if os.geteuid() == 0 else ["--map-root-user"])]
_IP = shutil.which("ip", path=f"{os.environ.get('PATH', '')}:/usr/sbin:/sbin")
_INSIDE = "--inside-namespace"
_SETTINGS = f"""\
[DEFAULT]
ConnectionType=acceptor
SocketAcceptPort={PORT}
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


@cache
def missing():
    """What this machine lacks to run `ordermatch`, or None."""
    needs = {
        "libquickfix-dev": Path("/usr/include/quickfix/Session.h").exists(),
        "libquickfix-doc": (_SOURCE / "Market.cpp").exists(),
        "g++": shutil.which("g++"),
        "iproute2": _IP,
        "util-linux": shutil.which("unshare"),
    }
    if absent := [package for package, found in needs.items() if not found]:
        return f"needs the system packages {', '.join(absent)}"
    if subprocess.run([*_UNSHARE, "true"], capture_output=True).returncode:
        return "needs the right to make a network namespace with `unshare -n` (util-linux)"
    return None


def build():
    """The path of the binary, which is compiled once for each version of the source."""
    sources = {"config.h": b""}
    for path in sorted(_SOURCE.iterdir()):
        name = path.name.removesuffix(".gz")
        if name.endswith((".cpp", ".h")):
            data = path.read_bytes()
            sources[name] = data if name == path.name else gzip.decompress(data)
    digest = hashlib.sha256(repr((sources, _COMPILE, _LINK)).encode()).hexdigest()[:16]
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
                subprocess.run([*_COMPILE, *_LINK], cwd=work, check=True)
                Path(work, "ordermatch").rename(folder / "ordermatch")
    return folder / "ordermatch"


def beside_ordermatch(command):
    """A command line that runs `command` while a fresh `ordermatch` listens at `URL`."""
    return [*_UNSHARE, sys.executable, __file__, _INSIDE, str(build()), *map(str, command)]


def _run_inside(binary, command):
    subprocess.run([_IP, "link", "set", "lo", "up"], check=True)
    with tempfile.TemporaryDirectory() as work:
        Path(work, "settings").write_text(_SETTINGS)
        # It spins if its input ends, so that is a pipe that stays open.
        with subprocess.Popen([binary, "settings"], cwd=work, stdin=subprocess.PIPE) as server:
            try:
                _await_port(server)
                return subprocess.run(command).returncode
            finally:
                server.kill()


def _await_port(server):
    deadline = time.monotonic() + 60
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", PORT)) == 0:
                return
        time.sleep(0.02)
    sys.exit("ordermatch did not start")


def main(arguments):
    if arguments[:1] == [_INSIDE]:
        return _run_inside(arguments[1], arguments[2:])
    if not arguments:
        return f"usage: python {sys.argv[0]} COMMAND...; the command finds ordermatch at {URL}"
    if missing():
        return f"ordermatch {missing()}"
    command = beside_ordermatch(arguments)
    return os.execvp(command[0], command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
