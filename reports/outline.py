"""Clauses grouped as the rules are: by rule, then by paragraph."""

from collections.abc import Iterable

from msgspec import Struct

from bookproof.conformance.result import ClauseResult


class Rule(Struct):
    # What its clause ids begin with, such as `c2-2020/6.14`.
    id: str
    title: str
    # By citation.
    paragraphs: dict[str, list[ClauseResult]] = {}

    @property
    def clauses(self) -> list[ClauseResult]:
        return [clause for paragraph in self.paragraphs.values() for clause in paragraph]


def outline(clauses: Iterable[ClauseResult]) -> list[Rule]:
    rules: dict[str, Rule] = {}
    for clause in clauses:
        rule_id = clause.id.partition("#")[0].partition("(")[0]
        rule = rules.setdefault(rule_id, Rule(rule_id, clause.citation.partition("(")[0]))
        rule.paragraphs.setdefault(clause.citation, []).append(clause)
    return list(rules.values())
