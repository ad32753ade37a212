"""`bookproof serve`"""

import sys
from typing import Annotated

import typer

from bookproof.cli.common import ConfigOption, ReadingOption, parse_readings


def _address(name: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(name, metavar="[HOST:]PORT", help=text)
    return option


def serve(
    fault: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Serve a faulty engine from `gallery --list`."),
    ] = None,
    reading: ReadingOption = None,
    tcp: Annotated[str | None, _address("--tcp", "Listen on TCP; loopback by default.")] = None,
    fix: Annotated[str | None, _address("--fix", "Accept FIX; loopback by default.")] = None,
    side_channel: Annotated[
        str | None, _address("--side-channel", "With --fix: take the other requests here.")
    ] = None,
    dialect: Annotated[
        str | None, typer.Option(metavar="FILE", help="With --fix: the dialect.")
    ] = None,
    rulebook: Annotated[
        str, typer.Option(metavar="ID", help="With --fix and no side channel: the rulebook.")
    ] = "core",
    config: ConfigOption = None,
) -> None:
    """Serve the reference engine, on stdin and stdout unless an address is given."""
    from bookproof.adapters.connection import Engine
    from bookproof.adapters.reference import ReferenceEngine
    from bookproof.adapters.serve import serve_lines, serve_tcp
    from bookproof.spec.errors import BadInput

    choices = parse_readings(reading)

    def make_engine() -> Engine:
        if fault is None:
            return ReferenceEngine(choices)
        from bookproof.strength.gallery import faulty_engine

        return faulty_engine(fault, choices)

    engine = make_engine()
    if fix is None and (side_channel or dialect or config or rulebook != "core"):
        raise BadInput("--side-channel, --dialect, --rulebook and --config need --fix")
    if fix is not None and tcp is not None:
        raise BadInput("give --tcp or --fix, not both")
    if fix is not None:
        from bookproof.cli import serve_fix
        from bookproof.conformance.parameters import load_parameters

        pinned = {} if config is None else load_parameters(config)
        serve_fix.run(make_engine, fix, side_channel, dialect, rulebook, pinned)
    elif tcp is not None:
        from bookproof.adapters.fix.target import Address, parse_address

        address = parse_address(tcp, listening=True)
        serve_tcp(
            make_engine,
            address.host,
            address.port,
            lambda host, port: print(f"tcp://{Address(host, port)}", flush=True),
        )
    else:
        serve_lines(engine, sys.stdin.buffer, sys.stdout.buffer)
