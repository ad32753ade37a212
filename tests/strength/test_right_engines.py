"""An engine that differs from the reference only where it may is certified."""

from random import Random

import pytest
from msgspec import structs
from support.gallery import failed, one_in, stored_bench

from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.ledger import Ledger
from bookproof.conformance.oracle import prepare, without_expect
from bookproof.conformance.profile import Profile
from bookproof.conformance.suite import stored_cases
from bookproof.spec.readings import READINGS
from bookproof.spec.rulebooks import FEATURES
from bookproof.strength.right_engines import VARIANTS, RightEngine, Variant
from bookproof.strength.right_engines.trial import trial_of

OTHER_CHOICES = [(r.id, choice) for r in READINGS.values() for choice in list(r.choices)[1:]]


def leaning_on(reading):
    return lambda script: any(reading in step.readings for step in script.steps)


def witnesses(reading):
    return [c for c in stored_cases() if c.origin == "witness" and reading in c.readings]


def tells_apart(case, one, other):
    """Whether the kit's ledger sees a difference between two engines."""
    ledger = Ledger()
    for request in map(without_expect, case.requests):
        events = one.handle(request)["events"]
        ledger.note_request(request)
        if ledger.differences(events, other.handle(request)["events"]):
            return True
        ledger.settle(events)
    return False


@pytest.mark.parametrize("reading", READINGS)
def test_each_choice_has_a_witness_and_each_two_are_told_apart(reading):
    choices, cases = list(READINGS[reading].choices), witnesses(reading)
    assert {case.readings[reading] for case in cases} == set(choices)
    for case in cases:
        assert prepare(case, Profile(frozenset(FEATURES), case.readings)).cut is None
    for index, one in enumerate(choices):
        for other in choices[:index]:
            engines = ReferenceEngine({reading: one}), ReferenceEngine({reading: other})
            assert any(tells_apart(case, *engines) for case in cases), (one, other)


@pytest.mark.parametrize(("reading", "choice"), OTHER_CHOICES)
def test_a_choice_is_found_by_probing_and_certified(reading, choice):
    variant = VARIANTS[f"probed/{reading}={choice}"]
    result = stored_bench().certify(lambda: RightEngine(variant), leaning_on(reading))
    assert trial_of(variant, result).shortfalls == []
    assert (reading, choice, "probed") in [(r.id, r.choice, r.how) for r in result.readings]


@pytest.mark.parametrize("name", ["mix/0", "mix/1", "retold/every-way"])
def test_mixed_readings_and_retold_events_are_certified(name):
    def may_differ(script):
        return one_in(4, script) or any(step.readings for step in script.steps)

    result = stored_bench().certify(lambda: RightEngine(VARIANTS[name]), may_differ)
    assert trial_of(VARIANTS[name], result).shortfalls == []


class Declaring:
    def __init__(self, engine, readings):
        self.engine, self.readings = engine, readings

    def handle(self, request):
        # Its `hello` is that of an engine that does follow the readings.
        if request["op"] == "hello":
            return ReferenceEngine(self.readings).handle(request) | {"readings": self.readings}
        return self.engine.handle(request)


@pytest.mark.parametrize(("reading", "choice"), OTHER_CHOICES)
def test_an_engine_is_held_to_what_it_declares(reading, choice):
    """It declares `choice`, but follows the first."""
    shown_by = {case.id for case in witnesses(reading)}
    result = stored_bench().certify(
        lambda: Declaring(ReferenceEngine(), {reading: choice}),
        lambda script: script.case.id in shown_by,
    )
    assert (reading, choice, "declared") in [(r.id, r.choice, r.how) for r in result.readings]
    assert (result.verdict, result.failures[0].readings[reading]) == ("failed", choice)


def test_an_engine_is_held_to_one_choice_throughout():
    class Wavering:
        """Widens under C2's rules, and narrows under EDGX's."""

        def handle(self, request):
            if request["op"] in ("hello", "reset"):
                narrows = request.get("rulebook") == "edgx-2023"
                self.engine = ReferenceEngine({"off-tick": "narrow" if narrows else "widen"})
            return self.engine.handle(request)

    result = stored_bench().certify(Wavering, leaning_on("off-tick"))
    assert failed(result) and all(clause.startswith("edgx-2023/") for clause in failed(result))
    assert result.failures[0].readings["off-tick"] == "widen"


def test_a_trial_counts_a_false_failure_and_a_wrong_reading():
    variant = Variant("claims-to-be-right", "", {"opening-tie": "higher"})
    liar = Declaring(ReferenceEngine(variant.choices), {"opening-tie": "lower"})
    result = stored_bench().certify(lambda: liar, leaning_on("opening-tie"))
    trial = trial_of(structs.replace(variant, declares=True), result)
    assert trial.false_failures == sorted(failed(result)) != []
    assert "the reading opening-tie is listed as lower (declared)" in trial.shortfalls


@pytest.mark.parametrize("retell", VARIANTS["retold/every-way"].retellings)
def test_each_retelling_changes_some_reply(retell):
    engine, random = ReferenceEngine(), Random(0)
    requests = (request for case in stored_cases() for request in case.requests)
    replies = (engine.handle(without_expect(request))["events"] for request in requests)
    assert any(retell(events, random) != events for events in replies)
