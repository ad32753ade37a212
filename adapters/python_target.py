"""Finds the object that a `python:MODULE:NAME` or `python:FILE.py:NAME` target names."""

import importlib
import importlib.util
import sys
from pathlib import Path
from types import ModuleType

from bookproof.spec.errors import BadInput
from bookproof.spec.suggest import did_you_mean


def load_python_target(target: str) -> object:
    """Raises `BadInput` if it names nothing. What the module's own code raises passes through."""
    where, _, name = target.removeprefix("python:").rpartition(":")
    is_file = where.endswith(".py")
    if not (_is_dotted_name(name) and (is_file or _is_dotted_name(where))):
        raise BadInput(
            f"{target!r} is not of the form python:package.module:Name or python:file.py:Name"
        )
    _make_importable(Path.cwd())
    found: object = _import_file(Path(where)) if is_file else _import_module(where)
    for part in name.split("."):
        if not hasattr(found, part):
            hint = did_you_mean(part, dir(found))
            raise BadInput(f"{where} has no {name!r}{hint}")
        found = getattr(found, part)
    return found


def _is_dotted_name(text: str) -> bool:
    return all(part.isidentifier() for part in text.split("."))


def _make_importable(folder: Path) -> None:
    # Last, so that a user's file cannot stand in for a module that the kit imports later.
    if str(folder) not in sys.path:
        sys.path.append(str(folder))


def _import_module(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):
            raise
        raise BadInput(
            f"there is no module {name!r}, installed or in the current directory"
        ) from None


def _import_file(path: Path) -> ModuleType:
    if not path.is_file():
        raise BadInput(f"there is no file {str(path)!r}")
    path = path.resolve()
    _make_importable(path.parent)
    name = f"_bookproof_engine_{path.stem}"
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec and spec.loader
    # Dataclasses look their module up by name.
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
