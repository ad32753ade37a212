"""The reader of saved cases, on files that are sound, damaged and fuzzed."""

import json
from contextlib import closing, suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bookproof.conformance.case_files import dump_cases, load_cases
from bookproof.conformance.options import Options
from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.replaying import Replay
from bookproof.conformance.session import Session
from bookproof.conformance.suite import stored_cases
from bookproof.reports.steps import tell_replay
from bookproof.spec.errors import BadInput, Unsupported

SAMPLES = [case for case in stored_cases() if case.origin == "worked"][::25]
ODD_VALUES = st.sampled_from(
    [None, True, 0, -1, 1.5, 10**30, "", "x", "-1", "1e9", "A", "stock", "\x1b", [], [{}], {}]
)


def places(value):
    """Every container in `value`, with each of its keys."""
    keys = value if isinstance(value, dict) else range(len(value) if type(value) is list else 0)
    for key in keys:
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_cases_come_back_as_they_were_saved(encoding, tmp_path):
    (tmp_path / "cases.json").write_text(dump_cases(SAMPLES), encoding, newline="\r\n")
    assert load_cases(tmp_path / "cases.json") == SAMPLES


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format":2,"cases":[]}', "format 2"),
        ('{"requests":[{"op":"halt"}]}', "begins with `reset`"),
        ('{"requests":[{"op":"reset","rulebook":"core","series":[]},{"op":"x"}]}', "request 2"),
        ("{}", "holds no case"),
        ('{"x":' + "[" * 100_000, "not a saved case"),
    ],
    ids=["later", "no-reset", "bad-request", "empty", "deep"],
)
def test_a_damaged_file_is_refused_with_its_cause(text, cause, tmp_path):
    (tmp_path / "case.json").write_text(text)
    with pytest.raises(BadInput, match=cause):
        load_cases(tmp_path / "case.json")


def test_a_fuzzed_case_is_refused_or_replayed(tmp_path):
    path, replayed = tmp_path / "case.json", []

    @settings(max_examples=600, derandomize=True, database=None, deadline=None)
    @given(st.sampled_from(SAMPLES), st.integers(0, 9999), ODD_VALUES, st.booleans())
    def check(case, place, value, delete):
        document = json.loads(dump_cases([case]))
        everywhere = list(places(document))
        container, key = everywhere[place % len(everywhere)]
        container[key] = value
        if delete:
            del container[key]
        path.write_text(json.dumps(document))
        with suppress(BadInput, Unsupported):
            script = prepare(load_cases(path)[0], Profile())
            replayed.append(tell_replay(Replay(script, *session.attempt(script, Profile()))))

    with closing(Session(Options().connect)) as session:
        check()
    assert 0 < len(replayed) < 600
    assert not any("\x1b" in text for text in replayed)
