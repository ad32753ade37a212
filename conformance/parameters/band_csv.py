"""A band table saved from a spreadsheet."""

import csv
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bookproof.conformance.parameters.typed_text import fold, read_price, show, tidy
from bookproof.spec.errors import BadInput
from bookproof.spec.suggest import did_you_mean
from bookproof.spec.text_files import read_text
from bookproof.spec.wire import Wire

COLUMNS = ("from", "value")

# The comma comes last, as it may be a decimal mark in a file that has another separator.
_SEPARATORS = ";\t|,"
_SEPARATOR_LINE = re.compile(r' *"?sep=([^\w"])"?[;,\s]*', re.IGNORECASE)
_CURLY_QUOTES = str.maketrans("\u201c\u201d\u201e\u00a0", '""" ')
_NUMBER_LIKE = re.compile(r"[$ ]*[0-9.,]*[0-9][$ ]*")
_DECIMAL_POINT = re.compile(r"(?<![0-9])0\.[0-9]|\.([0-9]{1,2}|[0-9]{4,})(?![0-9])")
_DECIMAL_COMMA = re.compile(r",[0-9]+(?![0-9.,])")


class _Row(NamedTuple):
    line: int
    # The cells that hold something, by column.
    cells: dict[int, str]
    damage: str = ""

    def names(self) -> set[str]:
        return {fold(cell) for cell in self.cells.values()} & set(COLUMNS)


def read_band_csv(path: Path, check: Callable[[list[Wire]], None]) -> list[Wire]:
    """The bands in wire form. `check` sees the table grow, so its complaint gets a line."""
    separator, rows = _split(read_text(path))
    if not rows:
        raise BadInput(f"{path}: holds no bands")
    header = max(rows, key=lambda row: len(row.names()))
    body = [row for row in rows if row.line > header.line] if header.names() else rows
    bands: list[Wire] = []
    row = header
    try:
        columns = _named_columns(header) if header.names() else _unnamed_columns(header)
        point_may_group = _point_may_group(separator, body, columns)
        for row in rows[: rows.index(header)]:
            _check_title(row)
        for row in body:
            bands.append(_band(row, columns, point_may_group))
            check(bands)
    except BadInput as error:
        raise BadInput(f"{path}: line {row.line}: {error}") from None
    if not bands:
        raise BadInput(f"{path}: line {header.line}: no bands follow the header")
    return bands


def _split(text: str) -> tuple[str, list[_Row]]:
    """The separator is the declared one, or the one that gives a header, or any that is there."""
    numbered = enumerate(text.translate(_CURLY_QUOTES).split("\n"), start=1)
    # A comment needs its space, or a row that begins with `#N/A` would vanish.
    lines = [(n, line) for n, line in numbered if tidy(line) and not tidy(line).startswith("# ")]
    if not lines:
        return ",", []
    if declared := _SEPARATOR_LINE.fullmatch(lines[0][1]):
        return declared[1], _rows(lines[1:], declared[1])
    for separator in _SEPARATORS:
        rows = _rows(lines, separator)
        if any(len(row.names()) == len(COLUMNS) for row in rows):
            return separator, rows
    separator = next((s for s in _SEPARATORS if any(s in line.strip() for _, line in lines)), ",")
    return separator, _rows(lines, separator)


def _rows(lines: list[tuple[int, str]], separator: str) -> list[_Row]:
    rows = []
    for number, line in lines:
        try:
            reader = csv.reader(
                [line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True
            )
            cells, damage = next(reader), ""
        except (csv.Error, ValueError) as error:
            cells, damage = [line], f"cannot split {show(line)} into cells ({error})"
        if filled := {column: tidy(cell) for column, cell in enumerate(cells) if tidy(cell)}:
            rows.append(_Row(number, filled, damage))
    return rows


def _named_columns(header: _Row) -> dict[int, str]:
    columns = {column: fold(cell) for column, cell in header.cells.items()}
    names = list(columns.values())
    for name in COLUMNS:
        if names.count(name) > 1:
            raise BadInput(f"the column {name!r} is given twice")
        if name not in names:
            close = next((cell for cell in names if did_you_mean(cell, [name])), None)
            advice = f"; is {show(close)} meant to be it?" if close else ""
            raise BadInput(f"the header has no {name!r} column{advice}")
    return columns


def _unnamed_columns(first: _Row) -> dict[int, str]:
    """With no header, nothing tells a title from a damaged band, so no row is skipped."""
    cells = first.cells.values()
    if len(cells) < len(COLUMNS) or not any(map(_NUMBER_LIKE.fullmatch, cells)):
        raise BadInput(
            f"{show(' | '.join(cells))} is neither a band nor the header; "
            "put a row with from and value above the first band"
        )
    return dict(zip(first.cells, COLUMNS, strict=False))


def _check_title(row: _Row) -> None:
    if all(map(_NUMBER_LIKE.fullmatch, row.cells.values())) and len(row.cells) > 1:
        raise BadInput("a band stands above the header")


def _point_may_group(separator: str, body: list[_Row], columns: dict[int, str]) -> bool:
    """Whether the file may come from a place where `1.000` is a thousand."""
    cells = [cell for row in body for at, cell in row.cells.items() if columns.get(at) in COLUMNS]
    if any(map(_DECIMAL_COMMA.search, cells)):
        return True
    return separator != "," and not any(map(_DECIMAL_POINT.search, cells))


def _band(row: _Row, columns: dict[int, str], point_may_group: bool) -> Wire:
    if row.damage:
        raise BadInput(row.damage)
    cells = {}
    for column, cell in row.cells.items():
        if columns.get(column) in COLUMNS:
            cells[columns[column]] = cell
        # Notes are ignored, but a number among them may be the end of an unquoted `1,500`.
        elif column not in columns or _NUMBER_LIKE.fullmatch(cell):
            raise BadInput(
                f"{show(cell)} is outside the from and value columns; "
                "remove it, or put quotes round a number that holds the separator"
            )
    for name in COLUMNS:
        if name not in cells:
            raise BadInput(f"{show(' | '.join(row.cells.values()))} has no {name!r} cell")
    return {name: read_price(cells[name], point_may_group=point_may_group) for name in COLUMNS}
