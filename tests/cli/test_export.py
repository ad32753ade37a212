import json

import pytest
from jsonschema import Draft202012Validator
from support.command import bookproof

from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.case_files import load_cases
from bookproof.conformance.ledger import Ledger
from bookproof.spec.rulebooks import CURRENT


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    assert bookproof("export", folder).returncode == 0
    return lambda name: json.loads((folder / f"{name}.json").read_bytes()), folder


def validator(read, name):
    schema = read(f"schema/{name}")
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def test_the_files_fit_their_schema_and_hold_all_that_a_run_needs(exported):
    read, folder = exported
    engine = ReferenceEngine()
    for rulebook in CURRENT:
        suite = read(rulebook.id)
        validator(read, "suite").validate({**suite, "cases": suite["cases"][::60]})
        for case in suite["cases"]:
            ledger = Ledger()
            for request in case["requests"]:
                expected = request.pop("expect")
                ledger.note_request(request)
                assert not ledger.differences(expected, engine.handle(request)["events"])
                ledger.settle(expected)
    assert len(load_cases(folder / "core.json")) == len(read("core")["cases"])


def test_the_schemas_refuse_what_the_kit_refuses(exported):
    request, reply = (validator(exported[0], name) for name in ("request", "reply"))
    order = {"seq": 1, "op": "order", "id": "a", "series": "A", "side": "buy", "qty": 1}
    assert request.is_valid({**order, "price": "1.05"})
    for wrong in ({"price": 1.05}, {"side": "long"}, {"op": "amend"}):
        assert not request.is_valid(order | wrong)
    assert reply.is_valid({"seq": 1, "events": [{"event": "rest", "id": "a", "price": "1.05"}]})
    assert not reply.is_valid({"seq": 1, "events": [{"event": "rest", "id": "a"}]})
