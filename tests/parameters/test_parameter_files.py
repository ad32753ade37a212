import re
from pathlib import Path

import pytest

from bookproof.conformance.parameters import load_parameters
from bookproof.spec.clauses import c2_drill, edgx
from bookproof.spec.config import Config
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import parse_price
from bookproof.spec.wire import from_wire, to_wire

CLEAN = """\
format = 1
allocation = "pro-rata"
customer_priority = true
period_ms = 1500
complex_buffer = 0.07
buffer = [
    { from = 0, value = 0.10 },
    { from = 5.01, value = "0.2" },
]

[market_width]
percent = 100
min = 1.1
"""
PINNED = {
    "allocation": "pro-rata",
    "customer_priority": True,
    "period_ms": 1500,
    "complex_buffer": "0.07",
    "buffer": [{"from": "0.00", "value": "0.10"}, {"from": "5.01", "value": "0.20"}],
    "market_width": {"percent": 100, "min": "1.10", "max": "10.00"},
}


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "venue.toml").write_bytes(text.encode(encoding))
        return load_parameters(str(tmp_path / "venue.toml"))

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_only_the_pinned_keys_come_back(load, encoding):
    assert load(CLEAN, encoding) == PINNED


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        (CLEAN, CLEAN.upper()),
        ("format = 1\n", ""),
        ("\n", " \r\n\r\n"),
        (" ", "\u00a0"),
        (" ", "\t"),
        ("period_ms", "\u200bPeriod-MS"),
        ('"pro-rata"', "\u201cPro Rata\u201d"),
        ('"pro-rata"', "\u2018pro\u2013rata\u2019"),
        ('"pro-rata"', '"pro-rata\u201d'),
        ("true", '"Yes"'),
        ("1500", '"1 500"'),
        ("1500", "1.5e3"),
        ("0.07", "0,07 # a comment"),
        ("0.07", ".07"),
        ("0.07", '" 0,07\u00a0$"'),
        ("0.10", "$0.10"),
        ("100", "100%"),
        ("100", '"100 %"'),
    ],
)
def test_typed_forms_read_as_clean_ones(load, clean, typed):
    assert load(CLEAN.replace(clean, typed)) == PINNED


