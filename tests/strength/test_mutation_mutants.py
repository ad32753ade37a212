"""Which changes are made to the rule code, and what they are called."""

import ast
from textwrap import dedent

import pytest

from bookproof.reference_impl.copies import source_of
from bookproof.spec.errors import BadInput
from bookproof.strength.mutation.mutants import all_mutants, files_in, mutants_of
from bookproof.strength.mutation.run import chosen


def changes(body):
    """Each mutant's version of a function's body."""
    source = f"def f(a, b):\n    {body}\n"
    texts = set()
    for mutant in mutants_of("rule.py", source):
        start, end = mutant.span
        function = ast.parse(source[:start] + mutant.text + source[end:]).body[0]
        texts.add("; ".join(map(ast.unparse, function.body)))
    return texts


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("a < b", {"a <= b", "a > b"}),
        ("a is None", {"a is not None"}),
        ("a.beyond(b)", {"a.reaches(b)"}),
        ("a + 1", {"a - 1", "a + 0", "a + 2"}),
        ("a.sign * b", {"b", "-(a.sign * b)"}),
        ("abs(-a)", {"-a", "abs(a)"}),
        ("a.contra.bids", {"a.bids", "a.contra.offers"}),
        ("a(BUY)", {"a(SELL)"}),
        ("a and (not b)", {"a", "not b", "a and b"}),
        ("a if b else None", {"a if True else None", "a if False else None"}),
        ("a in ('x', 'y')", {"a not in ('x', 'y')", "a in ('x',)", "a in ('y',)"}),
    ],
)
def test_an_expression_is_changed_in_these_ways(expression, expected):
    assert changes(f"return {expression}") == {f"return {each}" for each in expected}


def test_a_statement_is_dropped_unless_it_first_defines_a_name():
    assert changes("c = a; a.go(); return c") == {"c = a; pass; return c"}
    assert changes("a = b; return a") == {"pass; return a"}


@pytest.mark.parametrize(
    "body",
    [
        "notes.traded(a, b + 1)",
        "if a < b: a.trace.outside(b)",
        "assert a is not None",
        "return a(by=b.first or b.second)",
    ],
)
def test_bookkeeping_is_left_alone(body):
    assert changes(body) == set()


def test_every_file_of_rules_has_mutants():
    unmutated = set(files_in()) - {mutant.file for mutant in all_mutants()}
    assert unmutated == {"__init__.py", "copies.py", "scope.py", "trace.py"}


def test_every_mutant_has_its_own_key_and_changes_its_file():
    mutants = all_mutants()
    assert len({mutant.key for mutant in mutants}) == len(mutants)
    for mutant in mutants:
        assert mutant.source != source_of(mutant.file), mutant.key


def test_a_sample_of_mutants_is_valid_python_and_not_the_same_program():
    for mutant in chosen(200, seed=1):
        original = ast.dump(ast.parse(source_of(mutant.file)))
        assert ast.dump(ast.parse(mutant.source)) != original, mutant.key


def test_keys_outlast_edits_elsewhere_and_new_formatting():
    before = "def f(a, b):\n    return a < b\n"
    after = dedent("""
        def e(a, b):
            return a < b

        def f(a, b):
            # A comment.
            b = b + 1
            return (
                a < b
            )
    """)
    old, new = ({each.key for each in mutants_of("rule.py", text)} for text in (before, after))
    assert old == {"rule.f: a < b -> a <= b", "rule.f: a < b -> a > b"}
    assert old < new


def test_a_sample_depends_only_on_its_seed():
    assert chosen(20, seed=1) == chosen(20, seed=1) != chosen(20, seed=2)
    assert chosen(10**9) == chosen(None) == list(all_mutants())
    with pytest.raises(BadInput, match="one mutant or more"):
        chosen(0)
