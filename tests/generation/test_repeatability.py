"""The seed alone decides the cases."""

import json
import os
import subprocess
import sys

from bookproof.conformance.generation import generate
from bookproof.conformance.profile import Profile
from bookproof.spec.rulebooks import CURRENT

RULEBOOKS = [rulebook.id for rulebook in CURRENT]
PROGRAM = f"""
import json
from bookproof.conformance.generation import generate
from bookproof.conformance.profile import Profile
print(json.dumps([[c.requests for c in generate(r, Profile(), 7, 3)] for r in {RULEBOOKS}]))
"""


def requests_of(rulebook, seed):
    return [case.requests for case in generate(rulebook, Profile(), seed, 3)]


def test_other_processes_make_the_same_cases_and_leave_no_files(tmp_path):
    here = json.dumps([requests_of(rulebook, 7) for rulebook in RULEBOOKS])
    plain = {name: value for name, value in os.environ.items() if name != "CI"}
    # Hypothesis changes its settings where `CI` is set.
    for environment in ({"PYTHONHASHSEED": "1"}, {"PYTHONHASHSEED": "2", "CI": "true"}):
        run = subprocess.run(
            [sys.executable, "-c", PROGRAM],
            cwd=tmp_path,
            env=plain | environment,
            capture_output=True,
            text=True,
            check=True,
        )
        assert (run.stdout.strip(), run.stderr) == (here, "")
    assert list(tmp_path.iterdir()) == []


def test_no_case_is_repeated_within_a_seed_or_between_seeds():
    cases = [json.dumps(case) for seed in (0, 1, 2) for case in requests_of("core", seed)]
    assert len(set(cases)) == 9
