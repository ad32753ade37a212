"""The theorems. Every `Theorem` at the top level of a module here is proved."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from bookproof.proofs.theorem import Theorem


@cache
def all_theorems() -> tuple[Theorem, ...]:
    found: dict[str, Theorem] = {}
    for module in iter_modules(__path__, f"{__name__}."):
        for value in vars(import_module(module.name)).values():
            if isinstance(value, Theorem) and found.setdefault(value.name, value) is not value:
                raise ValueError(f"two theorems are named {value.name}")
    return tuple(found.values())
