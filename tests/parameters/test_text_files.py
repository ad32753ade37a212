import gzip
from contextlib import suppress

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from bookproof.spec import text_files
from bookproof.spec.errors import BadInput
from bookproof.spec.text_files import read_text

TEXT = "from;value\n0;0,10 € \u201cnaïve\u201d\n"
UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def read(tmp_path, data):
    path = tmp_path / "file.txt"
    path.write_bytes(data)
    return read_text(path)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("encoding", "mark"), [*((e, m) for e in UNICODE for m in ("", "\ufeff")), ("cp1252", "")]
)
def test_every_encoding_and_line_ending_gives_the_same_text(tmp_path, encoding, mark, ending):
    assert read(tmp_path, (mark + TEXT.replace("\n", ending)).encode(encoding)) == TEXT


@pytest.mark.parametrize("encoding", UNICODE)
def test_unmarked_text_may_begin_outside_ascii(tmp_path, encoding):
    text = '一覧 📈\nreason = "未対応"\n'
    assert read(tmp_path, text.encode(encoding)) == text


def test_an_empty_file_is_empty_text(tmp_path):
    assert read(tmp_path, b"") == ""


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(TEXT.encode(), mtime=0),
        b"PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00",
        b"\x01\x02\xe9\x03",
        bytes(64),
        b"periods = 3\n\0\nperiod_ms = 1000\n\n",
    ],
)
def test_binary_is_refused(tmp_path, data):
    with pytest.raises(BadInput, match=r"file\.txt: is not a text file"):
        read(tmp_path, data)


def test_a_marked_file_that_is_cut_short_names_the_line(tmp_path):
    with pytest.raises(BadInput, match=r"line 2: .*UTF-16-LE but is damaged"):
        read(tmp_path, "\ufeffa\nb".encode("utf-16-le")[:-1])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent", "no such file"), (".", "is a directory"), ("a\0b", "cannot be read")],
)
def test_a_path_that_is_no_file(tmp_path, name, cause):
    with pytest.raises(BadInput, match=cause):
        read_text(tmp_path / name)


def test_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(text_files, "MAX_BYTES", 8)
    assert read(tmp_path, b"x" * 8) == "x" * 8
    with pytest.raises(BadInput, match="too large"):
        read(tmp_path, b"x" * 9)


def test_a_stray_byte_does_not_garble_utf8(tmp_path):
    with pytest.raises(BadInput, match="line 2: the file is UTF-8 but is damaged"):
        read(tmp_path, "naïve café\n".encode() + b"\xe9\n")


@seed(1)
@settings(max_examples=300, deadline=None, database=None)
@given(st.sampled_from([b"", *("\ufeff".encode(e) for e in UNICODE)]), st.binary())
def test_any_bytes_give_text_or_bad_input(tmp_path_factory, mark, data):
    with suppress(BadInput):
        assert not {"\r", "\0"} & set(read(tmp_path_factory.getbasetemp(), mark + data))
