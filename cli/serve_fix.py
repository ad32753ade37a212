"""`bookproof serve --fix`: an engine as a FIX gateway."""

from collections.abc import Callable

from bookproof.adapters.connection import Engine
from bookproof.adapters.fix.acceptor import serve_fix
from bookproof.adapters.fix.dialect import load_dialect
from bookproof.adapters.fix.target import Address, format_target, parse_address
from bookproof.adapters.fix.venues import claimed_features
from bookproof.spec.wire import Wire


def run(
    make_engine: Callable[[], Engine],
    fix: str,
    side_channel: str | None,
    dialect: str | None,
    rulebook: str,
    config: Wire,
) -> None:
    """Serve until interrupted, after printing the address to give to `--engine`."""
    gateway = parse_address(fix, listening=True)
    side = None if side_channel is None else parse_address(side_channel, listening=True)

    def announce(gateway: Address, side: Address | None) -> None:
        options = {"dialect": dialect} if dialect else {}
        if side is not None:
            options["side"] = f"tcp://{side}"
        else:
            options["rulebooks"] = rulebook
            options["features"] = ",".join(claimed_features(make_engine(), rulebook))
        print(format_target(gateway, options), flush=True)

    serve_fix(
        make_engine,
        gateway.host,
        gateway.port,
        None if side is None else side.port,
        load_dialect(dialect),
        announce,
        side_host=None if side is None else side.host,
        rulebook=rulebook,
        config=config,
    )