@pytest.mark.parametrize(
    ("clean", "typed", "line", "cause"),
    [
        ("format = 1", "novelty = 1\nformat = 2", 2, "2 is newer than the format 1"),
        ("format = 1", "format = 0", 1, "no format 0"),
        ("format = 1", "Our parameters", 1, "needs a # before it"),
        ("period_ms", "perod_ms", 4, "did you mean 'period_ms'?"),
        ("[market_width]", "[market_widht]", 11, "did you mean 'market_width'?"),
        ("min =", "mni =", 13, "market_width: unknown key 'mni'; did you mean 'min'?"),
        ("from = 5", "form = 5", 8, "did you mean 'from'?"),
        ("min = 1.1", "periods = 1", 13, "move it above the first [table]"),
        ("min = 1.1", "PERCENT = 1", 13, "given twice"),
        ("min = 1.1", "percent = 1", 13, "given twice"),
        ("min = 1.1", "min = 11", 11, "min <= max"),
        ("pro-rata", "prorata", 2, "did you mean 'pro-rata'?"),
        ('"pro-rata"', "pro-rata", 2, "text goes in quotes"),
        ("period_ms = 1500", "periods = 6", 4, c2_drill.PERIODS_CAP),
        ("1500", "3001", 4, c2_drill.PERIOD_LENGTH_CAP),
        ("1500", "3001", 4, edgx.PERIOD_LENGTH_CAP),
        ("1500", "1,500", 4, "ambiguous"),
        ("1500", "2.000", 4, "ambiguous"),
        ("1500", "1.5", 4, "expected a whole number"),
        ("1500", "true", 4, "expected a whole number"),
        ("100", "0.05", 12, "expected a whole number"),
        ("100", "$100", 12, "expected a whole number"),
        ("0.07", "7%", 5, "expected a price"),
        ("0.07", "nan", 5, "expected a price"),
        ("0.07", "1e999999", 5, "out of range"),
        ("0.07", "0x" + "f" * 5000, 5, "out of range"),
        ("0.07", "0.070000000000000000001", 5, "more than 6 decimal places"),
        ("0.10", "0,10", 7, "not valid TOML"),
        ("from = 0,", "from = 1,", 7, "the first band must be from 0"),
        ("5.01", "0", 8, "must start above"),
        (', value = "0.2"', "", 8, "needs 'value'"),
        ("[market_width]", "[complex_buffer_percent]", 11, "needs 'max'"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_named_with_its_line(load, clean, typed, line, cause):
    with pytest.raises(BadInput, match=rf"venue\.toml: line {line}: .*{re.escape(cause)}"):
        load(CLEAN.replace(clean, typed))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# nothing\n", "pins no parameter"),
        ("buffer = " + "[" * 5000, "nested too deeply"),
        ("periods = " + "9" * 5000, "too long"),
        ("max_price = 1e" + "9" * 50, "too long"),
        ("buffer = []", "first band"),
        ('buffer = "absent.csv"', r"line 1: buffer: .*absent\.csv: no such file"),
        ('buffer = "tables\\buffer.csv"', "write / in a path"),
    ],
    ids=lambda value: value[:20],
)
def test_other_bad_files(load, text, cause):
    with pytest.raises(BadInput, match=cause):
        load(text)


def test_prices_keep_digits_that_a_float_would_lose(load):
    assert load("max_price = 99999999999999.000001") == {"max_price": "99999999999999.000001"}


def test_a_single_value_is_one_band(load):
    assert load("buffer = 0.25") == {"buffer": [{"from": "0.00", "value": "0.25"}]}


def test_a_partial_table_is_completed(load):
    defaults = to_wire(Config().debit_credit_buffer, defaults=True)
    expected = {"debit_credit_buffer": defaults | {"other": "1.00"}}
    assert load("debit_credit_buffer.other = 1") == expected


@pytest.mark.parametrize("off", ["false", '"None"'])
def test_the_percentage_buffer_can_be_pinned_off(load, off):
    assert load(f"complex_buffer_percent = {off}") == {"complex_buffer_percent": None}


def test_every_key_can_be_pinned(load):
    def toml(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{k} = {toml(v)}" for k, v in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(toml, value)) + "]"
        return f'"{value}"'

    wire = to_wire(Config(), defaults=True)
    assert load("\n".join(f"{key} = {toml(value)}" for key, value in wire.items())) == wire


@pytest.mark.parametrize(
    ("name", "buffers"),
    [
        (
            "cboe-2019",
            "1.99:0.15 2:0.30 5:0.30 5.01:0.40 10:0.40 10.01:0.50 20:0.50 20.01:0.70 50:0.70 "
            "50.01:0.80 100:0.80 100.01:1",
        ),
        (
            "cboe-2024",
            "5:0.10 5.01:0.20 20:0.20 20.01:0.30 50:0.30 50.01:0.40 100:0.40 100.01:0.50",
        ),
    ],
)
def test_shipped_buffers_at_their_edges(name, buffers):
    table = from_wire(load_parameters(name), Config).buffer
    for pair in buffers.split():
        price, buffer = map(parse_price, pair.split(":"))
        assert [band.value for band in table if band.start <= price][-1] == buffer


def test_shipped_sets_pin_only_what_was_published():
    old, new = load_parameters("cboe-2019"), load_parameters("CBOE-2024")
    del old["buffer"], new["buffer"]
    width = {"percent": 100, "min": "5.00", "max": "10.00"}
    assert old == {
        "periods": 1,
        "period_ms": 2000,
        "complex_buffer_percent": {"percent": 3, "min": "0.02", "max": "0.10"},
        "market_width": width,
    }
    assert new == {
        "period_ms": 1000,
        "complex_buffer_percent": {"percent": 5, "min": "0.02", "max": "0.25"},
        "market_width": width,
    }


def test_a_misspelt_set_gets_a_suggestion():
    with pytest.raises(BadInput, match="did you mean 'cboe-2024'"):
        load_parameters("cboe2024")


def test_a_csv_file_alone_is_explained(tmp_path):
    (tmp_path / "buffer.csv").write_text("0,0.10\n")
    with pytest.raises(BadInput, match="name it in a TOML file"):
        load_parameters(str(tmp_path / "buffer.csv"))


def test_the_example_in_the_docs_loads(load, tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "parameters.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(toml|csv)\n(.*?)```", page, re.DOTALL))
    (tmp_path / "buffer.csv").write_text(blocks["csv"])
    assert load(blocks["toml"])["buffer"][1] == {"from": "5.01", "value": "0.20"}
