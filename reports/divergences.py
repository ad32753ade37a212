"""The differences between two rulebooks, as plain text."""

from collections.abc import Sequence

import msgspec

from bookproof.conformance.comparing import Behaviour, Divergence
from bookproof.reports.phrases import describe_events, describe_request, describe_settings
from bookproof.reports.text import count, wrapped
from bookproof.spec.replies import Event


def tell_divergences(divergences: Sequence[Divergence], one: str, other: str) -> str:
    blocks = [_tell(number, each) for number, each in enumerate(divergences, 1)]
    total = count(len(divergences), "difference")
    return "\n\n".join([*blocks, f"{total} found between {one} and {other}."])


def _tell(number: int, divergence: Divergence) -> str:
    lines = [wrapped(" against ".join(divergence.clauses), f"{number}. ")]
    for step, request in enumerate(divergence.requests, 1):
        lines.append(wrapped(describe_request(request), f"  {step:>2}. "))
    if config := divergence.requests[0].get("config"):
        lines.append(wrapped(describe_settings(config), "  Settings: "))
    lines += [wrapped(_outcome(each), f"  {each.rulebook}: ") for each in divergence.behaviours]
    return "\n".join(lines)


def _outcome(behaviour: Behaviour) -> str:
    if behaviour.events is None:
        return "has no such order"
    return describe_events(msgspec.convert(behaviour.events, list[Event]))
