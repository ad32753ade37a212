"""From pytest's command line to the options of a run, which workers get from the controller."""

from pathlib import Path
from typing import Any

import msgspec
import pytest

from bookproof.adapters.connect import supports_jobs
from bookproof.cli.pytest_plugin.cases import Cases
from bookproof.cli.pytest_plugin.gate import WORKER_INPUT, Gate
from bookproof.conformance.baseline_file import Waiver, load_baseline
from bookproof.conformance.options import Options
from bookproof.conformance.parameters import load_parameters
from bookproof.conformance.runner import named_rulebooks
from bookproof.conformance.storage import check_writable
from bookproof.spec.errors import BadInput
from bookproof.spec.wire import Wire


def switch_on(config: pytest.Config, given: dict[str, Any]) -> None:
    config.addinivalue_line("markers", "bookproof: a case of the conformance suite")
    if hasattr(config, "workerinput"):
        options = _options(msgspec.json.decode(config.workerinput[WORKER_INPUT]))
    else:
        try:
            fields = _fields(given)
            options = _options(fields)
            named_rulebooks(options)
            out = Path(given["out"]).absolute() if "out" in given else None
            if out is not None:
                check_writable(out)
            if config.getoption("dist", "no") != "no" and not supports_jobs(given.get("engine")):
                raise BadInput("workers cannot share an engine over TCP or FIX; run without xdist")
        except BadInput as error:
            raise pytest.UsageError(f"bookproof: {error}") from None
        allow_partial = "allow_partial" in given or "baseline" in given
        gate = Gate(options, msgspec.json.encode(fields), out, allow_partial=allow_partial)
        config.pluginmanager.register(gate, "bookproof-gate")
    config.pluginmanager.register(Cases(options), "bookproof-cases")


def _fields(given: dict[str, Any]) -> Wire:
    """As plain values, with the files read: a remote worker may not have them."""
    for name in ("seed", "examples"):
        if given.get(name, 0) < 0:
            raise BadInput(f"--bookproof-{name} must not be negative")
    same = ("engine", "only", "seed", "examples", "timeout")
    baseline = load_baseline(Path(given["baseline"])) if "baseline" in given else []
    return {name: given[name] for name in same if name in given} | {
        "rulebooks": given.get("rulebook", []),
        "pinned": load_parameters(given["config"]) if "config" in given else {},
        "baseline": msgspec.to_builtins(baseline),
    }


def _options(fields: Wire) -> Options:
    typed: Wire = {**fields, "baseline": msgspec.convert(fields["baseline"], list[Waiver])}
    return Options(**typed)
