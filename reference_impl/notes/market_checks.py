"""Notes on the width, no-bid and no-offer checks."""

from msgspec import structs

from bookproof.spec.clauses import edgx
from bookproof.spec.entry import ClauseId
from bookproof.spec.silences import Silence

from ..book import Quote, Ticket
from ..market import Market
from ..market_checks import OneSided, too_wide
from ..side import BUY


def width_clause(market: Market, nbbo: Quote) -> ClauseId:
    """Which of the percentage, the minimum and the maximum sets the permitted width."""
    allowed = market.config.market_width
    share = allowed.percent * ((nbbo.bid or 0) + (nbbo.offer or 0))
    if share < 200 * allowed.min:
        return edgx.WIDTH_FLOOR
    return edgx.WIDTH_CEILING if share > 200 * allowed.max else edgx.WIDTH


def width_checked(market: Market, ticket: Ticket, is_trading: bool) -> None:
    order, trace, nbbo = ticket.order, market.trace, ticket.ladder.book.nbbo
    wide = nbbo.offer is not None and too_wide(
        market.config.market_width, nbbo.bid or 0, nbbo.offer
    )
    exemptions = (
        (order.bulk, edgx.WIDTH_EXEMPTS_BULK),
        (order.stop is not None, edgx.WIDTH_EXEMPTS_STOPS),
        (order.tif == "close", edgx.WIDTH_EXEMPTS_CLOSE),
    )
    for applies, clause in exemptions:
        if applies:
            (trace.decided if wide else trace.weighed)(clause, ticket.id)
            return
    if not is_trading:
        unclear = nbbo.offer is None or (wide and nbbo.bid is None)
        if unclear and market.reading("width-queuing") == "applied":
            trace.outside(Silence.WIDTH_ONE_SIDED)
    elif nbbo.offer is None and nbbo.bid is not None and ticket.side is not BUY:
        trace.outside(Silence.WIDTH_ONE_SIDED)
    if nbbo.offer is not None:
        # A pass is the check's doing only if the market is not far from failing it, or if only
        # the minimum saves it.
        allowed, bid = market.config.market_width, nbbo.bid or 0
        near = too_wide(allowed, bid, 2 * nbbo.offer - bid) or too_wide(
            structs.replace(allowed, min=0), bid, nbbo.offer
        )
        clause = width_clause(market, nbbo)
        (trace.decided if near else trace.weighed)(clause, ticket.id)
        if clause == edgx.WIDTH_CEILING and not wide:
            # To pass, the market must be within the percentage as well as the maximum.
            (trace.decided if near else trace.weighed)(edgx.WIDTH, ticket.id)


def one_sided_clause(ticket: Ticket, nbbo: Quote) -> ClauseId:
    if ticket.side is BUY:
        return edgx.NO_OFFER_REJECTS
    return edgx.NO_BID_CONVERTS if nbbo.offer is None else edgx.NO_BID_REJECTS


def one_sided_checked(market: Market, ticket: Ticket, verdict: OneSided) -> None:
    trace, is_buy = market.trace, ticket.side is BUY
    if verdict is OneSided.CONVERTS:
        trace.decided(edgx.NO_BID_CONVERTS, ticket.id)
    elif verdict is OneSided.JOINS:
        trace.decided(edgx.NO_OFFER_REJECTS if is_buy else edgx.NO_BID_JOINS, ticket.id)
    else:
        trace.weighed(edgx.NO_OFFER_REJECTS if is_buy else edgx.NO_BID_CONVERTS, ticket.id)
