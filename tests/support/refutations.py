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

from bookproof.proofs.theorem import prove, replay
from bookproof.reference_impl.copies import load_copy, unload


class Refutation:
    def __init__(self, theorem, *edits, breaks=None):
        """`breaks` is a claim that the counterexample must break, where it matters which."""
        self.theorem, self.edits, self.breaks = theorem, edits, breaks


def each(refutations):
    return pytest.mark.parametrize("refutation", refutations, ids=lambda each: each.theorem.name)


def assert_refutes(refutation):
    """A claim must be false on plain integers. A copy that merely crashes shows nothing."""
    broken = load_copy(refutation.edits)
    try:
        proof = prove(refutation.theorem, broken)
        assert proof.result == "refuted", proof
        inputs = proof.counterexample.inputs
        assert all(type(value) is int for value in inputs.values())
        replayed = replay(refutation.theorem, broken, inputs)
        assert replayed.error is None and replayed.broken, replayed
        assert refutation.breaks in (None, *replayed.broken), replayed
    finally:
        unload(broken)
