"""From what a user writes after `--engine` to a live connection."""

import re
import shlex
from urllib.parse import urlsplit

from bookproof.adapters.command import CommandConnection
from bookproof.adapters.connection import Connection
from bookproof.adapters.in_process import InProcess, as_engine
from bookproof.adapters.python_target import load_python_target
from bookproof.adapters.tcp import TcpConnection
from bookproof.adapters.third_party.builtin import builtin_command
from bookproof.spec.errors import BadInput


def connect(target: str | None, timeout: float) -> Connection:
    """Start or reach an engine; None is the reference. `timeout` is in seconds, for one reply.

    Raises `BadInput` if the target is malformed, and `EngineError` if the engine will not start.
    """
    if not timeout > 0:
        raise BadInput(f"the timeout must be above zero, not {timeout:g}")
    if target is None:
        from bookproof.adapters.reference import ReferenceEngine

        return InProcess(ReferenceEngine, timeout)
    if target.startswith("python:"):
        return InProcess(lambda: as_engine(load_python_target(target)), timeout)
    if target.startswith("tcp:"):
        return TcpConnection(*_address(target), timeout)
    if target.startswith("fix:"):
        from bookproof.adapters.fix.client import connect_fix

        return connect_fix(target, timeout)
    if target.startswith("builtin:"):
        return CommandConnection(builtin_command(target.removeprefix("builtin:")), timeout)
    return CommandConnection(_command(target), timeout)


def supports_jobs(target: str | None) -> bool:
    """Whether connections made from several processes are sure to have an engine each."""
    return target is None or not target.startswith(("tcp:", "fix:"))


def _address(target: str) -> tuple[str, int]:
    try:
        url = urlsplit(target)
        plain = target.removesuffix("/") == f"tcp://{url.netloc}" and "@" not in target
        if plain and url.hostname and url.port:
            return url.hostname, url.port
    except ValueError:
        pass
    raise BadInput(f"{target!r} is not of the form tcp://HOST:PORT, with a port from 1 to 65535")


def _command(target: str) -> list[str]:
    if re.match(r"[A-Za-z][A-Za-z0-9+.-]*://", target):
        raise BadInput(f"{target!r} is a kind of address that the kit lacks; use tcp:// or fix://")
    try:
        words = shlex.split(target)
    except ValueError as error:
        raise BadInput(f"cannot read the engine's command {target!r}: {error}") from None
    if not words or not words[0] or "\0" in target:
        raise BadInput(f"the engine's command {target!r} names no program")
    return words
