"""Runs a theorem's own body under CrossHair, which shares nothing with the kit's executor."""

from inspect import Signature

import crosshair.core_and_libs  # noqa: F401 (registers the symbolic types)
from crosshair.core import explore_paths, proxy_for_type
from crosshair.options import DEFAULT_OPTIONS
from crosshair.statespace import RootNode, VerificationStatus
from crosshair.tracers import NoTracing

from bookproof.proofs.sources import Excluded, Source
from bookproof.proofs.theorem import Given, label


class _CrossHairSource(Source):
    """`fixed` gives choices by label, and any integers that are not to vary."""

    def __init__(self, fixed):
        self._fixed, self._inputs = fixed, {}

    def _input(self, name):
        with NoTracing():
            if name not in self._inputs:
                self._inputs[name] = proxy_for_type(int, f"input{len(self._inputs)}")
            return self._inputs[name]

    def integer(self, name, least=None, most=None):
        value = self._fixed[name] if name in self._fixed else self._input(name)
        return self._assume_within(value, least, most)

    def choice(self, name, options):
        if name in self._fixed:
            return next(each for each in options if label(each) == self._fixed[name])
        index = self._input(name)
        return next((each for n, each in enumerate(options[:-1]) if index == n), options[-1])

    def assume(self, condition):
        if not condition:
            raise Excluded


def crosshair_check(theorem, rules, fixed):
    """The claims that held on some path, and those that were false on one. Unless one was false,
    CrossHair must have followed every path to its end."""
    held, broken = set(), set()

    def run(_):
        given = Given(_CrossHairSource(fixed))
        try:
            theorem.body(rules, given)
        except Excluded:
            return []
        return [(name, bool(holds)) for name, holds in given.claims]

    def record(_space, _before, _after, claims, error, _stack):
        if error is not None:
            raise AssertionError(f"the theorem raised {error!r}")
        for name, holds in claims:
            (held if holds else broken).add(name)
        return bool(broken)

    # The limits only stop a run that has gone astray.
    limits = {"per_condition_timeout": 3600, "per_path_timeout": 600}
    options = DEFAULT_OPTIONS.overlay(max_uninteresting_iterations=5000, **limits)
    root = RootNode()
    explore_paths(run, Signature(), options, root, record)
    if not broken:
        assert root.child.is_exhausted()
        assert root.child.get_result().verification_status is VerificationStatus.CONFIRMED
    return held, broken
