"""Where the text is silent an engine may do otherwise, and the kit does not judge that step."""

import pytest
from support.gallery import one_in, stored_bench
from support.zoo_requests import order

from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.case import Case
from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile
from bookproof.strength.right_engines import RightEngine, Variant
from bookproof.strength.right_engines.silences import SILENCES
from bookproof.strength.right_engines.trial import trial_of


def call(name, strike, expiry="2021-01-15", **terms):
    return {"id": name, "type": "call", "strike": strike, "expiry": expiry, **terms}


def reset(rulebook, series=({"id": "A"}, {"id": "B"}), state="open", **config):
    fields = {"rulebook": rulebook, "series": list(series), "state": state, "config": config}
    return {"op": "reset", **fields}


def away(bid, offer, series="A"):
    return {"op": "away", "series": series, "bid": bid, "offer": offer}


def spread(name, side, price, ratios=(1, -1), delta=None, **terms):
    legs = [
        {"series": series, "side": "buy" if ratio > 0 else "sell", "ratio": abs(ratio)}
        | ({"delta": delta} if delta else {})
        for series, ratio in zip("ABCD", ratios, strict=False)
    ]
    return {"op": "order", "id": name, "legs": legs, "side": side, "qty": 1, "price": price} | terms


def advance(ms):
    return {"op": "advance", "ms": ms}


CORE, C2, EDGX = reset("core"), reset("c2-2020"), reset("edgx-2023")
CBOE = reset("cboe-2020", [call("A", "100"), call("B", "105")])
DRILLING_BUY = [order("s1", "sell", 1, "1.00"), order("b1", "buy", 5, "2.00", capacity="F")]
AWAY_LEGS = [away("2.00", "2.20"), away("1.00", "1.20", "B")]
BID_IN_B, UNDERLYING = order("b9", "buy", 1, "1.00", series="B"), {"op": "underlying", "price": "9"}
JUNE = "2021-06-18"

