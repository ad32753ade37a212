"""CrossHair runs the drill-through theorems on the same engine, with symbols of its own.

It is far slower than the kit's executor, so each check takes one situation on one side. The
number and length of periods are fixed, as CrossHair would try each value in an error's text.
"""

import pytest
from support.crosshair_check import crosshair_check

from bookproof.proofs.proving import runs
from bookproof.proofs.theorems import all_theorems
from bookproof.reference_impl.copies import REAL, Edit, load_copy, unload

C2, EDGX, COMPLEX = "c2_drill_through", "edgx_drill_through", "c2_complex_drill_through"
FIXED = {
    "periods": 5,
    "period_ms": 1000,
    "buffer is off the tick": "False",
    "the buffer is the user's": "False",
    "has away contra": "False",
}
BUY, SELL = {"side": "Side.BUY"}, {"side": "Side.SELL"}
ONE_CONTRA = {"contra orders": "1"}
A_DAY_LIMIT = {"new tif": "day", "has new limit": "True"}
LIMITED = {"has driller limit": "True"}
SECOND_PERIOD = {"driller period": 2}

# The family, the situation, what else is fixed, and a claim that must be among those reached.
CHECKS = [
    (C2, "enters", SELL | ONE_CONTRA | {"new tif": "fok"}, "a FOK fills wholly or not at all"),
    (C2, "enters", BUY | ONE_CONTRA | A_DAY_LIMIT, "a fill on entry"),
    (C2, "time_passes", BUY | ONE_CONTRA, "the last period ends in a cancel"),
    (
        C2,
        "period_ends_beside_another",
        SELL | SECOND_PERIOD,
        "it goes behind an order at its new price",
    ),
    (EDGX, "time_passes", SELL | ONE_CONTRA | LIMITED, "the end of a period brings it nearer"),
    (
        EDGX,
        "another_enters",
        SELL | A_DAY_LIMIT | {"contra orders": "0"},
        "one price and one timer",
    ),
    (COMPLEX, "time_passes", SELL | ONE_CONTRA | LIMITED | SECOND_PERIOD, "a fill at a re-price"),
    (
        COMPLEX,
        "sbbo_moves",
        BUY | LIMITED | SECOND_PERIOD | {"moving leg": "1"},
        "crossed, it steps back one increment",
    ),
]


def whole(family):
    members = runs(all_theorems())[family]
    return members[0].family.joined(members)


def claims(qualified):
    return {name.partition(": ")[2] for name in qualified}


@pytest.mark.parametrize(
    ("family", "situation", "fixed", "claim"), CHECKS, ids=[f"{c[0]}-{c[1]}" for c in CHECKS]
)
def test_crosshair_confirms_the_family_on_every_path(family, situation, fixed, claim):
    held, broken = crosshair_check(whole(family), REAL, FIXED | fixed | {"situation": situation})
    assert not broken
    assert claim in claims(held)


def test_crosshair_finds_one_period_too_many():
    rules = load_copy([Edit("drill.py", "== terms.periods:", "== terms.periods + 1:")])
    # Importing under CrossHair would make its first path differ from the later ones.
    assert rules.engine and rules.process
    try:
        fixed = FIXED | BUY | {"situation": "time_passes", "contra orders": "0"}
        _, broken = crosshair_check(whole(C2), rules, fixed)
    finally:
        unload(rules)
    assert "the last period ends in a cancel" in claims(broken)
