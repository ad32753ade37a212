"""Every clause, assumption and reading, in the order of the rules."""

from functools import cache

from bookproof.spec.clauses import (
    before,
    c2_complex,
    c2_drill,
    c2_opening,
    cboe_dac,
    cboe_debit_credit,
    complex_book,
    core,
    edgx,
)
from bookproof.spec.entry import ClauseId, Entry
from bookproof.spec.readings import READINGS, Reading

_RULES = (core, complex_book, c2_opening, c2_drill, c2_complex, edgx, cboe_debit_credit, cboe_dac)


def _reading_entry(reading: Reading) -> Entry:
    answers = "; ".join(f"`{name}`: {meaning}" for name, meaning in reading.choices.items())
    text = f"{reading.question} {answers}."
    choices = tuple(reading.choices)
    return Entry(
        reading.id, "reading", reading.citation, text, "none", reading.rulebooks, data=choices
    )


CATALOGUE: dict[str, Entry] = {
    entry.id: entry
    for source in (*(rule.SOURCE for rule in _RULES), *before.SOURCES)
    for entry in source.entries
} | {reading.id: _reading_entry(reading) for reading in READINGS.values()}


@cache
def judged_under(rulebook: str) -> frozenset[ClauseId]:
    """The clauses and assumptions to which an engine is held under one rulebook."""
    return frozenset(
        entry.id
        for entry in CATALOGUE.values()
        if rulebook in entry.rulebooks and entry.kind != "reading" and not entry.unobservable
    )
