"""`bookproof audit`"""

from pathlib import Path
from typing import Annotated

import typer

from bookproof.cli.common import JsonOption, ReadingOption, parse_readings, print_json


def audit(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Requests and replies, one JSON object a line.")
    ],
    reading: ReadingOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check a recorded exchange, with no engine present."""
    from bookproof.conformance.audit import audit as audit_log
    from bookproof.conformance.verdict import EXIT_CODES
    from bookproof.reports.audit import tell_audit

    found = audit_log(file, parse_readings(reading))
    if as_json:
        print_json(found)
    else:
        typer.echo(tell_audit(found))
    raise typer.Exit(0 if found.verdict == "clean" else EXIT_CODES[found.verdict])