# In each story, the last step is the first at which the engine differs from the reference.
STORIES = {
    "locks-the-away-market": [CORE, away(None, "1.00"), order("b1", "buy", 1, "1.00")],
    "trades-through-the-away-market": [
        *(CORE, away(None, "1.00")),
        *(order("s1", "sell", 1, "1.05"), order("b1", "buy", 1, "1.05")),
    ],
    "away-market-cancels-what-it-locks": [CORE, order("b1", "buy", 1, "1.00"), away(None, "1.00")],
    "market-order-waits-for-a-contra": [CORE, order("b1", "buy", 1)],
    "no-offer-is-too-wide": [EDGX, order("b1", "buy", 1, "1.00"), order("s1", "sell", 1)],
    "sell-cancelled-below-one-tick": [
        *(EDGX, order("s1", "sell", 1, "0.10")),
        *(order("b1", "buy", 1, "0.05"), order("s2", "sell", 2)),
    ],
    "halt-cancels-drilling-orders": [C2, *DRILLING_BUY, {"op": "halt"}],
    "mixed-imbalances-open-high": [
        *(reset("c2-2020", state="queuing"), away("0.90", "1.10")),
        *(order("b1", "buy", 2, "1.05"), order("b2", "buy", 1, "1.00")),
        *(order("s1", "sell", 2, "0.95"), order("s2", "sell", 1, "1.01"), {"op": "open"}),
    ],
    "pro-rata-favours-the-newest": [
        *(reset("core", allocation="pro-rata"), order("s1", "sell", 1, "1.00")),
        *(order("s2", "sell", 1, "1.00"), order("b1", "buy", 1, "1.00")),
    ],
    "no-customer-priority-while-drilling": [
        *(reset("edgx-2023", customer_priority=True), *DRILLING_BUY),
        *(order("b2", "buy", 1, "1.10"), order("s2", "sell", 1, "1.10")),
    ],
    "newest-book-first-when-timers-tie": [
        *(CBOE, order("s1", "sell", 1, "2.00"), order("s2", "sell", 1, "1.20", series="B")),
        *(BID_IN_B, spread("b1", "buy", "1.00", route="coa")),
        *(spread("b2", "buy", "3.20", ratios=(1, 1), route="coa"), advance(3000)),
    ],
    "complex-book-before-legging": [
        *(CBOE, spread("s1", "sell", "1.20"), BID_IN_B),
        *(order("s9", "sell", 1, "2.20"), spread("b1", "buy", "1.20")),
    ],
    "other-leg-prices": [
        *(CBOE, *AWAY_LEGS, UNDERLYING, spread("s1", "sell", "1.00")),
        *(spread("b1", "buy", "1.00", delta="0.5", route="coa", dac={}), advance(3000)),
    ],
    "complex-order-never-locks-the-sbbo": [
        *(CBOE, BID_IN_B, order("s9", "sell", 1, "2.20")),
        spread("b1", "buy", "1.20", complex_only=True),
    ],
    "steps-back-from-a-locking-sbbo": [
        *(reset("c2-2020", complex_buffer="0.05"), *AWAY_LEGS, BID_IN_B),
        *(spread("b1", "buy", "1.50", complex_only=True), order("s9", "sell", 1, "2.25")),
    ],
    "one-sided-leg-cancels": [C2, spread("b1", "buy", "1.00")],
    "ratios-in-lowest-terms-only": [CBOE, spread("b1", "buy", "1.00", ratios=(2, -2))],
    "verticals-pair-first": [
        reset("cboe-2020", [call("A", "105"), call("B", "100"), call("C", "95", JUNE)]),
        spread("b1", "buy", "-9.00", ratios=(1, -1, 1)),
    ],
    "am-and-pm-alike-among-three-legs": [
        reset("cboe-2020", [call("A", "100"), call("B", "100", settlement="am"), call("C", "200")]),
        spread("b1", "buy", "-9.00", ratios=(1, -1, 1)),
    ],
    "stop-already-met-is-rejected": [
        *(CORE, order("b1", "buy", 1, "1.00"), order("b2", "buy", 1, "1.05", stop="1.00")),
    ],
    "no-tick-table-in-core": [CORE, order("b1", "buy", 1, "1.005")],
    "dac-half-rounds-down": [
        *(CBOE, UNDERLYING, order("b1", "buy", 1, "1.00", route="aim", dac={"delta": "0.5"})),
        {"op": "execute", "id": "b1", "qty": 1, "prices": ["1.00"]},
        {"op": "close", "price": "9.01"},
    ],
    "anything-after-any-silence": [CORE, order("b1", "buy", 1, "1.00"), away(None, "1.00")],
}


@pytest.mark.parametrize("variant", SILENCES, ids=lambda variant: variant.name)
def test_the_engine_does_otherwise_and_that_step_is_not_judged(variant):
    story = STORIES[variant.name.removeprefix("silent/")]
    engines = ReferenceEngine(variant.choices), RightEngine(variant)
    expected, actual = ([engine.handle(request) for request in story] for engine in engines)
    assert all("events" in reply for reply in expected + actual)
    assert (expected[:-1], expected[-1] != actual[-1]) == (actual[:-1], True)

    script = prepare(Case("story", "worked", story), Profile(choices=variant.choices))
    if variant.name == "silent/other-leg-prices":
        # The net price is judged; the legs' prices are taken from the engine.
        assert script.steps[-1].free_leg_prices
    else:
        assert (len(script.steps), script.cut[:16]) == (len(story) - 1, "outside the text")


def test_an_engine_that_does_otherwise_at_every_silence_is_certified():
    edits = tuple(edit for variant in SILENCES for edit in variant.edits)
    variant = Variant("silent/everywhere", "", edits=edits)
    result = stored_bench().certify(
        lambda: RightEngine(variant), lambda each: each.case.origin != "solved" or one_in(3, each)
    )
    assert trial_of(variant, result).shortfalls == []
