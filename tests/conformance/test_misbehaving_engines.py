"""What a whole run makes of an engine that misbehaves."""

import pytest
from support import zoo

from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify
from bookproof.conformance.session import MAX_RESTARTS
from bookproof.conformance.verdict import exit_code

# Each costs several timeouts, and to a run it is the same as `hangs`.
ENDED_AS_A_HANG_IS = {
    "stops-reading",
    "half-line",
    "floods-stderr",
    "leaves-grandchild",
    "ignores-sigterm",
}


def run(engine, timeout=60):
    return certify(Options(engine=engine, rulebooks=["core"], examples=0, timeout=timeout))


@pytest.mark.parametrize("name", sorted(zoo.MISBEHAVIOURS.keys() - ENDED_AS_A_HANG_IS))
def test_it_never_passes_and_the_finished_cases_are_kept(name, tmp_path):
    watch = zoo.Watch(tmp_path)
    result = run(zoo.target(name, 40, watch), timeout=2 if name == "hangs" else 60)
    assert result.verdict == "incomplete"
    assert exit_code(result, allow_partial=True) == 3
    assert watch.all_ended()
    if name != "will-not-start":
        assert any(clause.status == "pass" for clause in result.clauses)
    if name != "unknown-order":
        assert f"zoo: {name}" in result.errors[0].stderr_tail
        assert len(result.errors) <= MAX_RESTARTS + 2


class Moody(ReferenceEngine):
    """Answers each FOK order with `mood` in place of its events."""

    def __init__(self, mood):
        super().__init__()
        self.mood = mood

    def handle(self, request):
        reply = super().handle(request)
        return {self.mood: "no"} if request.get("tif") == "fok" else reply


@pytest.mark.parametrize(
    ("mood", "verdict", "status"),
    [("error", "incomplete", "error"), ("unsupported", "partial", "not-claimed")],
)
def test_a_refusal_to_answer_is_no_rejection(mood, verdict, status):
    result = run(lambda: Moody(mood))
    assert result.verdict == verdict
    assert {clause.status for clause in result.clauses if "/fok#" in clause.id} == {status}
    assert not result.failures


def test_an_engine_that_claims_no_known_rulebook_is_not_certified():
    class Foreign(ReferenceEngine):
        def handle(self, request):
            return super().handle(request) | {"rulebooks": ["moon-1969"]}

    result = certify(Options(engine=Foreign))
    assert result.verdict == "incomplete"
    assert "claims none" in result.errors[0].diagnosis
