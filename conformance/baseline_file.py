"""The baseline file: the failures that a vendor knows of, each with its reason."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from msgspec import Struct

from bookproof.conformance.parameters.toml_file import Node, read_toml
from bookproof.conformance.parameters.typed_text import fold, show, tidy

FORMAT = 1

_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


class Waiver(Struct):
    clause: str
    reason: str
    # The failing cases that are known. Empty means any.
    cases: list[str] = []


def load_baseline(path: Path | str) -> list[Waiver]:
    """The file's waivers, in order. Whether their clauses and cases exist is not checked here."""
    known = read_toml(Path(path), ["known"], FORMAT).get("known")
    waivers: dict[str, Waiver] = {}
    for number, item in enumerate(known.items() if known else [], start=1):
        entry = replace(item, label=_name(number, item.value))
        waiver = _read_waiver(entry)
        if waiver.clause in waivers:
            first = list(waivers).index(waiver.clause) + 1
            raise entry.error(f"repeats the clause of entry {first}; merge the two")
        waivers[waiver.clause] = waiver
    return list(waivers.values())


def dump_baseline(waivers: Iterable[Waiver]) -> str:
    """The text of a baseline file, with one case a line so that changes show well in a diff."""
    lines = [f"format = {FORMAT}"]
    for waiver in waivers:
        lines += ["", "[[known]]", f"clause = {_quote(waiver.clause)}"]
        lines.append(f"reason = {_quote(waiver.reason)}")
        if waiver.cases:
            lines += ["cases = [", *(f"    {_quote(case)}," for case in waiver.cases), "]"]
    return "\n".join(lines) + "\n"


def _name(number: int, entry: object) -> str:
    for key, value in entry.items() if isinstance(entry, dict) else ():
        if fold(key) == "clause":
            return f"entry {number} ({show(value)})"
    return f"entry {number}"


def _read_waiver(entry: Node) -> Waiver:
    fields = entry.table(Waiver.__struct_fields__, top_level=["format"])

    def text(node: Node, what: str) -> str:
        named = replace(node, label=entry.label)
        if not isinstance(node.value, str):
            raise named.error(f"{what} must be text in quotes, not {show(node.value)}")
        if not tidy(node.value):
            raise named.error(f"{what} is empty")
        return node.value

    for name in ("clause", "reason"):
        if name not in fields:
            raise entry.error(f"the {name} is missing")
    cases = fields["cases"].items() if "cases" in fields else []
    return Waiver(
        text(fields["clause"], "the clause"),
        text(fields["reason"], "the reason"),
        [text(case, "a case id") for case in cases],
    )


def _quote(text: str) -> str:
    return f'"{"".join(map(_escape, text))}"'


def _escape(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isprintable():
        return character
    code = ord(character)
    if 0xD800 <= code <= 0xDFFF:
        # TOML cannot hold half a surrogate pair, so it is spelt out.
        return f"\\\\u{code:04X}"
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"
