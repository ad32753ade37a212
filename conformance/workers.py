"""Sharing a workload among processes, each with an engine of its own."""

import multiprocessing
import signal
from collections.abc import Iterator
from contextlib import closing, suppress
from multiprocessing.connection import Connection, wait

from bookproof.adapters.connection import EngineError
from bookproof.conformance.judging import Judgement
from bookproof.conformance.session import Session
from bookproof.conformance.workload import Workload

_GRACE_S = 10


def run_in_processes(workload: Workload, jobs: int) -> Iterator[Judgement]:
    """Raises the first `EngineError` that stopped a worker, once the others have finished."""
    context = multiprocessing.get_context("spawn")
    workers, pipes, errors = [], [], []
    try:
        for part in range(jobs):
            ours, theirs = context.Pipe()
            worker = context.Process(target=_work, args=(part, jobs, theirs))
            worker.start()
            workers.append(worker)
            pipes.append(ours)
            theirs.close()
        # As an argument, so large a value would hold up each start until that worker had read it.
        for pipe in pipes:
            with suppress(ConnectionError):
                pipe.send(workload)
        while pipes:
            ready = wait(pipes)
            for pipe in [pipe for pipe in pipes if pipe in ready]:
                message = _receive(pipe)
                if isinstance(message, Judgement):
                    yield message
                    continue
                pipes.remove(pipe)
                if message is not None:
                    errors.append(EngineError(*message))
    finally:
        for worker in workers:
            if pipes:
                worker.terminate()
        for worker in workers:
            worker.join(_GRACE_S)
            worker.kill()
    if errors:
        raise errors[0]


def _receive(pipe: Connection) -> Judgement | tuple[str, str] | None:
    try:
        message: Judgement | tuple[str, str] | None = pipe.recv()
    except (EOFError, OSError):
        return "a worker process died before it had finished", ""
    return message


def _work(part: int, parts: int, pipe: Connection) -> None:
    # The parent hears Ctrl-C, and tells each worker once, so that it can stop its engine.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt, ConnectionError, EOFError):
        workload: Workload = pipe.recv()
        try:
            with closing(Session(workload.options.connect)) as session:
                for judgement in workload.run(session, part, parts):
                    pipe.send(judgement)
        except EngineError as error:
            pipe.send((error.diagnosis, error.stderr_tail))
        else:
            pipe.send(None)
