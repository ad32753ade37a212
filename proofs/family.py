"""Theorems that share their premises, so that one run over the paths proves them all.

    c2 = Family("c2", any_step_on_c2, bound="up to two resting orders")

    @c2.theorem(c2_drill.PRICE, claims=("within its limit",))
    def no_limit_is_passed(step: Step, claim: Claim) -> None:
        '''The English statement.'''

A check reads what the setting returned and makes claims. It is handed no way to assume anything,
which would narrow the other theorems too.
"""

from collections.abc import Callable, Sequence
from functools import partial, wraps
from typing import Generic, TypeAlias, TypeVar

from msgspec import structs

from bookproof.proofs.solver import Solver
from bookproof.proofs.theorem import Given, Proof, Theorem, prove, theorem
from bookproof.reference_impl.copies import REAL, Rules
from bookproof.spec.entry import ClauseId

S = TypeVar("S")
Claim: TypeAlias = Callable[[str, bool], None]


class Family(Generic[S]):
    def __init__(self, name: str, setting: Callable[[Rules, Given], S], bound: str) -> None:
        self.name, self.setting, self.bound = name, setting, bound
        # The theorem that justifies the setting's premises, where they are an induction's.
        self.invariant: Theorem | None = None
        self._checks: dict[str, Callable[[S, Claim], None]] = {}

    def theorem(
        self, *clauses: ClauseId, claims: tuple[str, ...], is_invariant: bool = False
    ) -> Callable[[Callable[[S, Claim], None]], Theorem]:
        """The result is a whole theorem, which `prove` can also take alone."""

        def state(check: Callable[[S, Claim], None]) -> Theorem:
            @wraps(check)
            def body(rules: Rules, given: Given) -> None:
                check(self.setting(rules, given), given.claim)

            self._checks[check.__name__] = check
            alone = theorem(*clauses, claims=claims, bound=self.bound)(body)
            member = structs.replace(alone, family=self)
            if is_invariant:
                self.invariant = member
            return member

        return state

    def joined(self, members: Sequence[Theorem]) -> Theorem:
        """One theorem that makes the claims of all the members."""

        def body(rules: Rules, given: Given) -> None:
            def claim(member: Theorem, name: str, holds: bool) -> None:
                given.claim(_qualified(member, name), holds)

            subject = self.setting(rules, given)
            for member in members:
                self._checks[member.name](subject, partial(claim, member))

        claims = tuple(_qualified(member, name) for member in members for name in member.claims)
        return Theorem(self.name, "", (), self.bound, claims, body)


def prove_together(
    members: Sequence[Theorem], rules: Rules = REAL, solver: Solver | None = None
) -> list[Proof]:
    """Members of one family, or a lone theorem. None is proved unless the family's invariant is,
    whether or not that was asked for."""
    family = members[0].family
    if family is None:
        return [prove(member, rules, solver) for member in members]
    invariant = family.invariant
    needed = members if invariant is None or invariant in members else [invariant, *members]
    joint = prove(family.joined(needed), rules, solver)
    if joint.result == "proved":
        return [_share(joint, member) for member in members]
    # Each alone, so that the failure is laid on the theorems that are really false.
    alone = {member.name: prove(member, rules, solver) for member in needed}
    proofs = [alone[member.name] for member in members]
    if invariant is None or alone[invariant.name].result == "proved":
        return proofs
    doubt = {"result": "unknown", "reason": f"it rests on {invariant.name}, which is not proved"}
    return [structs.replace(p, **doubt) if p.result == "proved" else p for p in proofs]


def _share(joint: Proof, member: Theorem) -> Proof:
    return structs.replace(
        joint,
        name=member.name,
        statement=member.statement,
        clauses=member.clauses,
        witnesses={name: joint.witnesses[_qualified(member, name)] for name in member.claims},
        shared_run=joint.name,
    )


def _qualified(member: Theorem, claim: str) -> str:
    return f"{member.name}: {claim}"
