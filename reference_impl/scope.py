"""Each rulebook is judged on its own clauses and on `core`'s, although they share machines."""

from bookproof.spec.catalogue import judged_under
from bookproof.spec.clauses import c2_opening, edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.rulebooks import Rulebook
from bookproof.spec.silences import Silence

from .trace import Trace

# EDGX's own opening rule is not among the exhibits, so only what any auction would do is judged.
_PLAIN_OPENING = (
    c2_opening.QUEUES,
    c2_opening.NARROW_OPENS,
    c2_opening.NO_OPENING_TRADE,
    c2_opening.WITHIN_COLLAR,
    c2_opening.MOST_VOLUME,
    c2_opening.OPENING_FILLS,
    c2_opening.LEFTOVERS_ENTER,
    c2_opening.STOPS_WAIT,
)
_ON_EDGX = dict.fromkeys(_PLAIN_OPENING, edgx.OPENS_AS_C2)

Credit = tuple[ClauseId, str | None]


def in_scope(rulebook: Rulebook, trace: Trace) -> tuple[list[Credit], list[Credit], Silence | None]:
    """The clauses that decided the step, those only weighed, and why it may not be judged."""
    decided = [(outcome.by, outcome.id) for outcome in trace.outcomes] + trace.decisions
    weighed, judged = trace.suspects, judged_under(rulebook.id)
    if rulebook.venue == "edgx":
        decided, weighed = (
            [(_ON_EDGX.get(clause, clause), order) for clause, order in credits]
            for credits in (decided, weighed)
        )
    silence = trace.silences[0] if trace.silences else None
    for clause, _ in decided:
        if silence is None and clause not in judged:
            amended = clause in judged_under(rulebook.amended)
            silence = Silence.OLD_TEXT if amended else Silence.OTHER_RULEBOOK
    return decided, [each for each in weighed if each[0] in judged], silence
