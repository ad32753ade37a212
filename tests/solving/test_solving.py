"""The solver's cases against plain execution, against changed rules and against other models."""

from itertools import product

import pytest

from bookproof.conformance.solving import store
from bookproof.conformance.solving.cover import Cover
from bookproof.conformance.solving.stories import OUTLINES
from bookproof.proofs.solver import Solver
from bookproof.proofs.symbols import variable_text
from bookproof.reference_impl.copies import REAL, Edit, load_copy, unload
from bookproof.reference_impl.scope import in_scope
from bookproof.spec.wire import parse_request

BY_TITLE = {outline.title: outline for outline in OUTLINES}
SAMPLE = (
    "core/sweep",
    "c2-2020/off-the-tick",
    "c2-2020/most-volume",
    "c2-2020/complex-entry",
    "edgx-2023/no-bid",
    "cboe-2020/strikes-decide",
)


def play(case, rules=REAL):
    """The outcomes of each step that may be judged, on plain integers."""
    reset, *actions = map(parse_request, case.requests)
    market = rules.engine.start(reset, {**rules.engine.DEFAULT_CHOICES, **case.readings})
    steps = []
    for action in actions:
        trace = rules.engine.apply(market, action)
        if in_scope(market.rulebook, trace)[2] is not None:
            break
        steps.append([(o.kind, o.id, o.qty, o.price, o.prices) for o in trace.outcomes])
    return steps


def plot(case):
    return tuple(tuple(outcome[:2] for outcome in step) for step in play(case))


@pytest.fixture
def edited():
    copies = []

    def load(*edit):
        copies.append(load_copy([Edit(*edit)]))
        return copies[-1]

    yield load
    for copy in copies:
        unload(copy)


@pytest.mark.parametrize("title", SAMPLE)
def test_whatever_any_values_cause_some_case_causes(title):
    for story in BY_TITLE[title].stories():
        cases = Cover(story, (), Solver()).cases()
        plots = [plot(case) for case in cases]
        assert [len(each) + 1 for each in plots] == [len(case.requests) for case in cases]
        names = [unknown.name for unknown in story.unknowns]
        ranges = [[v // each.unit for run in each.runs for v in run] for each in story.unknowns]
        for values in product(*ranges):
            found = plot(story.case(dict(zip(names, values, strict=True)), len(story.actions)))
            assert any(each[: len(found)] == found for each in plots), (story.telling, values)


def test_a_boundary_is_met_and_passed_by_one_step_on_each_side():
    story = next(BY_TITLE["edgx-2023/no-bid"].stories())
    offers = {case.requests[1]["price"] for case in Cover(story, (), Solver()).cases()}
    assert offers == {"0.49", "0.50", "0.51"}


@pytest.mark.parametrize(
    ("title", "edit"),
    [
        ("edgx-2023/no-bid", ("market_checks.py", "<= CONVERTS_UP_TO", "< CONVERTS_UP_TO")),
        ("edgx-2023/width", ("market_checks.py", "width > allowed.max", "width >= allowed.max")),
        ("edgx-2023/width", ("market_checks.py", "width > allowed.min", "width >= allowed.min")),
        ("edgx-2023/width", ("market_checks.py", "200 * width >", "200 * width >=")),
        ("cboe-2020/net-price-limit", ("debit_credit.py", "-net_debit >", "-net_debit >=")),
        ("c2-2020/composite-width", ("composite.py", "offer - bid <=", "offer - bid <")),
        ("c2-2020/band-edge", ("ticks.py", "price < band.start", "price <= band.start")),
    ],
)
def test_the_stored_cases_show_a_comparison_that_is_off_by_one(title, edit, edited):
    outline, rules = BY_TITLE[title], edited(*edit)
    cases = [case for case in store.stored(outline) if f"/{outline.name}-" in case.id]
    assert any(play(case, rules) != play(case) for case in cases)


@pytest.mark.parametrize(
    ("title", "edit"),
    [
        ("edgx-2023/no-bid", ("market_checks.py", "= 50 * CENT", "= 51 * CENT")),
        (
            "cboe-2020/net-price-limit",
            (
                "debit_credit.py",
                "-net_debit > buffer",
                "-net_debit > buffer and net_debit != -170000",
            ),
        ),
    ],
    ids=["moved-boundary", "new-path"],
)
def test_a_change_in_the_rules_makes_the_cases_stale(title, edit, edited):
    outline = BY_TITLE[title]
    cases = store.stored(outline)
    assert store.gaps(outline, cases) == []
    assert store.gaps(outline, cases, edited(*edit))


def test_no_case_of_a_telling_can_be_spared():
    story, solver = next(BY_TITLE["c2-2020/entry"].stories()), Solver()
    cases = [list(map(parse_request, c.requests)) for c in Cover(story, (), solver).cases()]
    assert len(cases) > 5
    assert not Cover(story, cases, solver).missing
    for index in range(len(cases)):
        assert Cover(story, cases[:index] + cases[index + 1 :], solver).missing


class Contrary(Solver):
    """As another version of Z3 might: the same verdicts, but other models wherever there are."""

    differed = 0

    def solve(self, names, conditions):
        conditions = list(conditions)
        usual = super().solve(names, conditions)
        if not usual:
            return usual
        same = " ".join(f"(= {variable_text(n)} (- 0 {-v}))" for n, v in usual.items() if v < 0)
        same += "".join(f" (= {variable_text(n)} {v})" for n, v in usual.items() if v >= 0)
        other = super().solve(names, [*conditions, f"(not (and {same}))"])
        self.differed += other is not None
        return other or usual


@pytest.mark.parametrize("title", [*SAMPLE, "edgx-2023/width", "cboe-2020/adjustment"])
def test_neither_the_goals_nor_the_cases_depend_on_the_solvers_models(title):
    contrary = Contrary()
    for story in BY_TITLE[title].stories():
        usual, other = Cover(story, (), Solver()), Cover(story, (), contrary)
        assert usual.missing == other.missing
        assert usual.cases() == other.cases()
    assert contrary.differed
