"""Every mutant of the rule code, each with a key that edits to other code leave alone."""

import ast
import builtins
from collections import Counter
from collections.abc import Iterator
from functools import cache
from importlib import resources

from msgspec import Struct, structs

from bookproof.reference_impl.copies import source_of
from bookproof.strength.mutation.operators import ARITHMETIC, Kind, changed, name_of, variants

# These decide what is recorded and judged, never what an engine does. So does `notes/`.
_BOOKKEEPING = ("__init__.py", "copies.py", "scope.py", "trace.py")
_TYPES_AND_PATTERNS = ("annotation", "returns", "decorator_list", "pattern", "bases")
# The opposites that any file may use. A mutant's file is given them if it lacks them.
BORROWED = {
    "side": ("BUY", "SELL"),
    "ticks": ("round_down", "round_up", "tick_below", "tick_above"),
    "strategy": ("sbbo", "snbbo"),
}
_LONGEST_TEXT = 70


class Mutant(Struct, frozen=True):
    # Such as `drill.restrains: side.beyond -> side.reaches`.
    key: str
    kind: Kind
    file: str
    # The function, or the class or module where the change is outside any.
    place: str
    line: int
    # The first line of the statement that must run for it to matter; None if it runs on import.
    statement: int | None
    # Which bytes of the file give way to `text`.
    span: tuple[int, int]
    text: str

    @property
    def source(self) -> str:
        original, (start, end) = source_of(self.file).encode(), self.span
        return (original[:start] + self.text.encode() + original[end:]).decode()


def files_in(folder: str = "") -> list[str]:
    found = resources.files("bookproof.reference_impl").joinpath(folder).iterdir()
    return sorted(f"{folder}{file.name}" for file in found if file.name.endswith(".py"))


def rule_files() -> list[str]:
    return [file for file in files_in() if file not in _BOOKKEEPING]


@cache
def all_mutants() -> tuple[Mutant, ...]:
    return tuple(mutant for file in rule_files() for mutant in mutants_of(file, source_of(file)))


def mutants_of(file: str, source: str) -> list[Mutant]:
    """Where one function has the same change twice, the later ones are numbered."""
    seen: Counter[str] = Counter()
    mutants = []
    for mutant in _Finder(file, source).mutants():
        seen[mutant.key] += 1
        number = f" #{seen[mutant.key]}" if seen[mutant.key] > 1 else ""
        mutants.append(structs.replace(mutant, key=mutant.key + number))
    return mutants


class _Scope(Struct, frozen=True):
    place: str
    names: frozenset[str]
    function: ast.FunctionDef | None = None
    statement: int | None = None


# A kind, the node to replace, what replaces it, and how the key says so.
_Change = tuple[Kind, ast.stmt | ast.expr, ast.AST, str]


class _Finder:
    def __init__(self, file: str, source: str) -> None:
        self._file, self._tree = file, ast.parse(source)
        self._starts = [0]
        for line in source.encode().splitlines(keepends=True):
            self._starts.append(self._starts[-1] + len(line))

    def mutants(self) -> Iterator[Mutant]:
        names = frozenset(vars(builtins)).union(*BORROWED.values())
        return self._within(self._tree, _Scope(self._file.removesuffix(".py"), names))

    def _within(self, parent: ast.AST, scope: _Scope) -> Iterator[Mutant]:
        for field, node in _children(parent):
            inner = scope
            if isinstance(parent, ast.FunctionDef | ast.ClassDef):
                inner = _entered(scope, parent, runs_later=field == "body")
            if isinstance(node, ast.stmt) and inner.function is not None:
                inner = structs.replace(inner, statement=node.lineno)
            for change in _changes(parent, field, node, inner):
                yield self._mutant(change, inner)
            yield from self._within(node, inner)

    def _mutant(self, change: _Change, scope: _Scope) -> Mutant:
        kind, old, new, words = change
        assert old.end_lineno is not None and old.end_col_offset is not None
        start = self._starts[old.lineno - 1] + old.col_offset
        end = self._starts[old.end_lineno - 1] + old.end_col_offset
        text = f"({ast.unparse(new)})" if isinstance(new, ast.expr) else ast.unparse(new)
        key, place = f"{scope.place}: {words}", scope.place
        return Mutant(key, kind, self._file, place, old.lineno, scope.statement, (start, end), text)


