"""Where two rulebooks behave differently, each way shown by the shortest requests found.

The stored cases of both are run under both. Requests on which either text is silent show nothing.
"""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from bookproof.conformance.ledger import Ledger
from bookproof.conformance.oracle import Oracle, Step, without_expect
from bookproof.conformance.profile import Profile
from bookproof.conformance.shrinking import shrink
from bookproof.conformance.suite import stored_cases
from bookproof.spec.catalogue import CATALOGUE, judged_under
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.rulebooks import rulebook_named
from bookproof.spec.wire import Wire

_SHRUNK_A_WAY = 3


class Behaviour(Struct):
    rulebook: str
    # The clause that accounts for the difference on this side, if the rulebook has one.
    clause: str | None
    # What the last request causes. Null if the rulebook has no such request.
    events: list[Wire] | None


class Divergence(Struct):
    clauses: list[str]
    # From `reset` on, under the first rulebook. Only the last request is answered differently.
    requests: list[Wire]
    behaviours: tuple[Behaviour, Behaviour]


def compare_rulebooks(one: str, other: str, profile: Profile) -> list[Divergence]:
    names = rulebook_named(one).id, rulebook_named(other).id
    ways: dict[tuple[str, ...], list[Divergence]] = {}
    for found in _in_stored_cases(names, profile):
        ways.setdefault(_way(found), []).append(found)
    shortest = [
        min((_shrunk(each, names, profile) for each in _shortest(examples)), key=_size)
        for examples in ways.values()
    ]
    order = {clause: place for place, clause in enumerate(CATALOGUE)}
    return sorted(shortest, key=lambda each: [order[clause] for clause in each.clauses])


def _in_stored_cases(names: tuple[str, str], profile: Profile) -> Iterator[Divergence]:
    homes = {"core", *names, *(rulebook_named(name).amended for name in names)}
    for case in stored_cases():
        if case.rulebook in homes:
            found = _divergence(list(map(without_expect, case.requests)), names, profile)
            if found is not None:
                yield found


def _way(divergence: Divergence) -> tuple[str, ...]:
    """What makes two divergences one: the same clauses outside `core`, or a missing request."""
    if lacking := [each.rulebook for each in divergence.behaviours if each.events is None]:
        return tuple(lacking)
    own = (clause for clause in divergence.clauses if clause not in judged_under("core"))
    return tuple(own) or tuple(divergence.clauses)


def _shortest(examples: Sequence[Divergence]) -> list[Divergence]:
    return sorted(examples, key=_size)[:_SHRUNK_A_WAY]


def _size(divergence: Divergence) -> tuple[int, int]:
    return len(divergence.requests), len(repr(divergence.requests))


def _shrunk(found: Divergence, names: tuple[str, str], profile: Profile) -> Divergence:
    def attempt(requests: list[Wire]) -> tuple[list[Wire], Divergence] | None:
        again = _divergence(requests, names, profile)
        return (again.requests, again) if again and _way(again) == _way(found) else None

    return shrink(found.requests, attempt) or found


def _divergence(
    requests: list[Wire], names: tuple[str, str], profile: Profile
) -> Divergence | None:
    resets = [{**requests[0], "rulebook": name} for name in names]
    oracles, ledger = [Oracle(reset, profile) for reset in resets], Ledger()
    for end, request in enumerate(requests[1:], 2):
        try:
            one, other = (_step(oracle, request) for oracle in oracles)
        except BadInput:
            return None
        if (one is None and other is None) or any(s and s.beyond for s in (one, other)):
            return None
        ledger.note_request(request)
        subjects = {request.get("id")}
        if one is not None and other is not None:
            subjects = {each.subject for each in ledger.differences(one.events, other.events)}
            if not subjects:
                ledger.settle(one.events)
                continue
        behaviours = (
            _behaviour(names[0], one, other, names[1], subjects),
            _behaviour(names[1], other, one, names[0], subjects),
        )
        clauses = list(dict.fromkeys(each.clause for each in behaviours if each.clause))
        return Divergence(clauses, [resets[0], *requests[1:end]], behaviours)
    return None


def _step(oracle: Oracle, request: Wire) -> Step | None:
    try:
        return oracle.step(request)
    except Unsupported:
        return None


def _behaviour(
    name: str, step: Step | None, rival: Step | None, rival_name: str, subjects: set[str | None]
) -> Behaviour:
    """The clause is the first that acted on a differing order here and not there, by preference
    one that the other rulebook lacks."""
    if step is None:
        return Behaviour(name, None, None)
    shared = {(_requirement(c), order) for c, order in (rival.decided if rival else ())}
    acted = [(clause, order) for clause, order in step.decided if order in subjects]
    own = [c for c, order in acted if (_requirement(c), order) not in shared]
    lacking = [clause for clause in own if clause not in judged_under(rival_name)]
    return Behaviour(name, next(iter(lacking or own), None), step.events)


def _requirement(clause: str) -> str:
    """Where two exchanges require the same, their clauses have the same name."""
    return clause.rpartition("#")[2]
