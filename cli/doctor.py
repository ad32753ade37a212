"""`bookproof doctor`: tries an adapter and says what to mend."""

from textwrap import indent
from typing import Annotated

import typer


def doctor(
    engine: Annotated[
        str | None,
        typer.Option(
            metavar="TARGET",
            help="A command, python:MODULE:NAME, tcp://HOST:PORT, fix://HOST:PORT or builtin:NAME.",
            show_default="the reference",
        ),
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="How long to wait for one reply.")
    ] = 10.0,
) -> None:
    """Try an adapter on the simplest exchanges, and say what to mend."""
    from bookproof.adapters.doctor import diagnose

    findings = diagnose(engine, timeout)
    for finding in findings:
        typer.echo(f"ok    {finding.check}" if finding.ok else f"MEND  {finding.check}")
        if finding.mend:
            typer.echo(indent(finding.mend, " " * 6))
        if finding.stderr_tail:
            typer.echo(f"      stderr ends:\n{indent(finding.stderr_tail, '      | ')}")
    failed = sum(not finding.ok for finding in findings)
    if failed:
        typer.echo(f"\n{failed} to mend. Start with the first: the others may follow from it.")
        raise typer.Exit(1)
    typer.echo("\nThe adapter works. Next, run `bookproof certify` on the same engine.")
