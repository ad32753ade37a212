"""`bookproof report`"""

from pathlib import Path
from typing import Annotated

import typer


def report(
    results: Annotated[
        list[Path],
        typer.Argument(metavar="RESULT...", help="A result.json, or the directory that holds it."),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the reports, or the comparison, here."),
    ] = None,
    all_clauses: Annotated[
        bool, typer.Option("--all-clauses", help="Print a row for every clause of one result.")
    ] = False,
) -> None:
    """Draw a saved result again, or set several side by side."""
    from bookproof.conformance.storage import RESULT_FILE, load_result, result_file
    from bookproof.reports import files, side_by_side, terminal
    from bookproof.reports.comparison import compare

    loaded = [(str(path), load_result(path)) for path in results]
    if len(loaded) > 1:
        comparison = compare(loaded)
        if out is not None:
            files.write_comparison(comparison, out)
        typer.echo(side_by_side.as_text(comparison))
        return

    result = loaded[0][1]
    if out is not None:
        # A later kit may have added fields, which saving the result over itself would lose.
        in_place = result_file(results[0]).resolve() == (out / RESULT_FILE).resolve()
        (files.draw_reports if in_place else files.write_reports)(result, out)
    typer.echo(terminal.summary(result, all_clauses=all_clauses))
