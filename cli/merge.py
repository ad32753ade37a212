"""`bookproof merge`"""

from pathlib import Path
from typing import Annotated

import typer

from bookproof.cli.certify import DEFAULT_OUT, AllowPartialOption, OutOption, publish


def merge(
    shards: Annotated[
        list[Path],
        typer.Argument(metavar="RESULT...", help="Every shard's result.json, or its directory."),
    ],
    out: OutOption = DEFAULT_OUT,
    allow_partial: AllowPartialOption = False,
) -> None:
    """Merge the results of `certify --shard` into the result of the whole run."""
    from bookproof.conformance.shards import merge as merge_shards
    from bookproof.conformance.storage import load_result, result_file
    from bookproof.spec.errors import BadInput

    if any(result_file(path).resolve().parent == out.resolve() for path in shards):
        raise BadInput(f"{out} holds one of the shards; give another --out")
    result = merge_shards([(str(path), load_result(path)) for path in shards])
    publish(result, out, allow_partial=allow_partial or bool(result.baseline), brief=True)
