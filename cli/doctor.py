"""`bookproof doctor`: tries an adapter and says what to mend."""

from textwrap import indent

import typer

from bookproof.cli.common import EngineOption, TimeoutOption


def doctor(engine: EngineOption = None, timeout: TimeoutOption = 10.0) -> None:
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
