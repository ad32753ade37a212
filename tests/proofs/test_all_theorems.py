"""Every theorem is proved on the real code, cvc5 agrees, and some broken copy refutes it."""

from pathlib import Path
from runpy import run_path

import pytest
from support.recheck import cvc5_answers

from bookproof.proofs.proving import prove_all, runs
from bookproof.proofs.theorems import all_theorems
from bookproof.spec.catalogue import CATALOGUE

RUNS = runs(all_theorems())


@pytest.mark.parametrize("run", RUNS)
def test_z3_proves_it_and_cvc5_rechecks_every_obligation(run, tmp_path):
    proofs = list(prove_all(RUNS[run], smtlib=tmp_path))
    for theorem, proof in zip(RUNS[run], proofs, strict=True):
        assert proof.result == "proved", proof
        assert tuple(proof.witnesses) == theorem.claims
    assert cvc5_answers(tmp_path / f"{run}.smt2") == ["unsat"] * proofs[0].obligations


def test_every_theorem_has_a_refutation():
    modules = (run_path(str(path)) for path in Path(__file__).parent.glob("test_*.py"))
    refuted = {each.theorem.name for module in modules for each in module.get("REFUTATIONS", ())}
    assert {theorem.name for theorem in all_theorems()} == refuted


def test_every_theorem_cites_the_catalogue():
    assert {clause for theorem in all_theorems() for clause in theorem.clauses} <= set(CATALOGUE)
