"""`bookproof baseline`"""

from pathlib import Path
from typing import Annotated

import typer


def baseline(
    result: Annotated[
        Path, typer.Argument(metavar="RESULT", help="A result.json, or its directory.")
    ],
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Why each new failure is accepted.")
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The baseline to write or bring up to date.")
    ] = Path("bookproof-baseline.toml"),
) -> None:
    """Write a result's failures as a baseline. Entries that the file has keep their reasons."""
    from bookproof.conformance.baseline_file import dump_baseline, load_baseline
    from bookproof.conformance.gate import waivers_for
    from bookproof.conformance.storage import load_result, write_atomically
    from bookproof.reports.text import count, shown

    old = load_baseline(out) if out.exists() else []
    waivers = waivers_for(load_result(result), old, reason)
    if waivers != old or not out.exists():
        write_atomically(out, dump_baseline(waivers).encode())
    before, after = ({waiver.clause for waiver in each} for each in (old, waivers))
    for verb, clauses in (("Added", after - before), ("Removed", before - after)):
        for clause in sorted(clauses):
            typer.echo(f"{verb} {shown(clause)}")
    typer.echo(f"{out} holds {count(len(waivers), 'known failure')}.")
