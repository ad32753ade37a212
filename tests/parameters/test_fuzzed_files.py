"""Whatever a file holds, a reader gives a sound result or a `BadInput` that names the file."""

import tomllib
from decimal import Decimal

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from bookproof.conformance.baseline_file import dump_baseline, load_baseline
from bookproof.conformance.parameters import load_parameters
from bookproof.conformance.parameters.toml_repair import repair
from bookproof.spec.config import Config, check_config
from bookproof.spec.errors import BadInput
from bookproof.spec.wire import from_wire, to_wire

PARAMETERS = """\
format = 1
allocation = 'pro-rata' # "
customer_priority = true
ticks = [{ from = 0, value = 0.01 },
  {from=3,value="0.05"}]
complex_buffer_percent = { percent = 5, min = 0.02, max = 0.25 }
[[buffer]]
from = 0
value = 0.10
[debit_credit_buffer]
other = 1
"""
BASELINE = """\
[[known]]
clause = 'a'
reason = \"\"\"x = $1 \u201cb\u201d
[c\"\"\"
cases = ["d", '''e''']
"""
TABLE = "sep=;\nTitle\nfrom;value;note\n0;0,10;a\n5,01;$0,20\n"

SCRAPS = [*"\"'\\\n\r\t\0\x1b ,;.=#$%-[]{}01e\u00a0\u201c\u2019", '"""', "inf", "1979-05-27", "[]"]
FUZZ = settings(max_examples=400, deadline=None, database=None)


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.sampled_from(range(len(text) + 1)))
        scrap = draw(st.sampled_from(SCRAPS) | st.text(max_size=2))
        text = text[:start] + scrap + text[start + draw(st.integers(0, 4)) :]
    return text


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fuzz")
    (folder / "table.toml").write_text('buffer = "table.csv"')
    return folder


def attempt(read, path):
    try:
        return read(str(path))
    except BadInput as error:
        assert str(error).startswith(str(path))
        assert str(error).isprintable()
        return None


def assert_sound(pinned):
    if pinned is not None:
        config = from_wire(pinned, Config)
        check_config(config)
        assert pinned == {key: to_wire(config, defaults=True)[key] for key in pinned}


@seed(1)
@FUZZ
@given(damaged(PARAMETERS))
def test_damaged_parameters(folder, text):
    (folder / "venue.toml").write_bytes(text.encode())
    assert_sound(attempt(load_parameters, folder / "venue.toml"))


@seed(1)
@FUZZ
@given(damaged(TABLE) | damaged("0,0.10\n5.01,0.20\n") | st.text())
def test_damaged_tables(folder, text):
    (folder / "table.csv").write_bytes(text.encode())
    assert_sound(attempt(load_parameters, folder / "table.toml"))


@seed(1)
@FUZZ
@given(damaged(BASELINE))
def test_damaged_baselines(folder, text):
    path = folder / "known.toml"
    path.write_bytes(text.encode())
    if (waivers := attempt(load_baseline, path)) is not None:
        path.write_bytes(dump_baseline(waivers).encode())
        assert load_baseline(path) == waivers


@seed(1)
@FUZZ
@given((damaged(PARAMETERS) | damaged(BASELINE)).map(lambda text: text.replace("\r", "\n")))
def test_repair_leaves_valid_toml_alone(text):
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return
    assert repair(text) == text


@seed(1)
@FUZZ
@given(
    st.decimals("0.001", "9999999", places=3) | st.integers(1, 999_999).map(Decimal),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ","), ("", ".")]),
    st.sampled_from(";\t,"),
)
def test_a_number_in_any_locale_is_read_right_or_called_ambiguous(folder, number, marks, separator):
    group, point = marks
    if separator == "," and group == ".":
        separator = ";"  # Spreadsheets that group with a point do not separate with a comma.
    typed = f"{number:,}".translate({ord(","): group, ord("."): point})
    (folder / "table.csv").write_text(f'from{separator}value\n0{separator}"{typed}"\n')
    try:
        assert Decimal(load_parameters(str(folder / "table.toml"))["buffer"][0]["value"]) == number
    except BadInput as error:
        assert "ambiguous" in str(error)
