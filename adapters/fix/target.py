"""The `fix://` address that a user writes after `--engine`."""

from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from msgspec import structs

from bookproof.adapters.fix.dialect import LONGEST_WAIT_MS, Dialect, load_dialect
from bookproof.spec.errors import BadInput
from bookproof.spec.suggest import did_you_mean

LOOPBACK = "127.0.0.1"

_WITHOUT_SIDE = ("tolerance_ms", "rulebooks", "features")
_KEYS = ("sender", "target", "dialect", "side", "settle_ms", *_WITHOUT_SIDE)


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class Target(NamedTuple):
    gateway: Address
    side: Address | None
    # With the query's settings in place of the file's.
    dialect: Dialect


def parse_address(text: str, *, listening: bool = False) -> Address:
    """`HOST:PORT`. An address to listen on may leave out the host, and may have port 0."""
    netloc = text
    if listening and (text.startswith(":") or text.isdigit()):
        netloc = f"{LOOPBACK}:{text.removeprefix(':')}"
    least = 0 if listening else 1
    try:
        url = urlsplit(f"//{netloc}")
        plain = url.netloc == netloc and "@" not in netloc
        if plain and url.hostname and url.port is not None and url.port >= least:
            return Address(url.hostname, url.port)
    except ValueError:
        pass
    raise BadInput(f"{text!r} is not of the form HOST:PORT, with a port from {least} to 65535")


def parse_target(text: str) -> Target:
    location, _, query = text.partition("?")
    gateway = _url_address(location, "fix://")
    options = _options(query)
    side = _url_address(options["side"], "tcp://") if "side" in options else None
    for key in _WITHOUT_SIDE:
        if side is not None and key in options:
            raise BadInput(f"`{key}` is only for a gateway with no side channel; leave it out")
    dialect = load_dialect(options.get("dialect"))
    names = {key: _comp_id(key, options[key]) for key in ("sender", "target") if key in options}
    habits: dict[str, object] = {}
    for key, least in (("tolerance_ms", 1), ("settle_ms", 0)):
        if key in options:
            habits[key] = _milliseconds(key, options[key], least)
    for key in ("rulebooks", "features"):
        if key in options:
            habits[key] = tuple(filter(None, options[key].split(",")))
    dialect.session = structs.replace(dialect.session, **names)
    dialect.gateway = structs.replace(dialect.gateway, **habits)
    dialect.gateway.check_claims()
    return Target(gateway, side, dialect)


def format_target(gateway: Address, options: dict[str, str]) -> str:
    query = "&".join(f"{key}={quote(value, safe='/:,[]')}" for key, value in options.items())
    return f"fix://{gateway}?{query}".removesuffix("?")


def _url_address(url: str, scheme: str) -> Address:
    if not url.startswith(scheme):
        raise BadInput(f"{url!r} is not of the form {scheme}HOST:PORT")
    return parse_address(url.removeprefix(scheme).removesuffix("/"))


def _options(query: str) -> dict[str, str]:
    options: dict[str, str] = {}
    for pair in filter(None, query.split("&")):
        key, equals, value = pair.partition("=")
        if key not in _KEYS:
            hint = did_you_mean(key, _KEYS) or f"; the settings are {', '.join(_KEYS)}"
            raise BadInput(f"a fix:// address has no setting {key!r}{hint}")
        if key in options:
            raise BadInput(f"the fix:// address sets `{key}` twice")
        if not equals or not (value or key == "features"):
            raise BadInput(f"the fix:// address gives no value for `{key}`")
        options[key] = unquote(value)
    return options


def _comp_id(key: str, text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        raise BadInput(f"`{key}` must be printable ASCII, not {text!r}")
    return text


def _milliseconds(key: str, text: str, least: int) -> int:
    if (
        text.isascii()
        and text.isdigit()
        and len(text) < 10
        and least <= int(text) <= LONGEST_WAIT_MS
    ):
        return int(text)
    raise BadInput(
        f"`{key}` must be a whole number from {least} to {LONGEST_WAIT_MS}, not {text!r}"
    )
