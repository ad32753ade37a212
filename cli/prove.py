"""`bookproof prove`"""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from bookproof.cli.common import DEFAULT_JOBS, JobsOption, JsonOption, gathered, print_json

if TYPE_CHECKING:
    from bookproof.proofs.theorem import Counterexample, Proof, Result

NOT_PROVED = 1
RESULTS: tuple["Result", ...] = ("proved", "refuted", "unknown")


def prove(
    as_json: JsonOption = False,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="GLOB", help="Only theorems with such a name or clause. May be repeated."
        ),
    ] = None,
    jobs: JobsOption = DEFAULT_JOBS,
    smtlib: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the obligations as SMT-LIB, for another solver."),
    ] = None,
) -> None:
    """Prove the theorems about the reference's own code, with Z3."""
    from bookproof.proofs.proving import prove_all, select

    theorems = select(only or ())
    proofs = gathered(prove_all(theorems, jobs, smtlib), len(theorems), "Proving")
    if as_json:
        print_json({"theorems": proofs})
    else:
        typer.echo("\n\n".join((*map(_describe, proofs), _total(proofs))))
    if any(proof.result != "proved" for proof in proofs):
        raise typer.Exit(NOT_PROVED)


def _describe(proof: "Proof") -> str:
    details = (
        fill(text, 100, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)
        for text in _details(proof)
    )
    return "\n".join((f"{proof.result.upper()}  {proof.name}", *details))


def _details(proof: "Proof") -> Iterator[str]:
    yield proof.statement
    yield f"Clauses: {', '.join(proof.clauses)}"
    yield f"Bound: {proof.bound or 'none'}"
    if proof.counterexample is not None:
        yield from _refutation(proof.counterexample)
    elif proof.reason is not None:
        yield f"Not proved: {proof.reason}"
    else:
        yield f"Premises: satisfiable. Integers reach each claim: {'; '.join(proof.witnesses)}"
        shared = f", shared by the family {proof.shared_run}" if proof.shared_run else ""
        yield f"Work: {_work([proof])}{shared}"


def _refutation(found: "Counterexample") -> Iterator[str]:
    inputs = (f"{name} = {value}" for name, value in (found.inputs | found.choices).items())
    yield f"Counterexample: {', '.join(inputs)}"
    if found.broken:
        yield f"Replayed on plain integers, these claims are false: {'; '.join(found.broken)}"
    if found.error is not None:
        yield f"Replayed on plain integers, it raises {found.error}"


def _total(proofs: Sequence["Proof"]) -> str:
    counts = Counter(proof.result for proof in proofs)
    tally = ", ".join(f"{counts[result]} {result}" for result in RESULTS)
    runs = {proof.shared_run or proof.name: proof for proof in proofs}
    return f"{tally} ({_work(list(runs.values()))})"


def _work(proofs: Sequence["Proof"]) -> str:
    return (
        f"{sum(proof.paths for proof in proofs):,} paths, "
        f"{sum(proof.obligations for proof in proofs):,} obligations, "
        f"{sum(proof.cpu_seconds for proof in proofs):.1f} CPU seconds"
    )
