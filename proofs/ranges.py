"""What a path has already settled about each linear form, so that the solver is not asked twice."""

from math import inf

from bookproof.proofs.symbols import Comparison, Form

_ANYTHING: tuple[float, float, tuple[int, ...]] = (-inf, inf, ())


class Ranges:
    def __init__(self) -> None:
        # The least and the greatest value of a form, and values that it does not have.
        self._known: dict[Form, tuple[float, float, tuple[int, ...]]] = {}

    def verdict(self, comparison: Comparison) -> bool | None:
        least, most, holes = self._known.get(comparison.form, _ANYTHING)
        bound = comparison.bound
        if bound < least or (comparison.is_equation and (bound > most or bound in holes)):
            return not comparison.sense
        if least == most if comparison.is_equation else most <= bound:
            return comparison.sense
        return None

    def learn(self, fact: Comparison) -> None:
        least, most, holes = self._known.get(fact.form, _ANYTHING)
        if fact.is_equation and fact.sense:
            least = most = fact.bound
        elif fact.is_equation:
            holes += (fact.bound,)
        elif fact.sense:
            most = min(most, fact.bound)
        else:
            least = max(least, fact.bound + 1)
        while least in holes:
            least += 1
        while most in holes:
            most -= 1
        self._known[fact.form] = least, most, holes
