"""The pages from which an adapter is written are complete, and their examples work."""

import json
import re
import sys
from contextlib import closing
from pathlib import Path
from typing import get_args

import msgspec
from support.zoo_requests import PATIENT_S, told

from bookproof.adapters.connect import connect
from bookproof.adapters.doctor import diagnose
from bookproof.adapters.reply_reader import read_reply
from bookproof.spec.replies import Reply
from bookproof.spec.requests import Request
from bookproof.spec.rulebooks import FEATURES, RULEBOOKS

DOCS = Path(__file__).parents[2] / "docs"
PROTOCOL = (DOCS / "protocol.md").read_text()


def names_in(hint):
    """Every op, field and choice that a message of this type can hold."""
    if isinstance(hint, str):
        yield hint
    elif isinstance(hint, type) and issubclass(hint, msgspec.Struct):
        yield from names_in(hint.__struct_config__.tag)
        for field in msgspec.structs.fields(hint):
            yield field.encode_name
            yield from names_in(field.type)
    for inner in get_args(hint):
        yield from names_in(inner)


def test_the_protocol_page_has_every_name():
    names = {*FEATURES, *RULEBOOKS, *names_in(Request), *names_in(Reply)}
    assert {"regulatory", "complex_buffer_percent", "cliquet", "adjust"} <= names
    assert {name for name in names if not re.search(f'[`"]{name}[`"]', PROTOCOL)} == set()


def test_the_conversations_are_the_references():
    pairs = re.findall(r"^> (.*)\n< (.*)$", PROTOCOL, re.MULTILINE)
    assert len(pairs) > 10
    with closing(connect(None, PATIENT_S)) as connection:
        for asked, answered in pairs:
            request = json.loads(asked)
            shown = read_reply(answered.encode(), request.pop("seq"), request)
            (reply,) = connection.exchange([request])
            assert request["op"] == "hello" or told(reply) == told(shown)


def test_the_python_examples_work(tmp_path, monkeypatch, capsys):
    page = (DOCS / "adapters.md").read_text()
    engine, driver = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "my_engine.py").write_text(engine)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    assert all(finding.ok for finding in diagnose("python:my_engine.py:MyEngine", PATIENT_S))
    exec(driver, {})
    assert "name='mine'" in capsys.readouterr().out