def _children(parent: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    for field, value in ast.iter_fields(parent):
        is_class_option = isinstance(parent, ast.ClassDef) and field == "keywords"
        if field not in _TYPES_AND_PATTERNS and not is_class_option:
            for node in value if isinstance(value, list) else [value]:
                if isinstance(node, ast.AST) and not _is_bookkeeping(node):
                    yield field, node


def _is_bookkeeping(node: ast.AST) -> bool:
    """Notes, the naming of clauses, assertions and messages: no reply depends on them."""
    match node:
        case ast.Assert() | ast.JoinedStr() | ast.Import() | ast.ImportFrom():
            return True
        case ast.keyword("by" | "strict") | ast.Assign([ast.Name("by")]) | ast.Expr(ast.Constant()):
            return True
        case ast.Assign([ast.Attribute(ast.Attribute(_, "trace"))]):
            return True
        case ast.Expr(call):
            return _is_bookkeeping(call)
        case ast.Call(ast.Attribute(owner)):
            return name_of(owner).endswith(("notes", "trace", "readings"))
        case ast.If(_, body, []):
            return all(map(_is_bookkeeping, body))
    return False


def _entered(scope: _Scope, block: ast.FunctionDef | ast.ClassDef, runs_later: bool) -> _Scope:
    scope = structs.replace(scope, place=f"{scope.place}.{block.name}")
    if isinstance(block, ast.ClassDef) or not runs_later:
        return scope
    return structs.replace(scope, function=block, names=scope.names.union(_bindings(block)))


def _bindings(node: ast.AST, before: int | None = None) -> Iterator[str]:
    for each in ast.walk(node):
        match each:
            case ast.arg(name):
                yield name
            case ast.Name(name, ast.Store()) if before is None or each.lineno < before:
                yield name


def _changes(parent: ast.AST, field: str, node: ast.AST, scope: _Scope) -> Iterator[_Change]:
    if isinstance(node, ast.stmt) and scope.function is not None:
        yield from _statement_changes(node, scope.function)
    if not isinstance(node, ast.expr):
        return
    for kind, new in variants(node, scope.names):
        words = f"{_text(node)} -> {_text(new)}"
        if isinstance(node, ast.Constant | ast.Name):
            words += f" in {_text(parent)}"
        yield kind, node, new, words
    if field in ("test", "ifs"):
        for truth in (False,) if isinstance(parent, ast.While) else (True, False):
            if not isinstance(node, ast.Constant):
                yield "condition", node, ast.Constant(truth), f"{_text(node)} -> {truth}"
    if isinstance(node, ast.BoolOp):
        for part in node.values:
            rest = [other for other in node.values if other is not part]
            new = changed(node, values=rest) if len(rest) > 1 else rest[0]
            yield "condition", node, new, f"without {_text(part)}"
    if isinstance(node, ast.Tuple) and all(isinstance(each, ast.Constant) for each in node.elts):
        for part in node.elts if isinstance(parent, ast.Compare | ast.Assign) else ():
            rest = [other for other in node.elts if other is not part]
            yield "condition", node, changed(node, elts=rest), f"without {_text(part)}"


def _statement_changes(node: ast.stmt, function: ast.FunctionDef) -> Iterator[_Change]:
    if isinstance(node, ast.AugAssign) and type(node.op) in ARITHMETIC:
        new = changed(node, op=ARITHMETIC[type(node.op)]())
        yield "sign", node, new, f"{_text(node)} -> {_text(new)}"
    if _can_be_dropped(node, function):
        yield "statement", node, ast.Pass(), f"drop {_text(node)}"


def _can_be_dropped(node: ast.stmt, function: ast.FunctionDef) -> bool:
    """Not a first definition or a last `return`, whose loss would only make a trivial crash."""
    if isinstance(node, ast.Assign):
        is_new = not set(_bindings(function, node.lineno)).issuperset(_bindings(node.targets[0]))
        return not is_new and function.name != "__init__"
    if isinstance(node, ast.Return):
        return node is not function.body[-1]
    return isinstance(node, ast.Expr | ast.AugAssign | ast.Delete | ast.Break | ast.Raise)


def _text(node: ast.AST) -> str:
    text = ast.unparse(node).strip().partition("\n")[0]
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 3]}..."
