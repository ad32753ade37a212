"""What does and does not count as a proof."""

import re
from pathlib import Path

import pytest
from support.recheck import cvc5_answers
from support.refutations import Refutation, assert_refutes

from bookproof.proofs.family import Family, prove_together
from bookproof.proofs.solver import Solver
from bookproof.proofs.theorem import Given, prove, theorem
from bookproof.reference_impl.copies import Edit, Rules
from bookproof.spec.clauses import c2_drill


def stated(check, claims=("it",)):
    def body(rules, given):
        """A statement."""
        check(given, given.integer("x"))

    return theorem("a clause", claims=claims, bound=None)(body)


def test_a_true_claim_is_proved_with_a_witness_that_meets_the_premises():
    def check(given, x):
        given.assume(x > 41)
        given.claim("it", 2 * x > x)

    proof = prove(stated(check))
    assert (proof.result, proof.obligations) == ("proved", 1)
    assert proof.witnesses["it"]["x"] > 41


def test_a_claim_that_one_integer_breaks_is_refuted_by_it():
    proof = prove(stated(lambda given, x: given.claim("it", 3 * x != 370_370_367)))
    assert proof.result == "refuted"
    assert (proof.counterexample.inputs, proof.counterexample.broken) == ({"x": 123456789}, ("it",))


def test_an_error_on_some_input_refutes():
    proof = prove(stated(lambda given, x: given.claim("it", 0 // (x - 7) == 0)))
    assert proof.counterexample.inputs == {"x": 7}
    assert "ZeroDivisionError" in proof.counterexample.error


def contradictory(given, x):
    given.assume((x > 0) & (x < 1))
    given.claim("it", False)


def unreachable(given, x):
    if x > 0 and 2 * x < 1:
        given.claim("it", False)


def unlisted(given, x):
    given.claim("it", True)
    given.claim("another", True)


def false_on_symbols(given, x):
    given.claim("it", isinstance(x, int))


def true_on_symbols(given, x):
    given.claim("it", not isinstance(x, int))


def hashing(given, x):
    given.claim("it", x in {x})


@pytest.mark.parametrize(
    ("check", "reason"),
    [
        (contradictory, "no input meets the premises"),
        (unreachable, "no input reaches the claims ['it']"),
        (unlisted, "does not list the claims ['another']"),
        (false_on_symbols, "on symbols, but not on integers"),
        (true_on_symbols, "symbols and integers take different paths"),
        (hashing, "hashes"),
    ],
)
def test_what_proves_nothing_is_unknown(check, reason):
    proof = prove(stated(check))
    assert proof.result == "unknown"
    assert reason in proof.reason


def test_a_solver_that_gives_up_proves_nothing():
    def check(given, x):
        y, z = given.integer("y", least=1), given.integer("z", least=1)
        given.assume(x >= 1)
        given.claim("it", x * x * x + y * y * y != z * z * z)

    proof = prove(stated(check), solver=Solver(effort=20_000))
    assert proof.result == "unknown"
    assert "Z3" in proof.reason


def test_cvc5_would_notice_an_obligation_that_does_not_hold(tmp_path):
    def check(given, x):
        given.assume(x > 0)
        given.claim("it", x >= 0)

    solver, path = Solver(exporting=True), tmp_path / "it.smt2"
    prove(stated(check), solver=solver)
    path.write_text(solver.smtlib())
    assert cvc5_answers(path) == ["unsat"]
    path.write_text(solver.smtlib().replace("(not (<= |$x| 0))", "true"))
    assert cvc5_answers(path) == ["sat"]


def family_of(invariant_from, other_from):
    """Each theorem claims that x, which is at least 1, is at least some number."""
    family = Family("family", lambda rules, given: given.integer("x", least=1), bound="a bound")

    @family.theorem("a clause", claims=("it",), is_invariant=True)
    def invariant(x, claim):
        """A statement."""
        claim("it", x >= invariant_from)

    @family.theorem("a clause", claims=("it",))
    def other(x, claim):
        """Another."""
        claim("it", x >= other_from)

    return [invariant, other]


@pytest.mark.parametrize(
    ("bounds", "results"),
    [
        ((1, 1), ["proved", "proved"]),
        ((1, 2), ["proved", "refuted"]),
        ((2, 1), ["refuted", "unknown"]),
    ],
)
def test_a_family_lays_a_failure_where_it_belongs(bounds, results):
    assert [proof.result for proof in prove_together(family_of(*bounds))] == results


def test_a_member_asked_for_alone_still_needs_the_invariant():
    (proof,) = prove_together(family_of(2, 1)[1:])
    assert (proof.result, proof.reason) == ("unknown", "it rests on invariant, which is not proved")


def test_the_manuals_example_is_proved_and_refuted():
    manual = (Path(__file__).parents[2] / "docs" / "proofs.md").read_text(encoding="utf-8")
    statement, refutation = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    names = {each.__name__: each for each in (theorem, Given, Rules, Refutation, Edit)}
    names["c2_drill"] = c2_drill
    exec(statement, names)
    example = eval(refutation, names)
    assert prove(example.theorem).result == "proved"
    assert_refutes(example)


def test_a_premise_excuses_only_its_own_part_of_a_claim():
    def check(given, x):
        given.assume((x > 0) & ((x < 5) | (x > 9)))
        given.claim("it", (x > 0) & (x < 5))

    assert prove(stated(check)).counterexample.inputs["x"] > 9
