"""The symbolic executor is trusted, so it is held to plain execution on seeded inputs."""

import operator
from contextlib import suppress
from itertools import islice, product
from random import Random

import pytest
from support.refutations import narrowed

from bookproof.proofs.conditions import NotSymbolic, all_of, any_of, implies, negation
from bookproof.proofs.explore import explore
from bookproof.proofs.solver import Solver, Undecided
from bookproof.proofs.sources import Excluded, Plain
from bookproof.proofs.symbols import evaluate, variable
from bookproof.proofs.theorem import Given, theorem
from bookproof.proofs.theorems import c2_complex, c2_drill, edgx_drill
from bookproof.reference_impl.copies import REAL

NAMES, REACH = ("x", "y", "z"), 3
GRID = [dict(zip(NAMES, at, strict=True)) for at in product(range(-REACH, REACH + 1), repeat=3)]
ARITHMETIC = (operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod, min, max)
RELATIONS = (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne)
CONNECTIVES = (
    operator.and_,
    operator.or_,
    operator.eq,
    operator.ne,
    implies,
    lambda a, b: a and b,
    lambda a, b: all_of((a, negation(b))),
    lambda a, b: any_of((not a, b)),
)


def number(random, values, depth):
    if depth == 0:
        return random.choice((*values, *values, random.randint(-4, 4)))
    left, right = number(random, values, depth - 1), number(random, values, depth - 1)
    twist = random.choice((operator.pos, operator.neg, abs, lambda n: 2 * n, lambda n: 1 - 3 * n))
    return twist(random.choice(ARITHMETIC)(left, right))


def condition(random, values):
    def comparison():
        left, right = (number(random, values, random.randint(0, 1)) for _ in range(2))
        return random.choice(RELATIONS)(left, right)

    return random.choice(CONNECTIVES)(comparison(), comparison())


def random_program(seed):
    def story(source):
        random = Random(seed)
        values = [source.integer(name, -REACH, REACH) for name in NAMES]
        try:
            if seed % 3 == 0:
                source.assume(condition(random, values))
            turns = [bool(condition(random, values)) for _ in range(2)]
            return turns, number(random, values, 1), condition(random, values)
        except ZeroDivisionError:
            return "divides by zero"

    return story


def taking(paths, inputs):
    """The paths whose choices and conditions the inputs meet."""
    chosen = (p for p in paths if all(inputs.get(name) == n for name, n in p.choices.items()))
    return [path for path in chosen if all(each.holds(inputs) for each in path.condition)]


@pytest.mark.parametrize("seeds", [range(start, start + 20) for start in (0, 20)], ids=str)
def test_each_input_of_a_random_program_takes_one_path_to_the_plain_result(seeds):
    for seed in seeds:
        story = random_program(seed)
        paths = list(explore(story))
        for inputs in GRID:
            try:
                expected = [story(Plain(inputs))]
            except Excluded:
                expected = []
            found = [evaluate(path.result, inputs) for path in taking(paths, inputs)]
            assert found == expected, (seed, inputs)


def test_the_text_sent_to_the_solver_means_what_python_computes():
    solver, random = Solver(), Random(0)
    for seed in range(30):
        for path in explore(random_program(seed)):
            inputs = random.choice(GRID)
            pins = [(variable(name) == value).text for name, value in inputs.items()]
            if path.result != "divides by zero":
                exact = [(variable(name) == path.model[name]).text for name in NAMES]
                value = path.result[1]
                differs = value != evaluate(value, path.model)
                assert differs is False or solver.solve(NAMES, [*exact, differs.text]) is None
            texts = [each.text for each in path.condition]
            is_met = solver.solve(NAMES, [*pins, *texts]) is not None
            assert is_met == bool(taking([path], inputs)), (seed, inputs)


ENGINE_RUNS = [
    (c2_drill.c2, "enters_a_deep_book"),
    (c2_drill.c2, "time_passes"),
    (edgx_drill.edgx, "away_market_moves"),
    (c2_complex.cob, "period_ends_and_it_may_leg"),
]


@pytest.mark.parametrize(("family", "situation"), ENGINE_RUNS, ids=lambda v: getattr(v, "name", v))
def test_the_engine_on_seeded_integers_does_what_its_one_path_says(family, situation):
    @theorem("any", claims=("any",), bound=None)
    def observed(rules, given):
        """Records the step."""
        step = family.setting(rules, given)
        given.claim("any", (step.outcomes, [fate.after for fate in step.fates]))

    def story(source):
        given = Given(source)
        narrowed(observed, {"situation": situation}).body(REAL, given)
        return given.claims[0][1]

    paths, random = list(explore(story)), Random(situation)
    zeros = {name: 0 for path in paths for name in path.model}

    def nearby():
        """Inputs a few steps from one path's own: most that are legal take another."""
        while True:
            path = random.choice(paths)
            inputs = zeros | dict(path.model)
            for name in random.sample(sorted(path.model.keys() - path.choices.keys()), 3):
                inputs[name] += random.randint(-2, 3)
            with suppress(Excluded):
                yield path, inputs, story(Plain(inputs))

    moved = 0
    for start, inputs, expected in islice(nearby(), 150):
        (path,) = taking(paths, inputs)
        assert evaluate(path.result, inputs) == expected
        moved += path is not start
    assert moved > 20


@pytest.mark.parametrize("use", [hash, int, range, lambda n: [0][n], lambda n: n < 0.5])
def test_code_that_needs_a_value_is_stopped(use):
    with pytest.raises(NotSymbolic):
        list(explore(lambda source: use(source.integer("x"))))


def test_a_story_that_changes_between_runs_is_undecided():
    bounds = iter(range(100))
    with pytest.raises(Undecided, match="not deterministic"):
        list(explore(lambda source: bool(source.integer("x") > next(bounds))))


def test_too_many_paths_are_undecided():
    def story(source):
        return [bool(source.integer(name) > 0) for name in NAMES]

    assert len(list(explore(story, most_paths=8))) == 8
    with pytest.raises(Undecided, match="more than 7 paths"):
        list(explore(story, most_paths=7))
