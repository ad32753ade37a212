"""The suite as pytest items, one for each case. This runs wherever the tests do."""

from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

import msgspec
import pytest
from msgspec import Struct

from bookproof.adapters.connection import EngineError
from bookproof.conformance.blame import suspects
from bookproof.conformance.gate import excuses
from bookproof.conformance.judging import Judgement, Mismatch
from bookproof.conformance.options import Options
from bookproof.conformance.oracle import Script
from bookproof.conformance.replaying import Replay
from bookproof.conformance.result import Trouble
from bookproof.conformance.runner import named_rulebooks, plan
from bookproof.conformance.session import Session
from bookproof.conformance.workload import Workload
from bookproof.reports.steps import tell_replay
from bookproof.reports.story import tell_trouble
from bookproof.reports.text import shown
from bookproof.spec.errors import BadInput

REPORT_ATTRIBUTE = "bookproof_outcome"


class Outcome(Struct):
    """What a test's report carries to the gate, from whichever process ran it."""

    judgement: Judgement
    # The cases in the suite, and those of them that pytest's own filters left in.
    collected: int
    selected: int


class Cases:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.engine: Session | None = None
        self.collected = self.selected = 0

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(
        self, collector: pytest.Collector
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        report = yield
        if isinstance(collector, pytest.Session) and report.passed:
            suite = Suite.from_parent(collector, name="bookproof", nodeid="bookproof", cases=self)
            report.result.append(suite)
        return report

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self.selected = sum(isinstance(item, CaseItem) for item in session.items)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if isinstance(item, CaseItem) and report.when == "call" and item.judgement is not None:
            outcome = Outcome(item.judgement, self.collected, self.selected)
            setattr(report, REPORT_ATTRIBUTE, msgspec.json.encode(outcome).decode())
        return report

    # First, since the gate starts an engine of its own to shrink the failures.
    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self) -> None:
        if self.engine is not None:
            self.engine.close()


class Suite(pytest.Collector):
    def __init__(self, *, cases: Cases, **node: Any) -> None:
        super().__init__(**node)
        self._cases = cases

    def collect(self) -> Iterator[pytest.Item]:
        cases, options = self._cases, self._cases.options
        try:
            cases.engine = Session(options.connect)
            workload, _ = plan(cases.engine, options, named_rulebooks(options))
        except EngineError as error:
            raise self.CollectError(tell_trouble(Trouble.of(error))) from None
        except BadInput as error:
            raise self.CollectError(f"bookproof: {error}") from None
        for script in workload.scripts():
            cases.collected += 1
            yield CaseItem.from_parent(
                self, name=script.case.id, script=script, engine=cases.engine, workload=workload
            )


class CaseItem(pytest.Item):
    def __init__(self, *, script: Script, engine: Session, workload: Workload, **node: Any) -> None:
        super().__init__(**node)
        self._script, self._engine, self._workload = script, engine, workload
        self.judgement: Judgement | None = None
        self.add_marker("bookproof")
        self.extra_keyword_matches.update(script.clauses)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name

    def runtest(self) -> None:
        try:
            replies, self.judgement = self._engine.attempt(self._script, self._workload.profile)
        except EngineError as error:
            self.session.shouldfail = "bookproof: the engine cannot be started again"
            raise pytest.fail.Exception(tell_trouble(Trouble.of(error)), pytrace=False) from None
        judgement = self.judgement
        if judgement.trouble is not None:
            pytest.fail(tell_trouble(judgement.trouble), pytrace=False)
        if judgement.unsupported is not None:
            pytest.skip(f"the engine answered `unsupported`: {shown(judgement.unsupported)}")
        if judgement.mismatch is not None:
            self._excuse(judgement.mismatch)
            pytest.fail(tell_replay(Replay(self._script, replies, judgement)), pytrace=False)

    def _excuse(self, mismatch: Mismatch) -> None:
        """One case cannot settle the blame, so this is lenient; the gate has the last word."""
        if not self._workload.selection.counts(mismatch):
            pytest.skip("it fails on a clause that the filter leaves out")
        for waiver in self._workload.options.baseline:
            is_tied = self.name in waiver.cases or waiver.clause in suspects(mismatch)
            if is_tied and excuses(waiver, self.name):
                pytest.xfail(shown(waiver.reason))
