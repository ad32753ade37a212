import re

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from bookproof.conformance.baseline_file import Waiver, dump_baseline, load_baseline
from bookproof.spec.errors import BadInput

CLEAN = """\
format = 1

[[known]]
clause = "core/a#b"
reason = "Fixed in 4.3"

[[known]]
clause = "core/c#d"
reason = "The timer is late"
cases = [
    "one",
]
"""
WAIVERS = [Waiver("core/a#b", "Fixed in 4.3"), Waiver("core/c#d", "The timer is late", ["one"])]


def load(folder, text, encoding="utf-8"):
    (folder / "known.toml").write_bytes(text.encode(encoding))
    return load_baseline(folder / "known.toml")


def test_dump():
    assert dump_baseline(WAIVERS) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("known", "Known").replace("reason", "REASON"),
        CLEAN.replace(" = ", "\u00a0=\u00a0"),
        re.sub('"(.*)"', "\u201c\\1\u201d", CLEAN),
        CLEAN.replace('[\n    "one",\n]', '"one"'),
    ],
)
def test_saved_forms_read_as_the_clean_one(tmp_path, text, encoding):
    assert load(tmp_path, text, encoding) == WAIVERS


@pytest.mark.parametrize(
    ("clean", "typed", "message"),
    [
        ("The timer is late", " \u200b", "line 9: entry 2 ('core/c#d'): the reason is empty"),
        ('reason = "Fixed in 4.3"', "", "line 3: entry 1 ('core/a#b'): the reason is missing"),
        ('clause = "core/c#d"', "", "line 7: entry 2: the clause is missing"),
        ("c#d", "a#b", "line 7: entry 2 ('core/a#b'): repeats the clause of entry 1"),
        ("cases", "case", "line 10: entry 2 ('core/c#d'): unknown key 'case'; did you mean"),
        ('"one"', "1", "line 11: entry 2 ('core/c#d'): a case id must be text"),
        ('"Fixed in 4.3"', '"""a\n[b\n"""\nx = 1', "line 8: entry 1 ('core/a#b'): unknown key"),
        ('"Fixed in 4.3"', "see #43", "line 5: 'reason = see #43' is not valid TOML"),
        ("known", "knwon", "line 3: unknown key 'knwon'; did you mean 'known'?"),
        ("format = 1", "format = 2", "line 1: format: 2 is newer"),
    ],
)
def test_a_mistake_names_the_entry(tmp_path, clean, typed, message):
    with pytest.raises(BadInput, match=re.escape(f"known.toml: {message}")):
        load(tmp_path, CLEAN.replace(clean, typed))


def test_half_a_surrogate_pair_is_spelt_out(tmp_path):
    assert load(tmp_path, dump_baseline([Waiver("a", "\udc80")])) == [Waiver("a", "\\uDC80")]


awkward = st.text("\"'\\\n\r\t\0\x1a\x7f\u00a0\ufeff\u2028\u201c\u201d#=$[] ")
texts = st.tuples(awkward, st.text(), awkward).map("x".join)
waivers = st.builds(Waiver, texts, texts, st.lists(texts, max_size=2))


@seed(1)
@settings(max_examples=150, deadline=None, database=None)
@given(st.lists(waivers, max_size=3, unique_by=lambda waiver: waiver.clause))
def test_any_text_round_trips(tmp_path_factory, waivers):
    assert load(tmp_path_factory.getbasetemp(), dump_baseline(waivers)) == waivers
