"""Moving the orders of a drill-through when its price changes."""

from bookproof.spec.clauses import edgx
from bookproof.spec.entry import ClauseId

from .drill import Drill, follow_nbbo, next_period
from .market import Market
from .notes import drilling as notes
from .placement import place
from .process import Process


def end_period(market: Market, process: Process) -> None:
    drill = next_period(market, process.terms, process.drill)
    notes.period_ended(market, process, drill)
    if drill is None:
        for ticket in process.tickets.copy():
            market.cancel(ticket, by=notes.expiry_clause(market, ticket))
    else:
        _reprice(market, process, drill, by=notes.reprice_clause(market, process))


def follow_better_nbbo(market: Market) -> None:
    """21.17(a)(4)(C)(ii), for every process that orders can join."""
    for timer in market.timers.copy():
        national = timer.ladder.national
        if timer is timer.ladder.process and national is not None:
            drill = follow_nbbo(timer.terms, timer.drill, national)
            notes.nbbo_compared(market, timer, drill)
            if drill is not None:
                _reprice(market, timer, drill, by=edgx.BETTER_NBBO)
        else:
            notes.cannot_follow(market, timer)


def _reprice(market: Market, process: Process, drill: Drill, by: ClauseId) -> None:
    """A new period begins. The orders trade and take new timestamps in their order of entry."""
    process.drill = drill
    process.due = market.now + market.config.period_ms
    notes.repricing(market, process)
    for ticket in process.tickets.copy():
        place(market, ticket, process, by=by)
    notes.repriced(process)
