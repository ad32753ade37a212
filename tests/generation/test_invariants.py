"""Each invariant stops the state machine when it runs on a copy of the rules that breaks it."""

import inspect

import pytest

from bookproof.conformance import oracle
from bookproof.conformance.generation import generate
from bookproof.conformance.generation.watch import BrokenInvariant
from bookproof.conformance.profile import Profile
from bookproof.reference_impl.copies import Edit, load_copy, unload
from bookproof.spec import invariants

BREAKS = {
    "within_limit": (
        "core",
        Edit("matching.py", "or side.reaches(worst, price)", "or True"),
    ),
    "quantity_conserved": (
        "core",
        Edit("market.py", "ticket.left -= qty", "ticket.left -= max(qty - 1, 1)"),
    ),
    "all_or_none": (
        "core",
        Edit("matching.py", "_depth(contra, side, worst) < ticket.left", "False"),
    ),
    "uncrossed": (
        "core",
        Edit("matching.py", "side.reaches(worst, price)", "side.beyond(worst, price)"),
    ),
    "within_buffers": (
        "c2-2020",
        Edit("drill.py", "further(reference, buffer)", "further(reference, 2 * buffer)"),
    ),
    "within_drill_through_price": (
        "edgx-2023",
        Edit("drilling.py", "    notes.repriced(process)", "    process.drill = former"),
        Edit(
            "drilling.py", "process.drill = drill", "former, process.drill = process.drill, drill"
        ),
    ),
    "short_of_limit": (
        "c2-2020",
        Edit("drill.py", "side.beyond(limit, drill.price)", "side.reaches(limit, drill.price)"),
    ),
    "within_period_cap": (
        "c2-2020",
        Edit("drill.py", "drill.period == terms.periods", "drill.period > terms.periods"),
    ),
    "within_periods": (
        "c2-2020",
        Edit("drill.py", "(price, drill.buffer, drill.period + 1)", "(price, drill.buffer, 1)"),
    ),
    "period_is_running": (
        "edgx-2023",
        Edit("placement.py", "due = market.now + market", "due = 1 + market.now + market"),
    ),
    "one_buffer_to_the_tick": (
        "edgx-2023",
        Edit("drill.py", "further(drill.price, buffer)", "further(drill.price, 2 * buffer)"),
    ),
    "never_retreats": (
        "edgx-2023",
        Edit("drill.py", "further(drill.price, buffer)", "further(drill.price, -buffer)"),
    ),
}


def test_every_invariant_has_a_break():
    defined = inspect.getmembers(invariants, inspect.isfunction)
    assert set(BREAKS) == {name for name, _ in defined}


@pytest.mark.parametrize("invariant", BREAKS)
def test_broken_rules_trip(invariant, monkeypatch):
    rulebook, *edits = BREAKS[invariant]
    rules = load_copy(edits)
    monkeypatch.setattr(oracle, "engine", rules.engine)
    # A break often breaks several invariants, so only the one under test is left to notice.
    for other in BREAKS.keys() - {invariant}:
        monkeypatch.setattr(invariants, other, lambda *_: True)
    try:
        with pytest.raises(BrokenInvariant) as caught:
            generate(rulebook, Profile(frozenset({"fok", "clock"})), seed=0, examples=30)
    finally:
        unload(rules)
    assert caught.value.invariant == invariant
    assert caught.value.requests[0]["op"] == "reset"
    assert f'"op": "{caught.value.requests[-1]["op"]}"' in str(caught.value).splitlines()[-1]
