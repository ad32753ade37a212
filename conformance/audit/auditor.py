"""One pass over a log: judge what can be judged, and after a gap find a place to go on from."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

import msgspec

from bookproof.conformance.audit.account import Account
from bookproof.conformance.audit.findings import Audit, Gap, Violation
from bookproof.conformance.audit.follower import Followed, Follower
from bookproof.conformance.audit.log import Damage, Exchange, read_log
from bookproof.conformance.blame import assign_blame, parts_played
from bookproof.conformance.case import Case
from bookproof.conformance.judging import Mismatch, events_in
from bookproof.conformance.oracle import Step
from bookproof.spec.errors import BadInput, Unsupported
from bookproof.spec.readings import READINGS
from bookproof.spec.replies import Event, Reply
from bookproof.spec.wire import Wire, parse_request

MOST_LISTED = 1000
# Starting again costs a step for each live order. Each request pays for a few, which keeps the
# whole audit linear however deep the book and however many the gaps.
_RESTATED_A_REQUEST, _RESTATED_AT_FIRST = 3, 10_000
_SHORTEST_JOURNAL, _JOURNAL_AN_ORDER = 2000, 10


def audit(path: Path, choices: Mapping[str, str] | None = None) -> Audit:
    """`choices` are readings that the engine is known to follow; the log settles the others."""
    auditor = _Auditor(choices or {})
    first_damage, exchanges = None, 0
    for entry in read_log(path):
        if isinstance(entry, Damage):
            first_damage = first_damage or entry
            auditor.lose_track(entry.line, entry.cause)
        else:
            exchanges += 1
            auditor.take(entry)
    if not exchanges:
        cause = f" (line {first_damage.line}: {first_damage.cause})" if first_damage else ""
        raise BadInput(f"{path} holds no request with its reply{cause}")
    return auditor.conclude()


class _Auditor:
    def __init__(self, choices: Mapping[str, str]) -> None:
        self._given = choices
        self._candidates = {name: list(each.choices) for name, each in READINGS.items()}
        self._candidates |= {name: [choice] for name, choice in choices.items()}
        self._found = Audit()
        self._decided: Counter[str] = Counter()
        self._passes: Counter[str] = Counter()
        self._mismatches: list[tuple[Exchange, Mismatch]] = []
        # With no account nothing is judged until the next `reset`; with no follower, until the
        # account can be restated.
        self._account: Account | None = None
        self._follower: Follower | None = None
        self._gap: Gap | None = None
        self._credit = _RESTATED_AT_FIRST
        self._may_queue = True

    def take(self, exchange: Exchange) -> None:
        request, reply = exchange.request, exchange.reply
        self._credit += _RESTATED_A_REQUEST
        if request["op"] == "hello":
            self._greet(reply)
            return
        try:
            if reply.events is None:
                self._refused(exchange)
            elif request["op"] == "reset":
                self._reset(exchange)
            elif self._account is None:
                self._skip(exchange, "no `reset` comes before it")
            else:
                self._act(exchange, self._account)
        except (BadInput, Unsupported) as error:
            self.lose_track(exchange.request_line, f"the request makes no sense: {error}")
            self._skip(exchange)

    def lose_track(self, line: int, cause: str) -> None:
        """Something has happened that the log does not show."""
        self._account = self._follower = None
        self._found.error_count += 1
        self._open_gap(Gap(line, line, cause[:500], is_error=True))

    def conclude(self) -> Audit:
        found = self._found
        exchanges = {id(mismatch): exchange for exchange, mismatch in self._mismatches}
        blamed = assign_blame([each for _, each in self._mismatches], self._passes)
        violations = (
            _violation(exchanges[id(mismatch)], mismatch, clause)
            for clause, mismatches in blamed.items()
            for mismatch in mismatches
        )
        found.violations = sorted(violations, key=lambda violation: violation.line)
        found.readings = {name: c[0] for name, c in self._candidates.items() if len(c) == 1}
        found.clauses = dict(sorted(self._decided.items()))
        if found.violation_count:
            found.verdict = "failed"
        elif found.clauses and not found.error_count:
            found.verdict = "clean"
        return found

    def _greet(self, reply: Reply) -> None:
        self._found.engine = reply.engine or self._found.engine
        for name, reading in READINGS.items():
            declared = (reply.readings or {}).get(name)
            if reading.settled_by and (
                reply.features is None or reading.settled_by in reply.features
            ):
                declared = reading.default
            if declared in reading.choices and name not in self._given:
                self._candidates[name] = [str(declared)]

    def _reset(self, exchange: Exchange) -> None:
        self._follower = Follower(exchange.request, self._candidates)
        self._account = Account(exchange.request)
        self._gap, self._may_queue = None, True
        self._found.judged += 1

    def _refused(self, exchange: Exchange) -> None:
        reply = exchange.reply
        if reply.error is not None:
            self.lose_track(exchange.line, f"the engine answered `error`: {reply.error}")
        else:
            self._account = self._follower = None
        self._skip(exchange, f"the engine answered `unsupported`: {reply.unsupported}"[:500])

    def _act(self, exchange: Exchange, account: Account) -> None:
        request, actual = exchange.request, events_in(exchange.reply)
        if request["op"] in ("halt", "end_session") and not self._may_queue:
            self._follower = None
            self._skip(exchange, "the order of arrival was lost in an earlier gap")
        elif self._follower is None:
            self._skip(exchange, "the engine's book cannot yet be taken as a new start")
        if self._follower is None:
            parse_request(request)
            account.note_request(request)
            account.settle(actual, None)
        else:
            followed = self._follower.follow(request, actual, account)
            self._record(exchange, followed, account, actual)
            account.settle(actual, followed.step)
        self._go_on(account)

    def _record(
        self, exchange: Exchange, followed: Followed, account: Account, actual: list[Wire]
    ) -> None:
        step = followed.step
        if step.beyond is not None:
            self._follower = None
            self._skip(exchange, step.beyond)
            return
        self._found.judged += 1
        self._gap = None
        if not followed.differences:
            decided = {clause for clause, _ in step.decided}
            self._decided.update(decided)
            self._passes.update(parts_played(decided, {clause for clause, _ in step.weighed}))
            return
        self._follower = None
        self._found.violation_count += 1
        if len(self._mismatches) < MOST_LISTED:
            earlier = account.last_steps([each.subject for each in followed.differences])
            steps = [Step(account.reset), *earlier, step]
            case = Case(f"line {exchange.line}", "generated", [each.request for each in steps])
            replies = [each.events for each in steps[:-1]] + [actual]
            self._mismatches.append(
                (exchange, Mismatch(case, steps, replies, followed.differences))
            )

    def _go_on(self, account: Account) -> None:
        """Start again from the engine's own book after a gap, and keep the journal short."""
        follower, size = self._follower, len(account)
        if follower is not None and follower.age < _SHORTEST_JOURNAL + _JOURNAL_AN_ORDER * size:
            return
        fresh = None
        if self._credit >= size and (follower is None or follower.is_idle):
            self._credit -= size
            if (steps := account.restatement()) is not None:
                fresh = Follower.reaching(steps, self._candidates)
        if follower is None:
            self._follower = fresh
            if fresh is not None:
                self._may_queue &= account.in_arrival_order
        else:
            follower.shorten_journal(fresh if account.in_arrival_order else None)

    def _skip(self, exchange: Exchange, cause: str = "") -> None:
        self._found.not_judged += 1
        if self._gap is None:
            self._open_gap(Gap(exchange.request_line, exchange.line, cause))
        else:
            self._gap.last_line = exchange.line

    def _open_gap(self, gap: Gap) -> None:
        self._gap = gap
        self._found.gap_count += 1
        is_first_error = gap.is_error and self._found.error_count == 1
        if len(self._found.gaps) < MOST_LISTED or is_first_error:
            self._found.gaps.append(gap)


def _violation(exchange: Exchange, mismatch: Mismatch, clause: str) -> Violation:
    return Violation(
        line=exchange.line,
        request_line=exchange.request_line,
        clause=clause,
        request=exchange.request,
        expected=msgspec.convert(mismatch.steps[-1].events, list[Event]),
        actual=exchange.reply.events or [],
        differences=[str(each) for each in mismatch.differences],
    )
