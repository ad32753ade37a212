"""The verdict on a pytest run, reached in the controlling process just as `certify` reaches it."""

from pathlib import Path
from time import monotonic
from typing import Any

import msgspec
import pytest

from bookproof.cli.pytest_plugin.cases import REPORT_ATTRIBUTE, Outcome
from bookproof.conformance.options import Options
from bookproof.conformance.result import Result
from bookproof.conformance.runner import certify_judged
from bookproof.conformance.verdict import exit_code
from bookproof.reports.files import write_run
from bookproof.reports.terminal import summary
from bookproof.reports.text import shown
from bookproof.spec.errors import BadInput

WORKER_INPUT = "bookproof"
_NO_FAILURE = (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)


class Gate:
    def __init__(
        self, options: Options, for_workers: bytes, out: Path | None, *, allow_partial: bool
    ) -> None:
        self._options, self._for_workers = options, for_workers
        self._out, self._allow_partial = out, allow_partial
        # By case, so that one which is run again counts once.
        self._outcomes: dict[str, Outcome] = {}
        self._summary = ""
        self._began = monotonic()

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[WORKER_INPUT] = self._for_workers

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if (text := getattr(report, REPORT_ATTRIBUTE, None)) is not None:
            outcome = msgspec.json.decode(text, type=Outcome)
            earlier = self._outcomes.get(outcome.judgement.case)
            if earlier is None or not (earlier.judgement.mismatch or earlier.judgement.trouble):
                self._outcomes[outcome.judgement.case] = outcome

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if session.config.option.collectonly:
            return
        try:
            result = self._result()
            if self._out is not None:
                write_run(result, self._out)
        except BadInput as error:
            self._summary = shown(str(error))
            session.exitstatus = pytest.ExitCode.USAGE_ERROR
            return
        self._summary = summary(result, all_clauses=False)
        fails = exit_code(result, allow_partial=self._allow_partial)
        if fails and session.exitstatus in _NO_FAILURE:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
            self._summary += "\nThis verdict fails the run, though no single test failed."

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self._summary:
            terminalreporter.section("bookproof")
            terminalreporter.line(self._summary)

    def _result(self) -> Result:
        outcomes = list(self._outcomes.values())
        collected = max((each.collected for each in outcomes), default=0)
        selected = max((each.selected for each in outcomes), default=0)
        result = certify_judged(
            self._options,
            [each.judgement for each in outcomes],
            filters=[f"pytest's {selected:,} of {collected:,} cases"] * (selected < collected),
            missing=selected - len(outcomes),
        )
        result.duration_ms = round(1000 * (monotonic() - self._began))
        return result
