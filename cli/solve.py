"""`bookproof solve`"""

from typing import Annotated

import typer

from bookproof.cli.common import progress_bar

_GAPS_SHOWN = 3


def solve(
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing, and fail if a case is missing.")
    ] = False,
) -> None:
    """For developers of the kit: add the solved cases that its stories lack."""
    from bookproof.conformance.solving import store
    from bookproof.conformance.solving.stories import OUTLINES

    lines = []
    with progress_bar("Solving") as progress:
        for done, outline in enumerate(OUTLINES, 1):
            if not check:
                if added := store.add_missing(outline, store.FOLDER):
                    lines.append(f"{outline.title}: {len(added)} added to {outline.file}")
            elif gaps := store.gaps(outline, store.stored(outline, store.FOLDER)):
                lines.append(f"{outline.title}: {len(gaps)} not reached, such as")
                lines += [f"  {gap}" for gap in gaps[:_GAPS_SHOWN]]
            if progress is not None:
                progress(done, len(OUTLINES))
    for line in lines:
        typer.echo(line)
    if check and lines:
        typer.echo("The solved cases are stale. Run `bookproof solve` and commit what it adds.")
        raise typer.Exit(1)
    one_a_file = {outline.file: outline for outline in OUTLINES}.values()
    cases = [case for outline in one_a_file for case in store.stored(outline, store.FOLDER)]
    typer.echo(
        f"{len(cases):,} cases with {sum(len(case.requests) for case in cases):,} requests "
        f"reach every path and boundary of {len(OUTLINES)} stories."
    )
