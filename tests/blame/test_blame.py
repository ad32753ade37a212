"""Symptoms, and the blame for one mismatch or for several faults at once."""

from collections import Counter

import pytest
from support.gallery import failed, result_of
from support.zoo_requests import RESET, order

from bookproof.conformance.blame import assign_blame, suspects
from bookproof.conformance.case import Case
from bookproof.conformance.judging import judge
from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.symptoms import Symptom, symptom_of
from bookproof.spec.clauses import core
from bookproof.spec.replies import Event, Reply
from bookproof.strength.gallery import FAULTS

BOOK = [order("s1", "sell", 2, "1.00"), order("s2", "sell", 2, "1.00")]
BUY, IOC = order("b1", "buy", 2, "1.05"), order("b1", "buy", 5, "1.00", tif="ioc")
STOP = order("b9", "buy", 1, "0.90", stop="1.00")
FAR_STOP = order("b9", "buy", 1, "0.90", stop="1.50")


def trade(seller, qty, price="1.00"):
    return [Event("fill", name, price=price, qty=qty) for name in ("b1", seller)]


def rest(name, price):
    return [Event("rest", name, price=price)]


def mismatch(requests, last_reply):
    script = prepare(Case("story", "worked", [RESET, *requests]), Profile())
    replies = [Reply(0, [Event(**event) for event in step.events]) for step in script.steps[:-1]]
    return judge(script, [*replies, Reply(0, last_reply)], Profile()).mismatch


@pytest.mark.parametrize(
    ("requests", "reply", "symptom", "clause"),
    [
        ([BUY], trade("s1", 2)[:1], Symptom.QUANTITY, core.QUANTITY),
        ([BUY], trade("s1", 2) + trade("s2", 0), Symptom.QUANTITY, core.QUANTITY),
        ([BUY], trade("s1", 2, "1.10"), Symptom.BEYOND_LIMIT, core.LIMIT_RESPECTED),
        ([BUY], trade("s1", 2, "1.05"), Symptom.TRADE_PRICE, core.RESTING_PRICE),
        ([BUY], trade("s2", 2), Symptom.ALLOCATION, core.TIME_PRIORITY),
        ([BUY], rest("b1", "1.05"), Symptom.TRADED_LESS, core.TRADES_WHEN_MARKETABLE),
        (
            [IOC],
            trade("s1", 2) + trade("s2", 2) + rest("b1", "1.00"),
            Symptom.IOC_RESTS,
            core.IOC_NEVER_RESTS,
        ),
        ([STOP, BUY], trade("s1", 2), Symptom.MISSED_TRIGGER, core.STOP_TRADE_TRIGGERS),
        (
            [FAR_STOP, BUY],
            trade("s1", 2) + rest("b9", "0.90"),
            Symptom.FALSE_TRIGGER,
            core.STOP_WAITS,
        ),
        # The stop is missed only because the trade is, and so is not to blame.
        ([STOP, BUY], rest("b1", "1.05"), Symptom.TRADED_LESS, core.TRADES_WHEN_MARKETABLE),
        (
            [order("b1", "buy", 1, "0.90")],
            rest("b1", "0.89"),
            Symptom.RESTING_PRICE,
            core.RESTS_AT_LIMIT,
        ),
    ],
)
def test_one_mismatch_alone_points_to_its_clause(requests, reply, symptom, clause):
    found = mismatch([*BOOK, *requests], reply)
    ties = suspects(found)
    assert symptom_of(found)[0] == symptom
    assert ties[clause] == max(ties.values())
    assert assign_blame([found], Counter()) == {clause: [found]}


@pytest.mark.parametrize(
    "names",
    [
        ("stop-cascade-missed", "ioc-rests-after-triggering-a-stop", "cancelled-stop-still-trades"),
        ("partial-fill-loses-priority", "fok-counts-one-level", "sweeps-past-its-limit"),
        ("crossed-market-opens", "buy-imbalance-opens-low", "reprice-keeps-the-timestamp"),
        ("five-iterations-at-most", "joining-restarts-the-period", "fifty-cents-is-too-high"),
        ("vertical-uses-the-general-buffer", "floor-delta-ignored", "one-delta-is-enough"),
    ],
    ids=lambda names: names[0],
)
def test_several_faults_in_one_engine_each_fail_their_own_clause(names):
    faults = [FAULTS[name] for name in names]
    own = {fault.clause for fault in faults}
    assert own <= failed(result_of(*names)) <= own.union(*(f.also_breaks for f in faults))
