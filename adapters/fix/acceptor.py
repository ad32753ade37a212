"""Any Python engine as a FIX gateway."""

import socket
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from socketserver import BaseRequestHandler, BaseServer
from time import monotonic

from bookproof.adapters.connection import Engine
from bookproof.adapters.fix.desk import ask
from bookproof.adapters.fix.dialect import Dialect, load_dialect
from bookproof.adapters.fix.fields import Draft, View
from bookproof.adapters.fix.link import Link
from bookproof.adapters.fix.message import (
    OTHER_REASON,
    UNSUPPORTED_REASON,
    FixError,
    Kind,
    LoggedOut,
    Message,
    Tag,
)
from bookproof.adapters.fix.session import Session, refusal
from bookproof.adapters.fix.target import LOOPBACK, Address
from bookproof.adapters.fix.venues import DrivenVenue, Venue, WallClockVenue
from bookproof.adapters.reply_reader import printable
from bookproof.adapters.serve import tcp_server
from bookproof.spec.config import Config, check_config
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.rulebooks import rulebook_named
from bookproof.spec.wire import Wire, from_wire, to_wire

_LOGON_WAIT_S = 30.0
# A client that has just hung up may not have been noticed yet.
_TURN_WAIT_S = 5.0
_POLL_S = 0.05


def serve_fix(
    make_engine: Callable[[], Engine],
    host: str = LOOPBACK,
    port: int = 0,
    side_port: int | None = None,
    dialect: Dialect | None = None,
    on_ready: Callable[[Address, Address | None], object] = lambda fix, side: None,
    *,
    side_host: str | None = None,
    rulebook: str = "core",
    config: Wire | None = None,
) -> None:
    """Serve until interrupted. `on_ready` gets the addresses of FIX and of the side channel, with
    a free port for each 0. With no `side_port`, `rulebook` and `config` run on the wall clock."""
    side = None if side_port is None else Address(side_host or host, side_port)
    with fix_gateway(make_engine, Address(host, port), side, dialect, rulebook, config) as bound:
        on_ready(*bound)
        threading.Event().wait()


@contextmanager
def fix_gateway(
    make_engine: Callable[[], Engine],
    fix: Address,
    side: Address | None = None,
    dialect: Dialect | None = None,
    rulebook: str = "core",
    config: Wire | None = None,
) -> Iterator[tuple[Address, Address | None]]:
    """Serves on threads of its own while the context lasts, and gives the addresses in use."""
    reset = None if side is not None else _standing_reset(make_engine, rulebook, config or {})
    gateway = _Gateway(make_engine, dialect or load_dialect(), reset)

    class Handler(BaseRequestHandler):
        def handle(self) -> None:
            _Client(gateway, self.request).run()

    with ExitStack() as stack:
        stack.callback(gateway.stopped.set)
        server = stack.enter_context(tcp_server(make_engine, *fix))
        server.RequestHandlerClass = Handler
        if side is not None:
            side = _start(stack, stack.enter_context(tcp_server(lambda: gateway, *side)))
        yield _start(stack, server), side


def _start(stack: ExitStack, server: BaseServer) -> Address:
    threading.Thread(target=server.serve_forever, args=(_POLL_S,), daemon=True).start()
    stack.callback(server.shutdown)
    assert isinstance(server.server_address, tuple)
    return Address(str(server.server_address[0]), server.server_address[1])


def _standing_reset(make_engine: Callable[[], Engine], rulebook: str, config: Wire) -> Wire:
    """The `reset` with which every class is listed. It is tried now, to refuse a bad one early."""
    parameters = from_wire(config, Config)
    check_config(parameters)
    keys = rulebook_named(rulebook).config_keys
    full = {key: value for key, value in to_wire(parameters, defaults=True).items() if key in keys}
    reset = {"op": "reset", "rulebook": rulebook, "config": full}
    try:
        ask(make_engine(), {**reset, "series": [{"id": "A"}]})
    except (BadInput, Unsupported) as error:
        raise BadInput(f"the engine cannot run {rulebook!r}: {error}") from None
    return reset


