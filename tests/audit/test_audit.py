"""`audit` on recordings of right and wrong engines, and on damaged logs."""

import json
import tracemalloc

import pytest
from support.command import bookproof, served
from support.work import lines_run

from bookproof.adapters.reference import ReferenceEngine
from bookproof.conformance.audit import audit
from bookproof.conformance.options import Options
from bookproof.conformance.runner import certify
from bookproof.spec.clauses import c2_drill, core
from bookproof.spec.errors import BadInput
from bookproof.spec.readings import READINGS
from bookproof.strength.gallery.engine import faulty_engine


def reset(rulebook="core", **config):
    return {"op": "reset", "rulebook": rulebook, "series": [{"id": "A"}], "config": config}


def order(name, side, qty, price, **terms):
    fields = {"series": "A", "side": side, "qty": qty, "price": price}
    return {"op": "order", "id": name, **fields, **terms}


def cross(number):
    return [order(f"b{number}", "buy", 2, "1.01"), order(f"s{number}", "sell", 2, "0.99")]


def log_lines(requests, engine=None):
    engine = engine or ReferenceEngine()
    for seq, request in enumerate(requests, 1):
        yield json.dumps({"seq": seq, **request})
        yield json.dumps({**engine.handle(request), "seq": seq})


@pytest.fixture
def saved(tmp_path):
    def save(lines, encoding="utf-8"):
        path = tmp_path / "log.jsonl"
        path.write_text("".join(f"{line}\n" for line in lines), encoding=encoding)
        return path

    return save


def test_a_recorded_certification_is_clean_and_shows_the_readings(tmp_path):
    choices = {
        name: list(each.choices)[-1] for name, each in READINGS.items() if not each.settled_by
    }
    options = Options(
        engine=lambda: ReferenceEngine(choices),
        rulebooks=["edgx-2023"],
        only=["*/worked/*"],
        examples=0,
        record=tmp_path / "log",
    )
    result, found = certify(options), audit(tmp_path / "log")
    assert (found.verdict, found.not_judged) == ("clean", 0)
    assert found.judged >= result.steps
    assert found.readings.items() >= {(each.id, each.choice) for each in result.readings}


def test_a_violation_names_its_line_and_clause(saved):
    requests = [
        reset("c2-2020", periods=2),
        order("s1", "sell", 4, "1.00"),
        order("b1", "buy", 10, "1.50"),
        *[{"op": "advance", "ms": 1000}] * 2,
    ]
    found = audit(saved(log_lines(requests, faulty_engine("one-period-too-many"))))
    (violation,) = found.violations
    assert (found.verdict, violation.request_line, violation.line) == ("failed", 9, 10)
    assert violation.clause == c2_drill.FINAL_CANCEL


def test_it_goes_on_past_a_violation_from_the_engines_own_book(saved):
    requests = [reset(), order("deep", "buy", 5, "0.50"), *cross(1), *cross(2)]
    requests.append(order("last", "sell", 5, "0.50"))
    found = audit(saved(log_lines(requests, faulty_engine("trades-at-the-sell-price"))))
    assert [(each.line, each.clause) for each in found.violations] == [
        (8, core.RESTING_PRICE),
        (12, core.RESTING_PRICE),
    ]
    assert (found.judged, found.not_judged) == (7, 0)


def test_an_engine_is_held_to_one_choice_of_a_reading(saved):
    bulk = [
        reset("c2-2020"),
        order("s", "sell", 1, "1.00"),
        order("b", "buy", 2, "2.00", bulk=True),
    ]
    one, other = (
        list(log_lines(bulk, ReferenceEngine({"c2-bulk": choice})))
        for choice in READINGS["c2-bulk"].choices
    )
    assert audit(saved(one)).verdict == audit(saved(other)).verdict == "clean"
    assert [each.line for each in audit(saved(one + other)).violations] == [12]
    assert audit(saved(other), {"c2-bulk": READINGS["c2-bulk"].default}).verdict == "failed"


def test_it_says_what_the_text_leaves_unjudged(saved):
    found = audit(saved(log_lines([reset(), order("m", "buy", 1, None), *cross(1)])))
    assert (found.verdict, found.judged, found.not_judged) == ("clean", 3, 1)
    assert "no contra-side NBBO" in found.gaps[0].cause


def test_requests_may_be_sent_ahead_and_the_file_saved_in_any_usual_way(saved):
    lines = list(log_lines([reset(), *cross(1)]))
    clean = audit(saved(lines))
    marked = [f"{'<' if n % 2 else '>'} {line}\r" for n, line in enumerate(lines)]
    assert clean.judged == 3
    assert audit(saved(lines[::2] + lines[1::2])) == clean
    assert audit(saved(marked, "utf-8-sig")) == audit(saved(marked, "utf-16")) == clean


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("INFO started", "not one JSON object"),
        ('{"seq":99,"events":[]}', "answers no request"),
        ('{"seq":3,"error":"busy"}', "answered `error`"),
        ('{"seq":3,"events":[{"event":"rest","id":"s1","price":0.99}]}', "number for a price"),
        ("[" * 100_000, "nested deeper"),
    ],
    ids=["noise", "stray", "error", "float", "deep"],
)
def test_a_damaged_log_is_never_clean_and_later_cases_are_still_judged(saved, line, cause):
    whole = list(log_lines([reset(), *cross(1)]))
    found = audit(saved([*whole[:-1], line, *whole]))
    assert (found.verdict, found.judged) == ("incomplete", 5)
    assert found.gaps[0].first_line == 6
    assert cause in found.gaps[0].cause


def test_a_log_with_nothing_to_judge_is_not_clean(saved):
    with pytest.raises(BadInput, match="holds no request"):
        audit(saved(["hello"]))
    assert audit(saved(list(log_lines([reset(), *cross(1)]))[2:])).verdict == "incomplete"


def long_log(saved, crosses):
    return saved(log_lines([reset(), *(each for n in range(crosses) for each in cross(n))]))


def test_work_is_linear_in_the_lines(saved):
    short, long = (lines_run(audit, long_log(saved, crosses)) for crosses in (300, 1500))
    assert long < 5.1 * short


def test_memory_follows_the_live_orders_only(saved):
    peaks = []
    for crosses in (1500, 4500):
        path = long_log(saved, crosses)
        tracemalloc.start()
        assert audit(path).judged == 2 * crosses + 1
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


def test_the_commands(tmp_path):
    engine = served("--fault", "trades-at-the-sell-price")
    options = ("--only", "core/worked/*", "--examples", 0, "--record", "log", "--engine", engine)
    bookproof("certify", "core", *options, cwd=tmp_path)
    told, found = (bookproof("audit", tmp_path / "log", *more) for more in ([], ["--json"]))
    first = json.loads(found.stdout)["violations"][0]
    assert told.returncode == found.returncode == 1
    assert f"line {first['line']}: {core.RESTING_PRICE}" in told.stdout
    assert bookproof("audit", tmp_path / "missing").returncode == 2
