"""Options and output that several commands share."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated, TypeVar

import typer

T = TypeVar("T")

EngineOption = Annotated[
    str | None,
    typer.Option(
        metavar="TARGET",
        help="A command, python:MODULE:NAME, tcp://HOST:PORT, fix://HOST:PORT or builtin:NAME.",
        show_default="the reference",
    ),
]
TimeoutOption = Annotated[
    float, typer.Option(metavar="SECONDS", help="How long to wait for one reply.")
]
JobsOption = Annotated[
    int, typer.Option(min=1, max=256, metavar="N", help="Processes to use; one a core, up to 4.")
]
DEFAULT_JOBS = min(os.cpu_count() or 1, 4)
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
ConfigOption = Annotated[
    str | None,
    typer.Option(
        metavar="FILE", help="Pin the venue's parameters: a TOML file, cboe-2019 or cboe-2024."
    ),
]
ReadingOption = Annotated[
    list[str] | None,
    typer.Option("--reading", metavar="ID=CHOICE", help="Follow this choice. May be repeated."),
]


def parse_readings(settings: list[str] | None) -> dict[str, str]:
    from bookproof.spec.readings import check_choices

    choices = dict(setting.partition("=")[::2] for setting in settings or ())
    check_choices(choices)
    return choices


def print_json(value: object) -> None:
    import json

    import msgspec

    typer.echo(json.dumps(msgspec.to_builtins(value), indent=2))


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], object] | None]:
    """A function to call with the work done and its total, or None if stderr is no terminal."""
    import sys

    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=max(done, total))


def gathered(items: Iterable[T], total: int, label: str) -> list[T]:
    """All of `items`, with a progress bar while they come."""
    done: list[T] = []
    with progress_bar(label) as progress:
        for item in items:
            done.append(item)
            if progress is not None:
                progress(len(done), total)
    return done
