"""`bookproof diff`"""

from typing import Annotated

import typer

from bookproof.cli.common import JsonOption, ReadingOption, parse_readings, print_json


def diff(
    one: Annotated[str, typer.Argument(metavar="A", help="A rulebook, such as c2-2020.before.")],
    other: Annotated[str, typer.Argument(metavar="B", help="Another, such as c2-2020.")],
    reading: ReadingOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show each way in which two rulebooks differ, in as few requests as can be found."""
    from bookproof.conformance.comparing import compare_rulebooks
    from bookproof.conformance.profile import Profile
    from bookproof.reports.divergences import tell_divergences

    divergences = compare_rulebooks(one, other, Profile(choices=parse_readings(reading)))
    if as_json:
        print_json({"differences": divergences})
    else:
        typer.echo(tell_divergences(divergences, one, other))
