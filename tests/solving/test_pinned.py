"""Solving for a venue's own parameters."""

import pytest

from bookproof.conformance.options import Options
from bookproof.conformance.oracle import prepare
from bookproof.conformance.parameters import load_parameters
from bookproof.conformance.profile import Profile
from bookproof.conformance.runner import certify
from bookproof.conformance.solving import pinned as pinning
from bookproof.conformance.solving import solve_for
from bookproof.conformance.solving.stories import OUTLINES
from bookproof.conformance.solving.telling import share, table
from bookproof.spec.readings import DEFAULT_CHOICES

RULEBOOKS = ["core", "c2-2020", "edgx-2023", "cboe-2020"]


def solve_stories(monkeypatch, names, pinned, choices=DEFAULT_CHOICES):
    monkeypatch.setattr(pinning, "OUTLINES", [each for each in OUTLINES if each.name in names])
    return solve_for(RULEBOOKS, pinned, choices)


def test_cases_sit_on_the_venues_band_edges(monkeypatch):
    cases = solve_stories(monkeypatch, ["band-edge"], load_parameters("cboe-2019"))
    references = {case.requests[1]["price"] for case in cases}
    assert references >= {"1.99", "2.00", "5.00", "5.05", "100.00", "100.05"}
    assert all("buffer" not in case.requests[0].get("config", {}) for case in cases)


def test_cases_sit_on_the_venues_own_limits(monkeypatch):
    cases = solve_stories(monkeypatch, ["reference-near-the-underlying"], {"dac_band": "0.37"})
    references = {case.requests[-1]["dac"]["reference"] for case in cases}
    assert references >= {"102.62", "102.63", "102.64", "103.36", "103.37", "103.38"}


def test_the_engines_readings_move_the_boundaries(monkeypatch):
    pinned = {"buffer": table("0.12"), "ticks": table("0.05")}
    narrow = {**DEFAULT_CHOICES, "off-tick": "narrow"}
    usual = solve_stories(monkeypatch, ["entry"], pinned)
    assert usual != solve_stories(monkeypatch, ["entry"], pinned, narrow)


def test_a_rulebook_that_the_values_do_not_touch_needs_no_new_case():
    assert solve_for(["core", "cboe-2020"], load_parameters("cboe-2024"), DEFAULT_CHOICES) == []


ODD = {
    "zeros": {
        "buffer": table("0"),
        "complex_buffer": "0",
        "max_width": table("0"),
        "collar_width": table("0"),
        "market_width": share(0, "0", "0"),
        "dac_band": "0",
        "period_ms": 1,
        "max_price": "0.01",
    },
    "uneven": {
        "ticks": table("0.03", "0.90", "0.09", "4.50", "0.25"),
        "buffer": table("0.07", "1.234", "0.013"),
        "complex_tick": "0.07",
        "allocation": "pro-rata",
    },
    "huge": {
        "ticks": table("1"),
        "buffer": table("50"),
        "complex_buffer": "50",
        "collar_width": table("500"),
        "market_width": share(1000, "500", "5000"),
        "dac_band": "1000",
    },
}


@pytest.mark.parametrize(("offset", "name"), list(enumerate(ODD)))
def test_odd_values_give_cases_that_can_be_judged_to_the_end(monkeypatch, offset, name):
    monkeypatch.setattr(pinning, "OUTLINES", OUTLINES[offset :: len(ODD)])
    cases = solve_for(RULEBOOKS, ODD[name], DEFAULT_CHOICES)
    assert len(cases) > 200
    for case in cases:
        assert prepare(case, Profile(choices=case.readings, pinned=ODD[name])).cut is None, case.id


def test_one_period_cannot_exercise_the_reprice_and_the_result_says_so():
    options = Options(rulebooks=["c2-2020"], pinned=load_parameters("cboe-2019"), examples=0)
    result = certify(options)
    idle = [clause.id for clause in result.clauses if clause.status != "pass"]
    assert idle == [
        "c2-2020/6.14(a)(4)(C)(ii)#one-buffer-a-period",
        "c2-2020/6.14(b)(6)(B)(ii)#one-buffer-a-period",
    ]
    assert result.verdict == "partial"
    assert any(all(clause in note for clause in idle) for note in result.notes)
