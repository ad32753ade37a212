"""The pytest plugin's options. Unless they ask for the suite, nothing else is even imported."""

import pytest

_OPTIONS: dict[str, tuple[str, str]] = {
    "engine": (
        "TARGET",
        "run the conformance suite on this engine, as `certify --engine` names it",
    ),
    "config": ("FILE", "pin the venue's parameters"),
    "baseline": ("FILE", "known failures, each with its reason"),
    "out": ("DIR", "also write the result and its reports here"),
}


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("bookproof", "Bookproof conformance").addoption
    add("--bookproof", action="store_true", help="run the suite, by default on the reference")
    for name, (metavar, text) in _OPTIONS.items():
        add(f"--bookproof-{name}", metavar=metavar, help=text)
    add("--bookproof-rulebook", action="append", metavar="ID", help="default: all that it claims")
    add("--bookproof-only", action="append", metavar="GLOB", help="only these clauses or cases")
    add("--bookproof-seed", type=int, metavar="N", help="for the generated cases")
    add("--bookproof-examples", type=int, metavar="N", help="generated cases for each rulebook")
    add("--bookproof-timeout", type=float, metavar="SECONDS", help="to wait for one reply")
    add("--bookproof-allow-partial", action="store_true", help="pass on the verdict `partial`")


def pytest_configure(config: pytest.Config) -> None:
    given = {
        name.removeprefix("bookproof_"): value
        for name, value in vars(config.option).items()
        if name.startswith("bookproof") and value is not None and value is not False
    }
    if given.pop("bookproof", False) or "engine" in given:
        from bookproof.cli.pytest_plugin.switch import switch_on

        switch_on(config, given)
    elif given:
        flag = f"--bookproof-{min(given).replace('_', '-')}"
        raise pytest.UsageError(f"{flag} needs --bookproof-engine, or --bookproof")
