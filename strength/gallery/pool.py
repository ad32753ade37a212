"""Trying many engines, each in one of a few processes."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")


def try_each(attempt: Callable[[str], T], names: Sequence[str], jobs: int) -> Iterator[T]:
    """In the order of `names`. On Ctrl-C the parent ends the workers."""
    if min(jobs, len(names)) <= 1:
        yield from map(attempt, names)
        return
    context = multiprocessing.get_context("spawn")
    ignore_ctrl_c = (signal.SIGINT, signal.SIG_IGN)
    with context.Pool(min(jobs, len(names)), signal.signal, ignore_ctrl_c) as pool:
        yield from pool.imap(attempt, names)
