"""`bookproof strength`"""

from typing import Annotated

import typer

from bookproof.cli.common import DEFAULT_JOBS, JobsOption, JsonOption, print_json, progress_bar


def strength(
    as_json: JsonOption = False,
    sample: Annotated[
        int | None, typer.Option(metavar="N", help="Try only N mutants.", show_default="all")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Chooses the sample.")] = 0,
    jobs: JobsOption = DEFAULT_JOBS,
    write_evidence: Annotated[
        bool,
        typer.Option(
            "--write-evidence",
            help="For developers of the kit: store each clause's theorems and, unless this is a "
            "sample, the mutants that it killed.",
        ),
    ] = False,
) -> None:
    """Measure the stored suite against mutants of the rule code."""
    from bookproof.conformance.evidence import evidence
    from bookproof.strength.mutation import evidence_file
    from bookproof.strength.mutation.run import chosen, measure, whole_suite
    from bookproof.strength.mutation.summary import summary

    with progress_bar("Mutants") as progress:
        score = measure(chosen(sample, seed), whole_suite(), jobs, progress)
    if as_json:
        print_json(score)
    else:
        typer.echo(summary(score))
    if write_evidence:
        killed = score.by_clause if sample is None else evidence().mutants_killed
        evidence_file.write_evidence(killed, evidence_file.PATH)
    if not score.passes:
        raise typer.Exit(1)
