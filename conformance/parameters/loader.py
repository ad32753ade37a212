"""From a parameter file to the `config` keys that it pins. `Config` says what each key holds."""

import os
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from msgspec import structs

from bookproof.conformance.parameters.band_csv import COLUMNS, read_band_csv
from bookproof.conformance.parameters.toml_file import Node, read_toml
from bookproof.conformance.parameters.typed_text import fold, read_price, read_whole, show, tidy
from bookproof.spec.config import Bands, Config, check_config
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import Price
from bookproof.spec.suggest import did_you_mean
from bookproof.spec.wire import Wire, from_wire, to_wire

FORMAT = 1
MAX_BANDS = 500

_KINDS = {field.name: field.type for field in structs.fields(Config)}
_DEFAULTS = to_wire(Config(), defaults=True)
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt")
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


def load_parameters(name_or_path: str) -> Wire:
    """The keys that a TOML file or a shipped set pins, in the form that `reset.config` takes."""
    path = _find(name_or_path)
    pinned = {}
    for key, node in read_toml(path, _KINDS, FORMAT).items():
        pinned[key] = _read(key, node, _KINDS[key])
        with node.blamed(labelled=False):
            _check(key, pinned[key])
    if not pinned:
        raise BadInput(f"{path}: pins no parameter; the keys are {', '.join(_KINDS)}")
    return pinned


def _find(name_or_path: str) -> Path:
    shipped = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}
    if name_or_path.lower() in shipped:
        return shipped[name_or_path.lower()]
    if not os.path.exists(name_or_path):
        raise BadInput(
            f"{name_or_path}: no such file, and not a shipped set ({', '.join(shipped)})"
            f"{did_you_mean(name_or_path, shipped)}"
        )
    if name_or_path.lower().endswith((".csv", ".tsv")):
        raise BadInput(
            f"{name_or_path}: a CSV file holds one band table; name it in a TOML file, "
            'as in buffer = "buffer.csv", and give that file'
        )
    return Path(name_or_path)


def _check(key: str, value: object) -> None:
    check_config(from_wire({key: value}, Config))


def _read(key: str, node: Node, kind: Any) -> object:
    if kind == Bands:
        return _read_bands(key, node)
    if type(None) in get_args(kind):
        if node.value is False or (isinstance(node.value, str) and fold(node.value) == "none"):
            return None
        kind = get_args(kind)[0]
    if hasattr(kind, "__struct_fields__"):
        kinds = {field.name: field.type for field in structs.fields(kind)}
        return _read_table(node, kinds, _DEFAULTS[key] or {})
    with node.blamed():
        return _read_scalar(key, node.value, kind)


def _read_scalar(key: str, value: object, kind: Any) -> object:
    if kind is Price:
        return read_price(value)
    if kind is int:
        return read_whole(value, unit="%" if key == "percent" else "")
    if kind is bool:
        return value if isinstance(value, bool) else _TRUTH[_choose(value, tuple(_TRUTH))]
    assert get_origin(kind) is Literal, f"no reader for {key}"
    return _choose(value, get_args(kind))


def _choose(value: object, choices: tuple[str, ...]) -> str:
    word = value if isinstance(value, str) else ""
    for choice in choices:
        if fold(choice) == fold(word):
            return choice
    raise BadInput(
        f"expected one of {', '.join(choices)}, got {show(value)}{did_you_mean(word, choices)}"
    )


def _read_table(node: Node, kinds: dict[str, Any], defaults: Wire) -> Wire:
    given = node.table(kinds, top_level=[*_KINDS, "format"])
    if missing := [name for name in kinds if name not in given and name not in defaults]:
        raise node.error(f"needs {' and '.join(map(repr, missing))}")
    return {
        name: _read(name, given[name], kind) if name in given else defaults[name]
        for name, kind in kinds.items()
    }


def _read_bands(key: str, node: Node) -> list[Wire]:
    def check(bands: list[Wire]) -> None:
        if len(bands) > MAX_BANDS:
            raise BadInput(f"{key}: more than {MAX_BANDS} bands")
        _check(key, bands)

    if isinstance(node.value, list | dict):
        bands = []
        for row in node.items():
            bands.append(_read_table(row, dict.fromkeys(COLUMNS, Price), {}))
            with row.blamed(labelled=False):
                check(bands)
        return bands
    with node.blamed():
        if isinstance(node.value, str) and tidy(node.value).lower().endswith(_TABLE_SUFFIXES):
            return read_band_csv(_beside(node.file, node.value), check)
        return [{"from": read_price(0), "value": read_price(node.value)}]


def _beside(file: Path, name: str) -> Path:
    if any(character < " " for character in name):
        raise BadInput(f"{show(name)} holds a control character; write / in a path, not \\")
    return file.parent / name.strip().replace("\\", "/")
