"""Every theorem must be refuted by some broken copy of the rule code.

A module `tests/proofs/test_*.py` lists its broken copies, and tests them, like this:

    REFUTATIONS = [
        Refutation(drill.no_limit_is_passed, Edit("drill.py", "side.beyond(", "side.reaches(")),
    ]

    @each(REFUTATIONS)
    def test_a_broken_copy_refutes_the_theorem(refutation):
        assert_refutes(refutation)

`test_all_theorems.py` proves every theorem on the real code, once, and fails if one is in no
module's `REFUTATIONS`. So no other test needs to prove a theorem.
"""

import pytest
from msgspec import structs

from bookproof.proofs.theorem import Given, label, prove, replay
from bookproof.reference_impl.copies import load_copy, unload


class Refutation:
    def __init__(self, theorem, *edits, breaks=None, within=None):
        """`breaks` is a claim that the counterexample must break, where it matters which.
        `within` names the situation to search, which spares a run over all the others."""
        self.theorem, self.edits, self.breaks, self.within = theorem, edits, breaks, within


class _Narrowed(Given):
    def __init__(self, given, choices):
        super().__init__(given)
        self.claims, self._choices = given.claims, choices

    def choice(self, name, options):
        option = super().choice(name, options)
        self.assume(self._choices.get(name) in (None, label(option)))
        return option


def narrowed(theorem, choices):
    """The theorem, for only those inputs whose choices have these labels."""

    def body(rules, given):
        theorem.body(rules, _Narrowed(given, choices))

    return structs.replace(theorem, body=body)


def each(refutations):
    return pytest.mark.parametrize("refutation", refutations, ids=lambda each: each.theorem.name)


def assert_refutes(refutation):
    """A claim must be false on plain integers. A copy that merely crashes shows nothing."""
    broken = load_copy(refutation.edits)
    try:
        proof = prove(narrowed(refutation.theorem, {"situation": refutation.within}), broken)
        assert proof.result == "refuted", proof
        inputs = proof.counterexample.inputs
        assert all(type(value) is int for value in inputs.values())
        replayed = replay(refutation.theorem, broken, inputs)
        assert replayed.error is None and replayed.broken, replayed
        assert refutation.breaks in (None, *replayed.broken), replayed
    finally:
        unload(broken)
