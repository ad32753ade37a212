"""`bookproof gallery`"""

from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, TypeVar

import typer

from bookproof.cli.common import JsonOption, gathered, print_json

T = TypeVar("T")


def gallery(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Only these engines.", show_default="all"),
    ] = None,
    list_: Annotated[bool, typer.Option("--list", help="List the engines; run nothing.")] = False,
    right: Annotated[
        bool, typer.Option("--right", help="Try the right engines, and count false failures.")
    ] = False,
    as_json: JsonOption = False,
    jobs: Annotated[int, typer.Option(min=1, metavar="N", help="Engines to try at once.")] = 1,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="For the generated cases.")] = 0,
    examples: Annotated[
        int | None,
        typer.Option(
            min=0, metavar="N", help="Generated cases a rulebook.", show_default="as in certify"
        ),
    ] = None,
) -> None:
    """Check that the kit fails each faulty engine on the right clause, or passes each right one."""
    from functools import partial

    from bookproof.conformance.options import Options
    from bookproof.strength.gallery import FAULTS, fault_named
    from bookproof.strength.gallery.trial import GalleryResult, try_fault
    from bookproof.strength.right_engines import VARIANTS, variant_named
    from bookproof.strength.right_engines.trial import RightResult, try_right_engine

    chosen = list(dict.fromkeys(names or (VARIANTS if right else FAULTS)))
    if right:
        rows = [{"name": v.name, "about": v.about} for v in map(variant_named, chosen)]
    else:
        faults = map(fault_named, chosen)
        rows = [{"name": f.name, "clause": f.clause, "about": f.about} for f in faults]
    if list_:
        if as_json:
            print_json({"engines" if right else "faults": rows})
        else:
            typer.echo("\n".join("\n    ".join(row.values()) for row in rows))
        return

    size = Options().examples if examples is None else examples
    result: GalleryResult | RightResult
    if right:
        attempt = partial(try_right_engine, examples=size, seed=seed)
        result = RightResult.of(_tried(attempt, chosen, jobs))
    else:
        result = GalleryResult.of(
            _tried(partial(try_fault, examples=size, seed=seed), chosen, jobs)
        )
    if as_json:
        print_json(result)
    else:
        _print(result.columns, result.rows, [*result.shortfalls, result.summary])
    raise typer.Exit(1 if result.shortfalls else 0)


def _tried(attempt: Callable[[str], T], names: Sequence[str], jobs: int) -> list[T]:
    from bookproof.strength.gallery.pool import try_each

    return gathered(try_each(attempt, names, jobs), len(names), "Trying engines")


def _print(columns: Sequence[str], rows: Iterable[Sequence[object]], lines: Sequence[str]) -> None:
    from tabulate import tabulate

    typer.echo("\n".join([tabulate(rows, columns, missingval="-"), "", *lines]))
