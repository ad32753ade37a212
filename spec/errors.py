"""The errors that a user can mend."""


class BadInput(ValueError):
    """A file, an argument or a request is wrong. The text names the cause."""


class Unsupported(Exception):
    """A well-formed request for something that the rulebook or the engine does not have."""
