"""`bookproof export`"""

from pathlib import Path
from typing import Annotated

import typer

from bookproof.cli.common import ConfigOption, ReadingOption, parse_readings


def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the files go.")],
    rulebooks: Annotated[
        list[str] | None,
        typer.Argument(metavar="[RULEBOOK]...", help="By default, the four current ones."),
    ] = None,
    reading: ReadingOption = None,
    config: ConfigOption = None,
) -> None:
    """Write the stored cases as plain JSON, with expected events and JSON Schema."""
    from bookproof.conformance.exporting import export as export_suite
    from bookproof.conformance.parameters import load_parameters
    from bookproof.conformance.profile import Profile
    from bookproof.conformance.storage import check_writable
    from bookproof.spec.rulebooks import CURRENT, rulebook_named

    names = [rulebook_named(name).id for name in rulebooks or (book.id for book in CURRENT)]
    pinned = {} if config is None else load_parameters(config)
    profile = Profile(choices=parse_readings(reading), pinned=pinned)
    check_writable(folder)
    for file, cases in export_suite(folder, names, profile).items():
        typer.echo(f"{folder / file}: {cases:,} cases")
    typer.echo(f"The catalogue is {folder / 'clauses.json'}; schemas are in {folder / 'schema'}.")
