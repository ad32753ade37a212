"""The clause behind each step of the one drill-through machine, under each rule that uses it."""

from msgspec import Struct, structs

from bookproof.spec.clauses import before, c2_complex, c2_drill, edgx
from bookproof.spec.entry import ClauseId

from ..book import Ladder
from ..venue import Venue


class DrillClauses(Struct, frozen=True, kw_only=True):
    price: ClauseId
    by_premium: ClauseId = ""
    from_collar: ClauseId = ""
    immediate: ClauseId
    market_cancelled: ClauseId
    rests: ClauseId
    market_rests: ClauseId
    period: ClauseId
    reprice: ClauseId
    final_cancel: ClauseId = ""
    timestamp: ClauseId
    limit_ends: ClauseId


_C2 = DrillClauses(
    price=c2_drill.PRICE,
    by_premium=c2_drill.BUFFER_BY_PREMIUM,
    from_collar=c2_drill.FROM_COLLAR,
    immediate=c2_drill.IMMEDIATE_CANCELLED,
    market_cancelled=c2_drill.MARKET_CANCELLED,
    rests=c2_drill.RESTS,
    market_rests=before.C2_MARKET_RESTS,
    period=c2_drill.PERIOD,
    reprice=c2_drill.REPRICE,
    final_cancel=c2_drill.FINAL_CANCEL,
    timestamp=c2_drill.TIMESTAMP,
    limit_ends=c2_drill.LIMIT_ENDS,
)
_COMPLEX = DrillClauses(
    price=c2_complex.PRICE,
    immediate=c2_complex.IMMEDIATE_CANCELLED,
    market_cancelled=c2_complex.RESTS,
    rests=c2_complex.RESTS,
    market_rests=c2_complex.RESTS,
    period=c2_complex.PERIOD,
    reprice=c2_complex.REPRICE,
    final_cancel=c2_complex.FINAL_CANCEL,
    timestamp=c2_complex.TIMESTAMP,
    limit_ends=c2_complex.LIMIT_ENDS,
)
_EDGX = DrillClauses(
    price=edgx.PRICE,
    by_premium=edgx.BUFFER_BY_PREMIUM,
    from_collar=edgx.FROM_COLLAR,
    immediate=edgx.IMMEDIATE_CANCELLED,
    market_cancelled=edgx.MARKET_RESTS,
    rests=edgx.RESTS,
    market_rests=edgx.MARKET_RESTS,
    period=edgx.PERIOD,
    reprice=edgx.REPRICE,
    timestamp=edgx.TIMESTAMP,
    limit_ends=edgx.LIMIT_ENDS,
)
_C2_BEFORE = structs.replace(_C2, final_cancel=before.C2_ONE_PERIOD)
_COMPLEX_BEFORE = structs.replace(_COMPLEX, final_cancel=before.C2_COMPLEX_ONE_PERIOD)


def drill_clauses(venue: Venue, ladder: Ladder) -> DrillClauses:
    if venue.is_edgx:
        return _EDGX
    if ladder.book.legs:
        return _COMPLEX_BEFORE if venue.before_amendment else _COMPLEX
    return _C2_BEFORE if venue.before_amendment else _C2
