"""`bookproof clauses`"""

from typing import Annotated

import typer

from bookproof.cli.common import JsonOption, print_json


def clauses(
    rulebooks: Annotated[
        list[str] | None, typer.Argument(metavar="[RULEBOOK]...", help="By default, all.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """List the clauses, assumptions and readings, and what is never judged."""
    from tabulate import tabulate

    from bookproof.spec.catalogue import CATALOGUE
    from bookproof.spec.rulebooks import RULEBOOKS, rulebook_named
    from bookproof.spec.silences import Silence

    wanted = [rulebook_named(name) for name in rulebooks or RULEBOOKS]
    entries = [
        entry
        for entry in CATALOGUE.values()
        if any((b.amended if entry.kind == "reading" else b.id) in entry.rulebooks for b in wanted)
    ]
    if as_json:
        print_json({"clauses": entries, "never_judged": list(Silence)})
        return
    rows = []
    for entry in entries:
        listed = f" {', '.join(entry.data)}." if entry.data and entry.kind != "reading" else ""
        unseen = f" Not judged: {entry.unobservable}" if entry.unobservable else ""
        rows.append((entry.id, entry.kind, entry.text + listed + unseen))
    typer.echo(tabulate(rows, ("Id", "Kind", "Requirement"), maxcolwidths=[None, None, 70]))
    typer.echo("\nA case ends, unjudged, where:")
    typer.echo("\n".join(f"- {silence}" for silence in Silence))
