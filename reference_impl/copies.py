"""Private copies of the rule code with changes in them, for faults, mutants and refutations.

The real package is never touched, so a copy can be judged by it in the same process.
"""

import sys
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import import_module, resources
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from itertools import count
from types import CodeType, ModuleType
from typing import Any

from msgspec import Struct

_PACKAGE = "bookproof.reference_impl"
_serial = count(1)


class Edit(Struct, frozen=True):
    """Replaces the one place where `old` stands in `file`, such as `drill.py`."""

    file: str
    old: str
    new: str


class Rules:
    """A copy of the package. Its modules are attributes: `rules.engine`, `rules.drill`."""

    def __init__(self, package: str) -> None:
        self.package = package

    def __getattr__(self, module: str) -> Any:
        if module.startswith("_"):
            raise AttributeError(module)
        setattr(self, module, import_module(f"{self.package}.{module}"))
        return getattr(self, module)


REAL = Rules(_PACKAGE)


@cache
def source_of(file: str) -> str:
    return resources.files(_PACKAGE).joinpath(file).read_text(encoding="utf-8")


def load_copy(edits: Sequence[Edit]) -> Rules:
    sources: dict[str, str] = {}
    for edit in edits:
        source = sources.get(edit.file, source_of(edit.file))
        if source.count(edit.old) != 1:
            raise LookupError(f"{edit.old!r} is in {edit.file} {source.count(edit.old)} times")
        sources[edit.file] = source.replace(edit.old, edit.new)
    return load_compiled({file: compile(text, file, "exec") for file, text in sources.items()})


def load_compiled(changed: Mapping[str, CodeType]) -> Rules:
    package = f"_bookproof_rules_{next(_serial)}"
    sys.meta_path.insert(0, _Importer(package, changed))
    return Rules(package)


def unload(rules: Rules) -> None:
    """Let go of a copy that is no longer needed."""
    sys.meta_path[:] = [f for f in sys.meta_path if getattr(f, "package", None) != rules.package]
    for name in [name for name in sys.modules if name.partition(".")[0] == rules.package]:
        del sys.modules[name]


@cache
def _unchanged(file: str) -> CodeType:
    return compile(source_of(file), file, "exec")


class _Importer(MetaPathFinder, Loader):
    def __init__(self, package: str, changed: Mapping[str, CodeType]) -> None:
        self.package, self.changed = package, changed

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        root, *parts = name.split(".")
        if root != self.package:
            return None
        is_package = resources.files(_PACKAGE).joinpath("/".join(parts)).is_dir()
        file = "/".join([*parts, "__init__"] if is_package else parts) + ".py"
        return ModuleSpec(name, self, origin=file, is_package=is_package)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None and module.__spec__.origin is not None
        file = module.__spec__.origin
        exec(self.changed.get(file) or _unchanged(file), module.__dict__)
