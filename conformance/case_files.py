"""Reading and writing cases: JSON with one request a line, so that changes show well in a diff."""

import json
from collections.abc import Iterable
from pathlib import Path

import msgspec
from msgspec import Struct

from bookproof.conformance.case import CASE_FORMAT, Case
from bookproof.spec.errors import BadInput
from bookproof.spec.readings import check_choices
from bookproof.spec.replies import Event
from bookproof.spec.text_files import read_text
from bookproof.spec.wire import Wire, from_wire, parse_request


class CaseFile(Struct):
    format: int
    cases: list[Case]


class _Loose(Struct):
    """A case file, a result, or a single case or failure taken from either."""

    format: int = CASE_FORMAT
    cases: list[Case] | int = []
    failures: list["_Loose"] = []
    id: str = ""
    case: str = ""
    requests: list[Wire] = []
    clauses: list[object] = []
    readings: dict[str, str] | list[object] = {}


def dump_cases(cases: Iterable[Case]) -> str:
    blocks = []
    for case in cases:
        head = msgspec.to_builtins(case)
        requests = ",\n  ".join(map(_compact, head.pop("requests")))
        blocks.append(f'{_compact(head)[:-1]},"requests":[\n  {requests}]}}')
    body = ",\n".join(blocks)
    return f'{{"format":{CASE_FORMAT},"cases":[\n{body}\n]}}\n'


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def load_cases(path: Path) -> list[Case]:
    """The cases in a user's file, each checked to be well formed."""
    text = read_text(path)
    try:
        loose = msgspec.json.decode(text, type=_Loose)
    except (msgspec.DecodeError, RecursionError) as error:
        raise BadInput(f"{path} is not a saved case: {error}") from None
    if loose.format != CASE_FORMAT:
        raise BadInput(f"{path} has format {loose.format}, but this kit reads {CASE_FORMAT}")
    cases = [] if isinstance(loose.cases, int) else loose.cases
    for each in (loose, *loose.failures):
        if each.requests:
            readings = each.readings if isinstance(each.readings, dict) else {}
            name = each.id or each.case or path.stem
            clauses = [clause for clause in each.clauses if isinstance(clause, str)]
            cases.append(Case(name, "generated", each.requests, readings, clauses=clauses))
    if not cases:
        raise BadInput(f"{path} holds no case: it needs `requests`, `cases` or `failures`")
    for case in cases:
        _check(case, path)
    return cases


def _check(case: Case, path: Path) -> None:
    where = f"{path}: case {case.id!r}"
    try:
        check_choices(case.readings)
        if not case.requests or case.requests[0].get("op") != "reset":
            raise BadInput("a case begins with `reset`")
        for number, request in enumerate(case.requests, 1):
            where = f"{path}: case {case.id!r}, request {number}"
            request.pop("seq", None)
            parse_request(request)
            from_wire(request.get("expect", []), list[Event])
    except BadInput as error:
        raise BadInput(f"{where}: {error}") from None
