"""Short ways to write an `Edit`, and to load the engine that some edits make."""

from functools import cache
from types import ModuleType

from bookproof.reference_impl.copies import Edit, load_copy, source_of


def ahead_of(file: str, statement: str, *lines: str) -> Edit:
    """Puts `lines` ahead of the one statement that begins with `statement`, at its depth."""
    line = source_of(file).partition(statement)[0].rpartition("\n")[2]
    indent = " " * (len(line) - len(line.lstrip()))
    return Edit(file, statement, "".join(f"{each}\n{indent}" for each in lines) + statement)


@cache
def edited_engine(edits: tuple[Edit, ...]) -> ModuleType:
    engine: ModuleType = load_copy(edits).engine
    return engine
