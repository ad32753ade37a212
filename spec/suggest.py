"""Help with a misspelt name."""

from collections.abc import Iterable
from difflib import get_close_matches


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of an error message: `; did you mean 'x'?`, or nothing if no name is close."""
    close = get_close_matches(word[:200].lower(), list(known), n=1)
    return f"; did you mean {close[0]!r}?" if close else ""