class _Gateway:
    """What the clients share. To the side channel it is an `Engine`: that of the one client."""

    def __init__(
        self, make_engine: Callable[[], Engine], dialect: Dialect, reset: Wire | None
    ) -> None:
        self.make_engine, self.dialect, self.reset = make_engine, dialect, reset
        self.stopped = threading.Event()
        self.turn = threading.Lock()
        self.driven: _Client | None = None

    def handle(self, request: Wire) -> Wire:
        client = self.driven
        if client is None:
            raise BadInput("log on over FIX before using the side channel")
        return client.side(request)


class _Client:
    """One FIX connection, with a venue of its own."""

    def __init__(self, gateway: _Gateway, connected: socket.socket) -> None:
        self._gateway, self._dialect = gateway, gateway.dialect
        self._session = Session(gateway.dialect)
        self._link = Link(connected, self._session)
        self._lock = threading.Lock()
        self._venue: Venue | None = None
        self._has_turn = False

    def run(self) -> None:
        deadline = monotonic() + _LOGON_WAIT_S
        try:
            while self._session.state not in ("logging out", "ended"):
                self._link.wait(_POLL_S if self._venue is None else self._venue.tick_s)
                if self._gateway.stopped.is_set():
                    raise FixError("the gateway is stopping")
                if self._venue is None and monotonic() > deadline:
                    raise FixError(f"no Logon came within {_LOGON_WAIT_S:g} s")
                with self._lock:
                    self._serve()
        except (FixError, BadInput, Unsupported) as error:
            with self._lock:
                self._session.log_out(str(error))
            if not (isinstance(error, LoggedOut) or self._gateway.stopped.is_set()):
                print(f"a FIX session ended: {printable(str(error))}", file=sys.stderr)
        finally:
            if self._has_turn:
                self._gateway.driven = None
                self._gateway.turn.release()
            with self._lock:
                self._link.close()

    def side(self, request: Wire) -> Wire:
        with self._lock:
            assert isinstance(self._venue, DrivenVenue)
            reply, drafts = self._venue.side(request)
            self._send(drafts)
            self._link.flush()
        return reply

    def _serve(self) -> None:
        messages = self._link.read()
        # Timers that were due when a message arrived fire before it is answered.
        if self._venue is not None:
            self._send(self._venue.tick())
        for message in messages:
            if message.type == Kind.LOGON:
                self._venue = self._open_venue()
                self._session.log_on()
            elif message.type not in (Kind.HEARTBEAT, Kind.REJECT, Kind.BUSINESS_REJECT):
                self._answer(message)
        self._link.flush()

    def _open_venue(self) -> Venue:
        gateway = self._gateway
        if gateway.reset is not None:
            return WallClockVenue(gateway.make_engine, self._dialect, gateway.reset)
        self._has_turn = gateway.turn.acquire(timeout=_TURN_WAIT_S)
        if not self._has_turn:
            raise FixError("another session is logged on, and the side channel serves only one")
        gateway.driven = self
        return DrivenVenue(gateway.make_engine(), self._dialect)

    def _answer(self, message: Message) -> None:
        assert self._venue is not None
        try:
            match self._dialect.message_names.get(message.type):
                case "new_order" | "multileg_order":
                    self._send(self._venue.order(message))
                case "cancel":
                    self._send(self._venue.cancel(View(self._dialect, message.get)))
                case _:
                    raise Unsupported(f"this gateway takes no message of type {message.type!r}")
        except (BadInput, Unsupported) as error:
            reason = UNSUPPORTED_REASON if isinstance(error, Unsupported) else OTHER_REASON
            body = [*refusal(message, str(error)), (Tag.BUSINESS_REASON, reason)]
            self._session.send(Kind.BUSINESS_REJECT, body)

    def _send(self, drafts: list[Draft]) -> None:
        for draft in drafts:
            self._session.send(draft.type, draft.fields)
