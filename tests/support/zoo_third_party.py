"""Skips a test whose third-party engine is not installed."""

import pytest

from bookproof.adapters.connection import EngineError
from bookproof.adapters.third_party.builtin import builtin_command


def require(name):
    """The reason for the skip names the package, and says how to install it."""
    try:
        builtin_command(name)
    except EngineError as error:
        pytest.skip(error.diagnosis)
