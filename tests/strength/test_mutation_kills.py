"""What kills a mutant, and what must not."""

import pytest

from bookproof.conformance.case import Case
from bookproof.conformance.suite import stored_cases
from bookproof.reference_impl.copies import REAL
from bookproof.spec.clauses import core
from bookproof.spec.errors import BadInput
from bookproof.spec.requests import Cancel
from bookproof.spec.wire import parse_request
from bookproof.strength.mutation.bench import Bench
from bookproof.strength.mutation.equivalence import COMPARISONS, prove_equivalent
from bookproof.strength.mutation.loading import METER, watched
from bookproof.strength.mutation.mutants import all_mutants
from bookproof.strength.mutation.trials import Trial

MUTANTS = {mutant.key: mutant for mutant in all_mutants()}


def order(name, qty, price, **terms):
    side = "buy" if name.startswith("b") else "sell"
    fields = {"id": name, "series": "A", "side": side, "qty": qty, "price": price}
    return {"op": "order", **fields, **terms}


def case(*requests, rulebook="core", **config):
    reset = {"op": "reset", "rulebook": rulebook, "series": [{"id": "A"}], "config": config}
    return Case("a-case", "hardening", [reset, *requests])


def kill(key, *cases):
    return Bench(cases).kills([MUTANTS[key]])[0]


TRADE = case(order("s1", 2, "1.00"), order("b1", 2, "1.00"))


def test_a_wrong_reply_kills_and_credits_the_clause_that_decided():
    killed = kill("matching.accepts: side.reaches -> side.beyond", TRADE)
    assert (killed.case, killed.how, killed.readings) == ("a-case", "wrong", {})
    assert core.TRADES_WHEN_MARKETABLE in killed.clauses


def test_a_crash_kills():
    assert kill("matching.trade: without contra.levels", TRADE).how == "crashed"


def test_an_endless_loop_is_stopped_and_kills():
    assert kill("matching.trade: ticket.left > 0 -> ticket.left >= 0", TRADE) is None
    part = case(order("s1", 3, "1.00"), order("b1", 2, "1.00"))
    assert kill("matching.trade: ticket.left > 0 -> ticket.left >= 0", part).how == "endless"


def test_a_right_engine_that_is_slow_is_not_taken_for_endless():
    wait = {"op": "advance", "ms": 15_000}
    drill = case(
        order("s1", 1, "1.00"), order("b1", 2, "9000"), wait, rulebook="edgx-2023", period_ms=1
    )
    assert kill("clock.advance: drop skip_quiet_periods(market, timer, end)", drill) is None


def test_a_step_on_which_the_text_is_silent_kills_nothing():
    def shared(qty):
        sells = (order(name, 4, "1.00") for name in ("s1", "s2"))
        return case(*sells, order("b1", qty, "1.00"), allocation="pro-rata")

    key = "allocation.allocate: venue.config.allocation == 'pro-rata' -> False"
    assert kill(key, shared(4)) is not None
    assert kill(key, shared(3)) is None


def test_an_event_that_changes_no_standing_kills_nothing():
    cancelled_late = case(*TRADE.requests[1:], {"op": "cancel", "id": "s1"})
    assert kill("market.Market._retire: drop del self.live[ticket.id]", cancelled_late) is None


def test_a_mutant_runs_without_the_notes_so_that_they_cannot_kill_it():
    reset, *actions = map(parse_request, TRADE.requests)
    with watched() as (rules, _):
        METER.turns_left = 100
        for engine, has_notes in ((REAL.engine, True), (rules.engine, False)):
            market = engine.start(reset)
            engine.apply(market, actions[0])
            assert bool(engine.apply(market, Cancel("unknown")).decisions) == has_notes


def test_a_mutant_of_another_reading_meets_the_cases_with_that_reading_declared():
    bulk = case(order("s1", 1, "1.00"), order("b1", 2, "2.00", bulk=True), rulebook="c2-2020")
    killed = kill("protection.protect: without market.reading('c2-bulk') == 'exempt'", bulk)
    assert killed.readings == {"c2-bulk": "exempt"}


def test_only_the_cases_that_reach_a_mutant_are_run():
    bench = Bench([case(order("s1", 2, "1.00")), TRADE])
    mutant = MUTANTS["matching.trade: drop market.record_trade(contra.book, price)"]
    assert [trial.script.case for trial in bench.reaching(mutant)] == [TRADE]


def test_there_is_no_score_if_the_unchanged_rules_fail():
    wrong = case(order("s1", 2, "1.00", expect=[{"event": "cancel", "id": "s1"}]))
    with pytest.raises(BadInput, match="unchanged rules fail a-case"):
        Bench([wrong])


def test_the_solver_tells_an_equivalent_mutant_from_its_neighbour():
    same = prove_equivalent(MUTANTS["strategy._leg_ladder: ratio > 0 -> ratio >= 0"])
    differs = prove_equivalent(MUTANTS["strategy._leg_ladder: 0 -> 1 in ratio > 0"])
    assert (same.result, differs.result) == ("proved", "refuted")
    assert differs.counterexample.inputs["ratio"] == 1


@pytest.mark.parametrize("place", COMPARISONS)
def test_each_comparison_can_find_a_different_result(place):
    proofs = (prove_equivalent(mutant) for mutant in all_mutants() if mutant.place == place)
    assert any(proof.counterexample and proof.counterexample.broken for proof in proofs)


def test_hardening_cases_are_short_explained_and_judged_to_their_end():
    cases = [each for each in stored_cases() if each.origin == "hardening"]
    assert cases
    for each in cases:
        assert each.id.startswith(f"{each.rulebook}/hardening/") and each.about
        assert len(each.requests) <= 10, each.id
        assert not any("expect" in request for request in each.requests), each.id
        assert Trial(each, each.readings).script.cut is None, each.id
