"""`bookproof replay`"""

from pathlib import Path
from typing import Annotated

import typer

from bookproof.cli.common import EngineOption, TimeoutOption


def replay(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A saved failure, a file of cases, a result.json or a case's id."
        ),
    ],
    engine: EngineOption = None,
    timeout: TimeoutOption = 10.0,
) -> None:
    """Put saved cases to an engine, step by step."""
    from contextlib import closing

    from bookproof.adapters.connection import EngineError
    from bookproof.conformance import replaying
    from bookproof.conformance.case_files import load_cases
    from bookproof.conformance.options import Options
    from bookproof.conformance.result import Trouble
    from bookproof.conformance.session import Session
    from bookproof.conformance.suite import case_named
    from bookproof.conformance.verdict import EXIT_CODES
    from bookproof.reports.steps import tell_replay
    from bookproof.reports.story import tell_trouble

    stored = case_named(file)
    cases = load_cases(Path(file)) if stored is None else [stored]
    failed = unjudged = False
    try:
        with closing(Session(Options(engine=engine, timeout=timeout).connect)) as session:
            for each in replaying.replay(cases, session):
                typer.echo(tell_replay(each))
                failed |= each.judgement.mismatch is not None
                unjudged |= each.judgement.steps < len(each.script.case.requests)
    except EngineError as error:
        typer.echo(tell_trouble(Trouble.of(error)))
        unjudged = True
    raise typer.Exit(EXIT_CODES["failed" if failed else "incomplete" if unjudged else "certified"])
