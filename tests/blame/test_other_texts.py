"""An engine that follows another exchange's rule, or an older one, fails on what differs."""

import pytest
from support.gallery import failed, result_of, stored_bench

from bookproof.adapters.reference import ReferenceEngine
from bookproof.spec.catalogue import judged_under
from bookproof.spec.clauses import (
    c2_complex,
    c2_drill,
    c2_opening,
    cboe_dac,
    cboe_debit_credit,
    edgx,
)


def put_to(rulebook, followed):
    """The result for an engine that follows `followed` when it is asked for `rulebook`."""

    class Engine(ReferenceEngine):
        def handle(self, request):
            is_asked = request.get("rulebook") == rulebook
            return super().handle(request | {"rulebook": followed} if is_asked else request)

    return stored_bench().certify(Engine, lambda script: script.case.rulebook == rulebook)


def test_c2_fails_the_edgx_suite_where_the_texts_differ():
    red = failed(put_to("edgx-2023", "c2-2020"))
    assert red >= {edgx.MARKET_RESTS, edgx.NO_CAP, edgx.BETTER_NBBO, edgx.JOINS, edgx.BULK_EXEMPT}
    assert red >= {edgx.WIDTH, edgx.WIDTH_FLOOR, edgx.WIDTH_CEILING}
    shared = {edgx.PRICE, edgx.BUFFER_BY_PREMIUM, edgx.FROM_COLLAR, edgx.IMMEDIATE_CANCELLED}
    shared |= {edgx.RESTS, edgx.TIMESTAMP, edgx.OPENS_AS_C2, *judged_under("core")}
    assert red & shared == set()


def test_edgx_fails_the_c2_suite_where_the_texts_differ():
    red = failed(put_to("c2-2020", "edgx-2023"))
    assert red >= {c2_drill.MARKET_CANCELLED, c2_drill.FINAL_CANCEL}
    # On EDGX a later order joins the first, and so has neither its own price nor its own timer.
    assert red <= {
        c2_drill.MARKET_CANCELLED,
        c2_drill.FINAL_CANCEL,
        c2_drill.PRICE,
        c2_drill.PERIOD,
    }


AMENDED = {
    "c2-2020": {
        c2_drill.MARKET_CANCELLED,
        c2_drill.REPRICE,
        c2_complex.REPRICE,
        c2_complex.STEPS_BACK,
        c2_opening.HALT_KEEPS_ORDERS,
    },
    "edgx-2023": {edgx.JOINS, edgx.BETTER_NBBO},
    "cboe-2020": {cboe_dac.RTH_ONLY, cboe_debit_credit.AM_PM},
}


@pytest.mark.parametrize("rulebook", AMENDED)
def test_an_engine_that_follows_the_older_text_is_told_so(rulebook):
    former = f"{rulebook}.before"
    result = put_to(rulebook, former)
    assert (result.verdict, result.older_text) == ("failed", [former])
    (note,) = [note for note in result.notes if former in note]
    assert [clause for clause in AMENDED[rulebook] if clause not in note] == []
    # Only the regulatory halt's clause stood in the older text, with a narrower scope.
    assert failed(result) & judged_under(former) <= {c2_opening.HALT_KEEPS_ORDERS}


@pytest.mark.parametrize("name", ["one-period-too-many", "joining-restarts-the-period"])
def test_a_fault_in_an_amended_clause_is_not_taken_for_the_older_text(name):
    result = result_of(name)
    assert (result.verdict, result.older_text) == ("failed", [])
