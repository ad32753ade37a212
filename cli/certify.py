"""`bookproof certify`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from bookproof.cli.common import ConfigOption, EngineOption, TimeoutOption, progress_bar

if TYPE_CHECKING:
    from bookproof.conformance.result import Result

OutOption = Annotated[Path, typer.Option(metavar="DIR", help="Where the result and reports go.")]
AllowPartialOption = Annotated[
    bool, typer.Option("--allow-partial", help="Exit 0 on the verdict `partial`.")
]
DEFAULT_OUT = Path("bookproof-out")


def certify(
    rulebooks: Annotated[
        list[str] | None,
        typer.Argument(metavar="[RULEBOOK]...", help="By default, all that the engine claims."),
    ] = None,
    engine: EngineOption = None,
    out: OutOption = DEFAULT_OUT,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="For the generated cases.")] = 0,
    jobs: Annotated[
        int, typer.Option(min=1, max=256, metavar="N", help="Engines to run at once.")
    ] = 1,
    timeout: TimeoutOption = 10.0,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="GLOB", help="Only these clauses or cases. May be repeated."),
    ] = None,
    config: ConfigOption = None,
    baseline: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Known failures, each with its reason.")
    ] = None,
    allow_partial: AllowPartialOption = False,
    shard: Annotated[
        str | None, typer.Option(metavar="I/N", help="Run one part of N, for `merge`.")
    ] = None,
    examples: Annotated[
        int, typer.Option(min=0, metavar="N", help="Generated cases for each rulebook.")
    ] = 60,
    soak: Annotated[
        float, typer.Option(min=0, metavar="SECONDS", help="Then go on generating for this long.")
    ] = 0,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Record the exchange, for `audit`.")
    ] = None,
    brief: Annotated[
        bool, typer.Option("--brief", help="Print a row for each rule, not for each clause.")
    ] = False,
) -> None:
    """Run the suite against an engine, and write the result and its reports."""
    from bookproof.conformance import runner
    from bookproof.conformance.baseline_file import load_baseline
    from bookproof.conformance.options import Options
    from bookproof.conformance.parameters import load_parameters
    from bookproof.conformance.selection import parse_shard
    from bookproof.conformance.storage import check_writable

    options = Options(
        engine=engine,
        rulebooks=rulebooks or (),
        seed=seed,
        examples=examples,
        soak=soak,
        jobs=jobs,
        timeout=timeout,
        only=only or (),
        shard=None if shard is None else parse_shard(shard),
        pinned={} if config is None else load_parameters(config),
        baseline=() if baseline is None else load_baseline(baseline),
        record=record,
    )
    check_writable(out)
    with progress_bar("Certifying") as progress:
        result = runner.certify(options, progress)
    publish(result, out, allow_partial=allow_partial or baseline is not None, brief=brief)


def publish(result: "Result", out: Path, *, allow_partial: bool, brief: bool) -> NoReturn:
    """Write the result and its reports, print it, and exit as its verdict says."""
    from bookproof.conformance.verdict import exit_code
    from bookproof.reports.files import write_run
    from bookproof.reports.terminal import summary

    write_run(result, out)
    typer.echo(f"Reports are in {out}.", err=True)
    typer.echo(summary(result, all_clauses=not brief))
    raise typer.Exit(exit_code(result, allow_partial=allow_partial))
