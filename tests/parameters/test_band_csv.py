import re

import pytest

from bookproof.conformance.parameters import load_parameters
from bookproof.spec.errors import BadInput

CLEAN = "from,value\n0,0.10\n5.01,0.20\n1500,1.25\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
BANDS = [
    {"from": "0.00", "value": "0.10"},
    {"from": "5.01", "value": "0.20"},
    {"from": "1500.00", "value": "1.25"},
]


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "tables").mkdir()
        (tmp_path / "tables" / "Buffer.CSV").write_bytes(text.encode(encoding))
        (tmp_path / "venue.toml").write_text("buffer = 'tables\\Buffer.CSV'")
        return load_parameters(str(tmp_path / "venue.toml"))["buffer"]

    return load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(load, encoding):
    assert load("Écarts\n" + EUROPEAN.replace("1500", "1\u00a0500"), encoding) == BANDS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        EUROPEAN,
        CLEAN.upper(),
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace("\n", ",,\n,,\n"),
        CLEAN.replace(",", "\u00a0, "),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",0", ",$0"),
        CLEAN.replace("1500", '"$1,500.00"'),
        CLEAN.replace("1.25", "1.250"),
        CLEAN.replace(",", ";").replace("1.25", "1.250"),
        CLEAN.removeprefix("from,value\n"),
        EUROPEAN.removeprefix("from;value\n"),
        EUROPEAN.replace(";", "\t"),
        EUROPEAN.replace("1500", "1.500,00 $"),
        "sep=;\n" + EUROPEAN,
        'Buffers; "2024", by price\nExported,2024\n\n' + CLEAN + "# checked\n",
        "value,from\n0.10,0\n0.20,5.01\n1.25,1500\n",
        ",from,value\n,0,0.10\n,5.01,0.20\n,1500,1.25\n",
        "from,value,note\n0,0.10,since 2024\n5.01,0.20\n1500,1.25,rare\n",
        'from,value\n"0","0,10"\n\u201c5,01\u201d,\u201c0,20\u201d\n1.5E+03,1.25',
    ],
)
def test_saved_forms_read_as_the_clean_one(load, text):
    assert load(text) == BANDS


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CLEAN.replace("1500", '"1,500"'), 4, "ambiguous"),
        (CLEAN.replace("1500", "1,500"), 4, "outside the from and value columns"),
        (CLEAN.replace("1500", "1,500").replace("value", "value,"), 4, "outside"),
        (CLEAN.replace("1500", "1,500").replace("value", "value,note"), 4, "outside"),
        (CLEAN.replace("1500,1.25", "1,000"), 4, "expected a price"),
        (CLEAN.replace("0.20", "0,20"), 3, "outside"),
        (EUROPEAN.replace("1500", "1,500"), 4, "ambiguous"),
        (EUROPEAN.replace("1500", "1.500"), 4, "ambiguous"),
        ("from;value\n0;1\n1.500;2\n", 3, "ambiguous"),
        (CLEAN.replace("0.20", "20%"), 3, "expected a price"),
        (CLEAN.replace("0.20", "€0.20"), 3, "expected a price"),
        (CLEAN.replace("0.20", "0.2²"), 3, "expected a price"),
        (CLEAN.replace("5.01", "#N/A"), 3, "expected a price"),
        (CLEAN.replace("0.20", '"0.2"5'), 3, "cannot split"),
        (CLEAN.replace("0.20", ""), 3, "no 'value' cell"),
        (CLEAN.replace("0.20", "-0.20"), 3, "negative"),
        (CLEAN.replace("1500", "4"), 4, "must start above"),
        (CLEAN.replace("from", "form"), 1, "no 'from' column; is 'form' meant"),
        (CLEAN.replace("from", "up to"), 1, "no 'from' column"),
        (CLEAN.replace("value", "value,VALUE"), 1, "given twice"),
        (CLEAN.replace("from,value", "price,buffer"), 1, "neither a band nor the header"),
        ("O,0.15\n0,0.10\n", 1, "expected a price"),
        ("0 0.15\n0,0.10\n", 1, "neither a band nor the header"),
        ("0,0.15\n" + CLEAN, 1, "above the header"),
        (CLEAN + CLEAN, 5, "expected a price"),
        ("from,value\n", 1, "no bands"),
        ("".join(f"{n},1\n" for n in range(501)), 501, "more than 500 bands"),
    ],
    ids=lambda value: str(value)[:45],
)
def test_a_doubtful_row_is_named(load, text, line, cause):
    with pytest.raises(BadInput, match=rf"Buffer\.CSV: line {line}: .*{re.escape(cause)}"):
        load(text)
