"""The `bookproof` command. Each subcommand imports what it needs only when it runs."""

import atexit
import gc
import os
import signal
import sys
from typing import Annotated

import typer

from bookproof.cli.audit import audit
from bookproof.cli.baseline import baseline
from bookproof.cli.certify import certify
from bookproof.cli.clauses import clauses
from bookproof.cli.diff import diff
from bookproof.cli.doctor import doctor
from bookproof.cli.export import export
from bookproof.cli.gallery import gallery
from bookproof.cli.merge import merge
from bookproof.cli.prove import prove
from bookproof.cli.replay import replay
from bookproof.cli.report import report
from bookproof.cli.serve import serve
from bookproof.cli.solve import solve
from bookproof.cli.strength import strength
from bookproof.spec.errors import BadInput
from bookproof.spec.version import VERSION

BAD_CALL, INTERRUPTED = 2, 130
_OBJECTS_BETWEEN_COLLECTIONS = 50_000

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    certify,
    doctor,
    replay,
    audit,
    report,
    baseline,
    merge,
    diff,
    export,
    clauses,
    prove,
    serve,
    solve,
    strength,
    gallery,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"bookproof {VERSION}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A specification and conformance kit for Cboe's options rules."""


def main() -> None:
    # The suite is many small objects that live to the end; scanning them often gains nothing.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # A cancelled CI job ends as Ctrl-C does: with a result, and no engine left running.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="bookproof")
    except BadInput as error:
        from bookproof.adapters.reply_reader import printable

        typer.echo(f"bookproof: {printable(str(error), keep=os.linesep)}", err=True)
        sys.exit(BAD_CALL)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


if __name__ == "__main__":
    main()
