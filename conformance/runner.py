"""One certification run, from the engine's `hello` to the result."""

from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from time import monotonic

from bookproof.adapters.connect import supports_jobs
from bookproof.adapters.connection import EngineError
from bookproof.conformance.case import Case
from bookproof.conformance.conclusion import conclude
from bookproof.conformance.judging import Judgement
from bookproof.conformance.options import Options
from bookproof.conformance.probing import Survey
from bookproof.conformance.profile import Profile
from bookproof.conformance.result import Result, RulebookResult, Trouble
from bookproof.conformance.selection import Selection
from bookproof.conformance.session import Session
from bookproof.conformance.suite import stored_cases, suite_digest, suite_for
from bookproof.conformance.tally import Tally
from bookproof.conformance.workload import Workload
from bookproof.spec.errors import BadInput
from bookproof.spec.replies import Identity
from bookproof.spec.rulebooks import FEATURES, RULEBOOKS, rulebook_named
from bookproof.spec.version import VERSION

# Is told, after each case, how many are done and about how many there are.
Progress = Callable[[int, int], object]
Source = Callable[[Workload, Session, Result], Generator[Judgement, None, None]]


def certify(options: Options, progress: Progress | None = None) -> Result:
    """Raises `BadInput` for a wrong call, but returns whatever the engine does, or on Ctrl-C."""
    if not options.soak >= 0:
        raise BadInput(f"a soak is zero or more seconds, not {options.soak:g}")
    return _run(options, _blank_result(options), _judgements, progress)


def certify_judged(
    options: Options, judged: Sequence[Judgement], *, filters: Sequence[str], missing: int
) -> Result:
    """The result of cases that were put to the engine elsewhere, as under pytest.

    `filters` left some cases out on purpose; `missing` others should have run, and did not."""
    result = _blank_result(options)
    result.only += filters
    if missing:
        result.errors.append(Trouble(case=None, diagnosis=f"{missing:,} cases did not finish"))
    return _run(options, result, lambda *_: (each for each in judged), None)


def named_rulebooks(options: Options) -> list[str]:
    return [rulebook_named(name).id for name in dict.fromkeys(options.rulebooks)]


def _run(options: Options, result: Result, source: Source, progress: Progress | None) -> Result:
    began, tally, named = monotonic(), Tally(), named_rulebooks(options)
    workload = Workload(options, named, [], Selection((), named, []), Profile())
    session, stopped_early = None, True
    with ExitStack() as stack:
        try:
            session = stack.enter_context(closing(_open_session(options, stack)))
            workload, survey = plan(session, options, named, result)
            for unanswered in survey.unanswered:
                tally.add(unanswered)
            with closing(source(workload, session, result)) as judgements:
                for done, judgement in enumerate(judgements, 1):
                    tally.add(judgement)
                    if progress is not None:
                        progress(done, workload.size)
            stopped_early = False
        except EngineError as error:
            result.errors.append(Trouble.of(error))
        except KeyboardInterrupt:
            result.errors.append(Trouble(case=None, diagnosis="the run was interrupted"))
        claimed = (session.hello.rulebooks if session else None) or []
        result.rulebooks = [
            RulebookResult(name, RULEBOOKS[name].title, name in claimed)
            for name in workload.rulebooks
        ]
        conclude(result, workload, tally, None if stopped_early else session)
    result.duration_ms = round(1000 * (monotonic() - began))
    return result


def plan(
    session: Session, options: Options, named: Sequence[str], result: Result | None = None
) -> tuple[Workload, Survey]:
    """What to put to this engine. `result` is told what the engine says of itself."""
    hello = session.hello
    rulebooks = named or [name for name in RULEBOOKS if name in (hello.rulebooks or ())]
    if result is not None:
        result.engine = hello.engine or result.engine
    if not rulebooks:
        known = ", ".join(RULEBOOKS)
        raise EngineError(f"the engine's `hello` claims none of the kit's rulebooks: {known}")
    suite = suite_of(rulebooks, options)
    selection = Selection(options.only, rulebooks, suite)
    survey = Survey(session, rulebooks, suite, options.pinned)
    if result is not None:
        result.features = [name for name in FEATURES if name in survey.profile.features]
        result.readings, result.notes = survey.readings, survey.notes
    return Workload(options, rulebooks, suite, selection, survey.profile), survey


def suite_of(rulebooks: Sequence[str], options: Options) -> list[Case]:
    """The stored cases and, for pinned parameters, cases solved for those."""
    cases = {case.id: case for case in stored_cases()}
    if options.pinned:
        from bookproof.conformance.solving import solve_for

        homes = {"core", *(rulebook_named(name).amended for name in rulebooks)}
        solved = solve_for(sorted(homes), options.pinned, Profile().all_choices)
        cases = {case.id: case for case in (*cases.values(), *solved)}
    return suite_for(rulebooks, list(cases.values()))


def _open_session(options: Options, stack: ExitStack) -> Session:
    record = None
    if options.record is not None:
        try:
            options.record.parent.mkdir(parents=True, exist_ok=True)
            record = stack.enter_context(options.record.open("wb"))
        except OSError as error:
            raise BadInput(f"cannot write {options.record}: {error.strerror}") from None
    return Session(options.connect, record, meanwhile=stored_cases)


def _judgements(
    workload: Workload, session: Session, result: Result
) -> Generator[Judgement, None, None]:
    options = workload.options
    shareable = not callable(options.engine) and supports_jobs(options.engine)
    if options.jobs > 1 and shareable and options.record is None:
        from bookproof.conformance.workers import run_in_processes

        session.close()
        yield from run_in_processes(workload, options.jobs)
        return
    if options.jobs > 1:
        result.notes.append("One job was run: there is only one engine, or one record, to share.")
    yield from workload.run(session)


def _blank_result(options: Options) -> Result:
    return Result(
        verdict="incomplete",
        engine=Identity("unknown"),
        engine_command=options.engine if isinstance(options.engine, str) else None,
        rulebooks=[],
        kit_version=VERSION,
        seed=options.seed,
        examples=options.examples,
        suite_digest=suite_digest(),
        started=datetime.now(UTC).isoformat(timespec="seconds"),
        duration_ms=0,
        only=list(options.only),
        shard=options.shard,
        config=options.pinned,
        steps=0,
        cases=0,
        clauses=[],
        baseline=[waiver.clause for waiver in options.baseline],
    )
