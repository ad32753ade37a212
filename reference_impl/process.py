"""The two things that run on the clock: a drill-through, and a complex order auction."""

from msgspec import Struct

from bookproof.spec.entry import ClauseId

from .book import Ladder, Ticket
from .drill import Drill, Terms


class Process(Struct, eq=False):
    """A drill-through. It has one order on C2, and all those of one side on EDGX."""

    ladder: Ladder
    terms: Terms
    drill: Drill
    # In the order in which they entered the book. It is under way while there are any.
    tickets: list[Ticket] = []
    due: int = 0
    # The clauses that fixed the current price, and any unusual ones that fixed `due`.
    priced_by: tuple[ClauseId, ...] = ()
    timed_by: tuple[ClauseId, ...] = ()


class Auction(Struct, eq=False):
    """A COA, with the drill-through price that was fixed when its order arrived."""

    ladder: Ladder
    ticket: Ticket
    process: Process | None
    due: int
