import socket
import threading
from contextlib import ExitStack, closing, suppress

import pytest

from bookproof.adapters.connect import connect
from bookproof.adapters.fix.acceptor import fix_gateway
from bookproof.adapters.fix.dialect import load_dialect
from bookproof.adapters.fix.message import MessageReader, encode
from bookproof.adapters.fix.target import LOOPBACK, Address, format_target

ANY_PORT = Address(LOOPBACK, 0)


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def dialect_file(tmp_path):
    def write(text):
        path = tmp_path / "vendor dialect.toml"
        path.write_text(f"format = 1\n{text}")
        return str(path)

    return write


@pytest.fixture
def gateway(cleanup):
    """Starts the kit's own acceptor, and returns its `--engine` address."""

    def start(make_engine, side=True, dialect="cboe", rulebook="core", config=None, **options):
        fix, side = cleanup.enter_context(
            fix_gateway(
                make_engine,
                ANY_PORT,
                ANY_PORT if side else None,
                load_dialect(dialect),
                rulebook,
                config,
            )
        )
        channel = {"side": f"tcp://{side}"} if side else {"rulebooks": rulebook}
        return format_target(fix, {"dialect": dialect, **channel, **options})

    return start


@pytest.fixture
def connected(cleanup):
    return lambda url, timeout=300: cleanup.enter_context(closing(connect(url, timeout)))


class Scripted:
    """A gateway for one connection that shares no session code with the kit. It answers the
    session's own messages plainly, unless `script` has a function for that message type."""

    def __init__(self, script):
        self.script, self.seq, self.received = script, 0, []
        # The types of the messages that it has finished with.
        self.handled = set()
        self.listener = socket.create_server(ANY_PORT)
        self.url = f"fix://{LOOPBACK}:{self.listener.getsockname()[1]}"
        self.thread = threading.Thread(target=self._serve, daemon=True)
        self.thread.start()

    def say(self, kind, body="", seq=None):
        """`body` is written as in a log: `11=x|150=0`."""
        if seq is None:
            seq = self.seq = self.seq + 1
        header = [(8, "FIX.4.2"), (35, kind), (49, "ENGINE"), (56, "BOOKPROOF"), (34, seq)]
        fields = header + [field.split("=", 1) for field in body.split("|") if field]
        self.socket.sendall(encode([(int(tag), str(value)) for tag, value in fields]))

    def of_type(self, kind):
        return [message for message in self.received if message.type == kind]

    def _serve(self):
        with self.listener, suppress(OSError):
            self.socket, _ = self.listener.accept()
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            with self.socket:
                reader = MessageReader()
                while chunk := self.socket.recv(65536):
                    for message in reader.feed(chunk):
                        self.received.append(message)
                        self.script.get(message.type, Scripted.plainly)(self, message)
                        self.handled.add(message.type)

    def plainly(self, message):
        if message.type == "A":
            self.say("A", "98=0|108=30")
        elif message.type == "1":
            self.say("0", f"112={message.get(112)}")
        elif message.type == "5":
            self.say("5")


@pytest.fixture
def scripted():
    return Scripted
