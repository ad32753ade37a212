"""How far the generated cases of a default run go. `pytest -s` shows the hits by clause."""

from collections import Counter

import pytest
from tabulate import tabulate

from bookproof.conformance.options import Options
from bookproof.conformance.oracle import prepare
from bookproof.conformance.profile import Profile
from bookproof.conformance.workload import draws
from bookproof.spec.catalogue import judged_under
from bookproof.spec.clauses import before, c2_complex, c2_drill, c2_opening, core, edgx
from bookproof.spec.clauses import cboe_dac as dac
from bookproof.spec.clauses import cboe_debit_credit as debit_credit
from bookproof.spec.rulebooks import RULEBOOKS

# Those that take a long preparation, and that chance alone would seldom reach.
DEEP = {
    "core": [core.STOP_CASCADE, core.PRO_RATA],
    "c2-2020": [
        c2_drill.FINAL_CANCEL,
        c2_opening.LEAST_IMBALANCE,
        c2_opening.REOPENS,
        c2_complex.COA_PRICE,
        c2_complex.STEPPED_BACK_STAYS,
    ],
    "edgx-2023": [edgx.NO_CAP, edgx.SHARES_TIMER, edgx.NEW_ITERATION, edgx.GTH_END],
    "cboe-2020": [debit_credit.MARKET_CREDIT, dac.COMPLEX_FORMULA, dac.COMPLEX_NEVER_RESTS],
    "c2-2020.before": [before.C2_STEPS_BACK_A_CENT],
    "edgx-2023.before": [before.EDGX_OWN_PROCESS],
    "cboe-2020.before": [before.CBOE_ONE_DATE],
}


def default_run(rulebook):
    options, profile = Options(), Profile()
    # A former text differs in a few clauses, so a part of the run will do.
    examples = options.examples // (2 if RULEBOOKS[rulebook].before else 1)
    planned = draws([rulebook], options.seed, examples)
    scripts = [prepare(case, profile) for draw in planned for case in draw.cases(profile)]
    assert len({script.case.id for script in scripts}) == examples
    return scripts


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_a_default_run_is_judged_throughout_and_reaches_nearly_every_clause(rulebook):
    scripts = default_run(rulebook)
    assert [script.cut for script in scripts if script.cut] == []

    hits = Counter(clause for script in scripts for clause in script.clauses)
    clauses = sorted(judged_under(rulebook))
    table = tabulate([(clause, hits[clause]) for clause in clauses], headers=[rulebook, "cases"])
    print(f"\n{table}")
    missed = [clause for clause in clauses if not hits[clause]]
    assert len(missed) <= len(clauses) // (10 if RULEBOOKS[rulebook].before else 25), table
    assert not set(DEEP[rulebook]) - set(hits), table

    requests = [request for script in scripts for request in script.case.requests]
    assert not any("regulatory" in request for request in requests)
    assert not any("complex_buffer_percent" in request.get("config", {}) for request in requests)
