"""A replayed case as plain text, step by step."""

import msgspec

from bookproof.conformance.replaying import Replay
from bookproof.reports.story import describe_events, describe_request, tell_trouble
from bookproof.reports.text import shown, wrapped
from bookproof.spec.catalogue import CATALOGUE
from bookproof.spec.replies import Event

_LONGEST_LINE = 2000


def tell_replay(replay: Replay) -> str:
    script, judgement = replay.script, replay.judgement
    rows = []
    for number, step in enumerate(script.steps[: judgement.steps], 1):
        rows.append((f"{number:>3}. ", describe_request(step.request)))
        actual = replay.replies[number - 1].events or []
        if judgement.mismatch is not None and number == judgement.steps:
            rows.append(
                ("     expected: ", describe_events(msgspec.convert(step.events, list[Event])))
            )
            rows.append(("     actual:   ", describe_events(actual)))
            rows += [("     differs:  ", str(each)) for each in judgement.mismatch.differences]
        elif actual:
            rows.append(("     -> ", describe_events(actual)))
    if replay.clause is not None:
        entry = CATALOGUE[replay.clause]
        rows += [("FAIL ", entry.id), ("  ", f"{entry.citation}: {entry.text}")]
    elif judgement.unsupported is not None:
        rows.append(("NOT JUDGED to the end: ", f"`unsupported`: {judgement.unsupported}"))
    elif judgement.trouble is None:
        rows.append(("PASS", "") if script.cut is None else ("NOT JUDGED to the end: ", script.cut))
    lines = [shown(script.case.id)]
    lines += [wrapped(shown(text, _LONGEST_LINE), label) if text else label for label, text in rows]
    if judgement.trouble is not None:
        lines.append(tell_trouble(judgement.trouble))
    return "\n".join(lines)
