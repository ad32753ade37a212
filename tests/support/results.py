"""Made-up results, for testing what is drawn from one."""

from msgspec import structs

from bookproof.conformance.result import (
    BookLine,
    ClauseResult,
    Failure,
    ReadingResult,
    Result,
    RulebookResult,
    StoryStep,
    Tick,
    Trouble,
)
from bookproof.spec.catalogue import CATALOGUE, judged_under
from bookproof.spec.clauses import c2_drill
from bookproof.spec.readings import READINGS
from bookproof.spec.replies import Event, Identity
from bookproof.spec.rulebooks import RULEBOOKS

RULEBOOK = "c2-2020"
BLAMED = c2_drill.FINAL_CANCEL
# Tries to leave an HTML element, attribute and script, an XML section, a Markdown cell, span and
# fence, a template and a line; and to drive a terminal.
MARKUP = (
    "</title></pre></script>\"'><script>window.ran=1</script><img src=x onerror=window.ran=1>"
    "]]>&amp;|`\n```\n# [a](b){{7*7}}\x1b[2J\x9b\x00\r\u202e\uffff"
)


def passing(**changes):
    reading = READINGS["off-tick"]
    result = Result(
        verdict="certified",
        engine=Identity("acme", "4.2"),
        engine_command="./acme --stdio",
        features=list(RULEBOOKS[RULEBOOK].features),
        rulebooks=[RulebookResult(RULEBOOK, RULEBOOKS[RULEBOOK].title, True)],
        readings=[
            ReadingResult(reading.id, reading.question, "widen", reading.choices["widen"], "probed")
        ],
        kit_version="0.1.0",
        seed=7,
        suite_digest="3f9a1c0de2b47788",
        started="2024-05-06T07:08:09Z",
        duration_ms=4250,
        steps=5120,
        cases=640,
        clauses=[_passed(e) for e in CATALOGUE.values() if e.id in judged_under(RULEBOOK)],
        unobservable=[e for e in CATALOGUE.values() if e.unobservable and RULEBOOK in e.rulebooks],
    )
    return structs.replace(result, **changes)


def failing(order="b1", **changes):
    result = passing(verdict="failed", failures=[failure(order)])
    result = with_status(result, BLAMED, "fail", failed_cases=[result.failures[0].case])
    return structs.replace(result, **changes)


def with_status(result, clause_id, status, **changes):
    clauses = [
        structs.replace(clause, status=status, **changes) if clause.id == clause_id else clause
        for clause in result.clauses
    ]
    return structs.replace(result, clauses=clauses)


def with_markup():
    """A failed run with `MARKUP` in every text that an engine or a user supplies."""
    request = {"op": "cancel", "id": MARKUP}
    result = failing(
        engine=Identity(MARKUP, MARKUP),
        engine_command=MARKUP,
        features=[MARKUP],
        notes=[MARKUP],
        only=[MARKUP],
        config={MARKUP: MARKUP},
        stale_baseline=[f"stale {MARKUP}"],
        readings=[ReadingResult(MARKUP, MARKUP, MARKUP, MARKUP, "declared")],
        errors=[Trouble(case=MARKUP, diagnosis=MARKUP, stderr_tail=MARKUP, request=request)],
        failures=[failure(MARKUP, case=MARKUP, replay=MARKUP, readings={MARKUP: MARKUP})],
    )
    return with_status(result, c2_drill.TIMESTAMP, "waived", note=MARKUP)


def failure(order="b1", **changes):
    """An engine that runs a third period where two are set, and trades in it."""
    config = {"buffer": [{"from": "0", "value": "0.10"}], "periods": 2, "period_ms": 1000}
    reset = {"op": "reset", "rulebook": RULEBOOK, "series": [{"id": "A"}], "config": config}
    entry = [_fill(order, "1.00", 4), _fill("s1", "1.00", 4), _rest(order, "1.10")]
    overrun = [_fill(order, "1.30", 6), _fill("s2", "1.30", 6)]
    steps = [
        _agreed(reset),
        _agreed({"op": "away", "series": "A", "bid": "0.90", "offer": "1.60"}),
        _agreed(_order("s1", "sell", 4, "1.00"), _rest("s1", "1.00")),
        _agreed(_order("s2", "sell", 6, "1.30"), _rest("s2", "1.30")),
        _agreed(_order(order, "buy", 10, "1.50"), *entry),
        StoryStep(
            {"op": "advance", "ms": 2000},
            2000,
            [_rest(order, "1.20"), Event("cancel", order)],
            [_rest(order, "1.20"), *overrun],
        ),
    ]
    story = Failure(
        clauses=[BLAMED],
        case="c2-2020/final-period",
        rulebook=RULEBOOK,
        requests=[step.request for step in steps],
        steps=steps,
        book=[BookLine("s2", "A", "sell", 6, "1.30"), BookLine(order, "A", "buy", 6, "1.10")],
        differences=[f"{order} should have been cancelled, but filled 6 at 1.30."],
        order=order,
        limit="1.50",
        ticks=[
            Tick(0, "0.90", "1.60", None),
            Tick(0, "0.90", "1.00", None),
            Tick(0, "0.90", "1.00", None),
            Tick(0, "1.10", "1.30", "1.10"),
            Tick(1000, "1.20", "1.30", "1.20"),
            Tick(2000, "0.90", "1.30", None),
        ],
        file="failures/1.json",
        replay="bookproof replay out/failures/1.json --engine './acme --stdio'",
    )
    return structs.replace(story, **changes)


def _passed(entry):
    return ClauseResult(
        id=entry.id,
        kind=entry.kind,
        citation=entry.citation,
        text=entry.text,
        status="pass",
        cases=12,
        origins={"worked": 3, "solved": 4, "generated": 5},
        theorems=["no_execution_beyond_the_price"] if entry.id == c2_drill.PRICE else [],
        mutants_killed=2,
    )


def _order(order, side, qty, price):
    return {"op": "order", "id": order, "series": "A", "side": side, "qty": qty, "price": price}


def _agreed(request, *events):
    return StoryStep(request, 0, list(events), list(events))


def _fill(order, price, qty):
    return Event("fill", order, price=price, qty=qty)


def _rest(order, price):
    return Event("rest", order, price=price)
