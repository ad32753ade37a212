"""The shape of a catalogue entry, and the helper with which a rule lists its entries."""

from typing import Literal, TypeAlias

from msgspec import Struct

ClauseId: TypeAlias = str
Kind: TypeAlias = Literal["clause", "assumption", "reading"]


class Entry(Struct, frozen=True, omit_defaults=True):
    id: str
    kind: Kind
    citation: str
    text: str
    filing: str
    rulebooks: tuple[str, ...]
    # A feature that an engine must claim before it is held to this entry.
    feature: str | None = None
    # Why no engine's behaviour can show the entry, if none can.
    unobservable: str | None = None
    # The instructions that a rule lists, or a reading's choices.
    data: tuple[str, ...] = ()


class Source:
    """One rule as filed. Its methods record an entry and return the entry's permanent id."""

    def __init__(self, prefix: str, label: str, filing: str, rulebooks: tuple[str, ...]) -> None:
        self.prefix, self.label, self.filing, self.rulebooks = prefix, label, filing, rulebooks
        self.entries: list[Entry] = []

    def clause(
        self,
        name: str,
        text: str,
        *,
        new: bool = False,
        rulebooks: tuple[str, ...] | None = None,
        feature: str | None = None,
        unobservable: str | None = None,
        data: tuple[str, ...] = (),
    ) -> ClauseId:
        """A requirement of the text. A `new` one is not part of the rule before its amendment."""
        scope = rulebooks or self.rulebooks
        rulebooks = tuple(r for r in scope if not (new and r.endswith(".before")))
        citation = f"{self.label} {name.partition('#')[0]}"
        clause = f"{self.prefix}/{name}"
        self.entries.append(
            Entry(
                clause,
                "clause",
                citation,
                text,
                self.filing,
                rulebooks,
                feature,
                unobservable,
                data,
            )
        )
        return clause

    def assumption(
        self,
        name: str,
        text: str,
        *,
        rulebooks: tuple[str, ...] | None = None,
        unobservable: str | None = None,
    ) -> ClauseId:
        """Background that the text relies on but does not show."""
        clause = f"{self.prefix}/assumed#{name}"
        scope = rulebooks or self.rulebooks
        self.entries.append(
            Entry(
                clause, "assumption", "Assumed background", text, "none", scope, None, unobservable
            )
        )
        return clause
