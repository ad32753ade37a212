"""The kinds of `EngineError` that call for different advice."""

from bookproof.adapters.connection import EngineError


class TimedOut(EngineError):
    """The engine is still there, but its reply did not come."""


class BadReply(EngineError):
    """The engine sent a line that breaks the protocol."""


class WrongSeq(BadReply):
    """The line is a well-formed reply, but not to the request that was due."""
