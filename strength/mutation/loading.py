"""Copies of the rule code as mutants run: with no notes, and with a limit on their loops.

The notes call the rule code too. Without them, no mutant can be killed by its own bookkeeping.
"""

import ast
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from types import CodeType

from bookproof.reference_impl.copies import Rules, load_compiled, source_of, unload
from bookproof.strength.mutation.mutants import BORROWED, Mutant, files_in, rule_files

Statement = tuple[str, int]

_NO_NOTES = """
def __getattr__(name):
    if name.startswith("_"):
        raise AttributeError(name)
    return globals().setdefault(name, lambda *arguments: name)
"""


class Endless(Exception):
    """The loops have turned more often than the case could need."""


class Meter:
    """What the copies in this process report to as they run."""

    def __init__(self) -> None:
        self.turns_left = 0
        # In a watched copy, each statement sets its own byte.
        self.reached = bytearray()

    def turn(self) -> None:
        self.turns_left -= 1
        if self.turns_left < 0:
            raise Endless


METER = Meter()


@contextmanager
def mutated(mutant: Mutant) -> Iterator[Rules]:
    tree = ast.parse(mutant.source)
    for module, names in BORROWED.items():
        for name in names:
            if mutant.text == f"({name})" and mutant.file != f"{module}.py":
                _add_import(tree, f"from .{module} import {name}")
    with _loaded({mutant.file: _metered(mutant.file, tree)}) as rules:
        yield rules


@contextmanager
def watched() -> Iterator[tuple[Rules, dict[Statement, int]]]:
    """The unchanged rules, and the byte of `METER.reached` that each statement sets."""
    places: dict[Statement, int] = {}
    changed = {}
    for file in rule_files():
        tree = ast.parse(source_of(file))
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        for node in {id(each): each for f in functions for each in ast.walk(f)}.values():
            for block in (getattr(node, field, None) for field in ("body", "orelse")):
                if isinstance(block, list):
                    block[:] = _marked(file, block, places)
        changed[file] = _metered(file, tree)
    METER.reached = bytearray(len(places))
    with _loaded(changed) as rules:
        yield rules, places


def _marked(file: str, block: list[ast.stmt], places: dict[Statement, int]) -> list[ast.stmt]:
    marked = []
    for statement in block:
        place = places.setdefault((file, statement.lineno), len(places))
        marked += [*ast.parse(f"METER.reached[{place}] = 1").body, statement]
    return marked


def _metered(file: str, tree: ast.Module) -> CodeType:
    for node in ast.walk(tree):
        if isinstance(node, ast.While | ast.For):
            node.body[:0] = ast.parse("METER.turn()").body
    _add_import(tree, f"from {__name__} import METER")
    return compile(tree, file, "exec")


def _add_import(tree: ast.Module, line: str) -> None:
    """After the docstring, and after any import from `__future__`."""
    future = [getattr(node, "module", None) == "__future__" for node in tree.body]
    tree.body.insert(1 + sum(future), ast.parse(line).body[0])


@cache
def _unchanged() -> dict[str, CodeType]:
    notes = [file for file in files_in("notes/") if not file.endswith("__init__.py")]
    silent = dict.fromkeys(notes, compile(_NO_NOTES, "notes", "exec"))
    return silent | {file: _metered(file, ast.parse(source_of(file))) for file in rule_files()}


@contextmanager
def _loaded(changed: Mapping[str, CodeType]) -> Iterator[Rules]:
    rules = load_compiled({**_unchanged(), **changed})
    try:
        yield rules
    finally:
        unload(rules)
