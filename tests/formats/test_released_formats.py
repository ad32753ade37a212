"""What users stored with a release still opens, whole. Never regenerate the files beside this."""

import json
from pathlib import Path

import msgspec

from bookproof.conformance.baseline_file import load_baseline
from bookproof.conformance.case_files import load_cases
from bookproof.conformance.oracle import prepare
from bookproof.conformance.parameters import load_parameters
from bookproof.conformance.profile import Profile
from bookproof.conformance.storage import load_result
from bookproof.conformance.suite import stored_cases
from bookproof.reports.files import draw_reports
from bookproof.spec.catalogue import CATALOGUE

HERE = Path(__file__).parent
FIRST = HERE / "1"
CLAUSE = "core/fok#fills-in-full"


def holds(loaded, stored):
    """Whether `loaded` has all that `stored` has; a later format may add to it."""
    if isinstance(stored, dict):
        return all(key in loaded and holds(loaded[key], stored[key]) for key in stored)
    if isinstance(stored, list):
        return len(loaded) == len(stored) and all(map(holds, loaded, stored))
    return loaded == stored


def test_a_result(tmp_path):
    result = load_result(FIRST / "result.json")
    assert holds(msgspec.to_builtins(result), json.loads((FIRST / "result.json").read_bytes()))
    draw_reports(result, tmp_path)
    assert CLAUSE in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_saved_case():
    (case,) = load_cases(FIRST / "case.json")
    (stored,) = json.loads((FIRST / "case.json").read_bytes())["cases"]
    assert case.requests == stored["requests"]
    assert CLAUSE in prepare(case, Profile()).clauses


def test_a_baseline():
    (waiver,) = load_baseline(FIRST / "baseline.toml")
    assert (waiver.clause, waiver.reason) == (CLAUSE, "FOK looks at one level")
    assert waiver.cases
    assert set(waiver.cases) <= {case.id for case in stored_cases()}


def test_a_parameter_file():
    pinned = load_parameters(str(FIRST / "parameters.toml"))
    assert pinned["period_ms"] == 1000
    assert [band["value"] for band in pinned["buffer"]] == ["0.10", "0.20", "0.30", "0.40", "0.50"]


def test_released_ids_are_all_still_there():
    """The ids of solved cases are held by `tests/solving`."""
    released = set((HERE / "ids.txt").read_text().splitlines())
    assert released - CATALOGUE.keys() - {case.id for case in stored_cases()} == set()
