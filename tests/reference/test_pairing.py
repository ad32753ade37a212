"""Debit or credit, beyond the sizes that the theorems reach."""

import random
from collections import Counter
from functools import cache
from itertools import permutations

import pytest
from support.work import lines_run

from bookproof.reference_impl.pairing import Option, Sense, butterfly_sense, strategy_sense
from bookproof.spec.requests import MAX_LEGS


def is_pair(dearer, cheaper):
    """5.34(b)(3)(B)(iii): a vertical, a calendar or a diagonal, with `dearer` the better leg."""
    better_strike = (
        dearer.strike < cheaper.strike if dearer.is_call else dearer.strike > cheaper.strike
    )
    vertical = dearer.expiry == cheaper.expiry and better_strike
    calendar = dearer.expiry > cheaper.expiry and dearer.strike == cheaper.strike
    diagonal = dearer.expiry > cheaper.expiry and better_strike
    return dearer.is_call == cheaper.is_call and (vertical or calendar or diagonal)


def some_pairing_covers(cheaper, dearer):
    """Try every way to give each contract of `cheaper` its own contract of `dearer`."""

    @cache
    def covers(done, taken):
        return done == len(cheaper) or any(
            is_pair(partner, cheaper[done]) and covers(done + 1, taken | {index})
            for index, partner in enumerate(dearer)
            if index not in taken
        )

    return covers(0, frozenset())


def sense_by_enumeration(legs):
    bought = [leg for leg in legs for _ in range(leg.contracts)]
    sold = [leg for leg in legs for _ in range(-leg.contracts)]
    if some_pairing_covers(sold, bought):
        return Sense.DEBIT
    return Sense.CREDIT if some_pairing_covers(bought, sold) else Sense.NEITHER


def random_legs(rng):
    """Few strikes and dates, so that legs often tie, and often have the very same terms."""
    calls = rng.choice([0, 0.5, 1])
    return [
        Option(
            rng.random() < calls,
            strike=rng.randint(1, 3),
            expiry=rng.randint(1, 3),
            contracts=rng.choice([-1, 1]) * rng.choice([1, 1, 1, 2, 3]),
        )
        for _ in range(rng.randint(2, 8))
    ]


@pytest.mark.parametrize("seed", range(4))
def test_the_sense_is_what_trying_every_pairing_gives(seed):
    rng, seen = random.Random(seed), Counter()
    for _ in range(5000):
        legs = random_legs(rng)
        if butterfly_sense(legs) is Sense.NEITHER:
            expected = sense_by_enumeration(legs)
            assert strategy_sense(legs) is expected, legs
            seen[expected] += len(legs) > 4
    assert all(seen[sense] > 200 for sense in Sense), seen


def ladder_of_calls(ratio):
    """Every bought leg could pair with every sold one, which leaves the most pairings to try."""
    return [
        Option(True, strike=index, expiry=MAX_LEGS - index, contracts=sign * ratio)
        for index, sign in enumerate([1] * (MAX_LEGS // 2) + [-1] * (MAX_LEGS // 2))
    ]


@pytest.mark.parametrize("ratio", [1, 3, 10**4])
def test_sixteen_legs_are_classed_whatever_their_ratios(ratio):
    legs = ladder_of_calls(ratio)
    assert strategy_sense(legs) is Sense.DEBIT
    assert strategy_sense(ladder_of_calls(-ratio)) is Sense.CREDIT
    one_sold_too_many = [*legs[:-1], Option(True, MAX_LEGS, 1, -ratio - 1)]
    assert strategy_sense(one_sold_too_many) is Sense.NEITHER


def test_the_work_does_not_grow_with_the_ratios():
    work = {lines_run(strategy_sense, ladder_of_calls(-r)) for r in (1, 3, 10**4)}
    assert len(work) == 1


def test_the_work_for_sixteen_legs_is_at_most_quadratic():
    rng = random.Random(0)
    for _ in range(100):
        legs = [
            Option(True, rng.randint(1, 9), rng.randint(1, 9), rng.randint(-(10**4), 10**4) or 1)
            for _ in range(MAX_LEGS)
        ]
        assert 0 < lines_run(strategy_sense, legs) < 10 * MAX_LEGS**2
    assert lines_run(strategy_sense, ladder_of_calls(-1)) < 10 * MAX_LEGS**2


@pytest.mark.parametrize(
    ("calls", "sense"),
    [
        pytest.param([(1, 2, 1), (1, 1, 1), (2, 1, -1), (1, 1, -1)], Sense.DEBIT, id="pairs"),
        pytest.param([(1, 1, 1), (2, 1, -2), (2, 1, 1)], Sense.NEITHER, id="wing on the body"),
    ],
)
def test_two_series_with_the_same_terms_may_come_in_either_order(calls, sense):
    legs = [Option(True, *terms) for terms in calls]
    assert {strategy_sense(each) for each in permutations(legs)} == {sense}
