from decimal import Decimal
from itertools import pairwise

import pytest
from support.results import failure

from bookproof.conformance.result import StoryStep, Tick
from bookproof.reports.chart import chart, step_numbers
from bookproof.reports.marks import Mark, marks
from bookproof.spec.replies import Event


def labels_by_height(plot):
    return dict(plot.prices) | {plot.unpriced: None}


def test_the_offending_fill_the_limit_and_the_steps_are_drawn_at_their_prices():
    plot = chart(failure())
    price = labels_by_height(plot)
    points = {
        side: [(price[point.y], point.words, point.differs) for point in column]
        for side, (_, column) in plot.outcomes.items()
    }
    assert points == {
        "expected": [(None, "cancelled", True)],
        "actual": [("1.30", "fills 6", True)],
    }
    flat = {
        name: [price[line.y1] for line in lines if line.y1 == line.y2]
        for name, lines in plot.lines.items()
    }
    assert flat == {
        "shown": ["1.10", "1.20"],
        "bid": ["0.90", "1.10", "1.20", "0.90"],
        "offer": ["1.60", "1.00", "1.30"],
        "limit": ["1.50"],
    }
    assert plot.to_scale
    assert [ms for _, ms in plot.times] == [0, 1000, 2000]


def test_moments_that_share_a_time_each_have_a_column():
    story = failure()
    steps = [StoryStep(step.request, 0, step.expected, step.actual) for step in story.steps[:5]]
    plot = chart(failure(steps=steps, ticks=story.ticks[:4]))
    assert [number for _, number in plot.steps] == [2, 3, 4, 5]
    assert len({x for x, _ in plot.steps}) == 4
    assert plot.times == [(0, 0)]


def test_ticks_are_numbered_by_step_only_where_the_times_tell():
    story = failure()
    assert step_numbers(story) == [2, 3, 4, 5, 6, 6]
    assert step_numbers(failure(ticks=[story.ticks[0], *story.ticks])) == []
    assert step_numbers(failure(ticks=story.ticks[1:])) == []


@pytest.mark.parametrize("limit", ["10000", "1.3000000000000000000000000000000001", "-5"])
def test_a_far_or_very_near_price_does_not_squash_the_rest(limit):
    plot = chart(failure(limit=limit))
    heights = sorted(y for y, _ in plot.prices)
    assert len(heights) == 7
    assert min(below - above for above, below in pairwise(heights)) >= 14
    assert not plot.to_scale


def test_a_long_drill_stays_small():
    ticks = [Tick(n * 1000, None, None, str(Decimal(n) / 10)) for n in range(500)]
    plot = chart(failure(ticks=ticks))
    assert plot.height < 500
    assert len(plot.prices) < 30
    assert len(plot.times) < 10
    assert "1.30" in labels_by_height(plot).values()


def test_with_no_price_there_is_no_chart():
    assert chart(failure(ticks=[])) is None
    step = StoryStep({"op": "halt"}, 0, [Event("cancel", "b1")], [Event("hold", "b1")])
    assert chart(failure(steps=[step], ticks=[Tick(0, None, "NaN", None)], limit=None)) is None


@pytest.mark.parametrize(
    ("events", "drawn"),
    [
        ([], [("1.10", "rests")]),
        ([Event("reject", "b1", price="9")], [(None, "cancelled")]),
        ([Event("rest", "b1", price="1.2"), Event("rest", "b1", price="1.3")], [("1.3", "rests")]),
        (
            [Event("fill", "b1", price="1.1", qty=1), Event("fill", "b1", price="1.10", qty=2)],
            [("1.10", "fills 3"), ("1.10", "rests")],
        ),
        ([Event("fill", "b1", price="1.10", qty=6)], [("1.10", "fills 6")]),
        (
            [Event("cancel", "s2"), Event("adjust", "b1", prices=("2",))],
            [("2", "adjusted"), ("1.10", "rests")],
        ),
    ],
)
def test_marks_show_what_became_of_an_order_that_was_resting(events, drawn):
    assert marks(failure(), events) == [
        Mark(price and Decimal(price), word) for price, word in drawn
    ]
