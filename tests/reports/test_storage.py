import json
import os

import pytest
from support.results import failing, passing, with_markup

from bookproof.conformance.storage import load_result, save_result, write_atomically
from bookproof.spec.errors import BadInput


@pytest.mark.parametrize("make", [passing, failing, with_markup])
def test_a_result_comes_back_from_its_file_or_its_directory(tmp_path, make):
    path = tmp_path / "new" / "result.json"
    save_result(make(), path)
    assert load_result(path) == load_result(path.parent) == make()
    assert json.loads(path.read_bytes())["format"] == 1


def test_a_command_that_is_not_utf8_does_not_lose_the_result(tmp_path):
    save_result(passing(engine_command="./caf\udce9"), tmp_path)
    assert load_result(tmp_path).engine_command == "./caf?"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "damaged"),
        (b'{"format": 1, "verdict": "cert', "damaged"),
        (b'{"format": 1, "verdict": "\xff"}', "damaged"),
        (b"[]", "Expected `object`"),
        (b'{"verdict": "certified"}', "missing required field `format`"),
        (b'{"format": 1, "verdict": "\\u001b[2J"}', "verdict"),
        (b'{"format": 2, "verdict": {}}', "format 2.*upgrade"),
        pytest.param(b'{"format": 1, "x": ' + b"[" * 100_000, "damaged", id="deep"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, cause):
    (tmp_path / "result.json").write_bytes(content)
    with pytest.raises(BadInput, match=cause) as refusal:
        load_result(tmp_path)
    assert str(tmp_path / "result.json") in str(refusal.value)
    assert str(refusal.value).isprintable()


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(BadInput, match=r"result\.json: No such file"):
        load_result(tmp_path)


def test_a_place_that_cannot_be_written_is_refused(tmp_path):
    (tmp_path / "file").write_text("kept")
    with pytest.raises(BadInput, match="file is not a directory"):
        write_atomically(tmp_path / "file" / "x", b"new")
    with pytest.raises(BadInput, match="not a regular file"):
        write_atomically(tmp_path, b"new")
    assert (tmp_path / "file").read_text() == "kept"


def test_a_write_that_fails_keeps_the_old_file_and_leaves_no_other(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "file"
    write_atomically(path, b"old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(BadInput, match="No space left"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]
