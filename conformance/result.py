"""The result of a run, as `result.json` holds it. Reports are drawn from this alone."""

from typing import Literal, TypeAlias

from msgspec import Struct

from bookproof.adapters.connection import EngineError
from bookproof.spec.entry import Entry
from bookproof.spec.replies import Event, Identity
from bookproof.spec.wire import Wire

RESULT_FORMAT = 1

Verdict: TypeAlias = Literal["certified", "partial", "failed", "incomplete"]
Status: TypeAlias = Literal["pass", "fail", "error", "waived", "not-claimed", "not-run"]


class BookLine(Struct, frozen=True):
    """One live order. `price` is null while it is not displayed."""

    id: str
    book: str
    side: str
    qty: int
    price: str | None


class Tick(Struct, frozen=True):
    """The market in the failing order's series or strategy at one moment, for the chart."""

    ms: int
    bid: str | None
    offer: str | None
    # Where the reference displays the failing order, if it does.
    shown: str | None


class StoryStep(Struct):
    request: Wire
    # The virtual time after the request.
    ms: int
    expected: list[Event]
    actual: list[Event]


class Failure(Struct, kw_only=True):
    """One shrunk counterexample. Its last step is the one that differs."""

    # The clause to blame comes first. Any others also decided the step, and failed too.
    clauses: list[str]
    case: str
    rulebook: str
    requests: list[Wire]
    steps: list[StoryStep]
    # The live orders before the last step.
    book: list[BookLine]
    # Expected against actual, one sentence for each difference.
    differences: list[str]
    # The order that differs first, its limit, and its market through the story.
    order: str | None = None
    limit: str | None = None
    ticks: list[Tick] = []
    # The choices that the last step leaned on.
    readings: dict[str, str] = {}
    # Where the case is saved, relative to the result, and the command that replays it.
    file: str = ""
    replay: str = ""
    # The baseline's reason, if it waives this failure.
    waived: str | None = None


class Trouble(Struct, kw_only=True):
    """The engine crashed, hung, broke the protocol or answered `error`."""

    case: str | None
    diagnosis: str
    stderr_tail: str = ""
    request: Wire | None = None

    @classmethod
    def of(cls, error: EngineError) -> "Trouble":
        return cls(case=None, diagnosis=error.diagnosis, stderr_tail=error.stderr_tail)


class ClauseResult(Struct, kw_only=True):
    id: str
    kind: str
    citation: str
    text: str
    status: Status
    # Cases in which the clause decided something that was judged; then the same, by origin.
    cases: int
    origins: dict[str, int] = {}
    # The cases whose failure is blamed on it.
    failed_cases: list[str] = []
    # Why it did not run, or why it is waived.
    note: str = ""
    # What stands behind the clause in this release of the kit.
    theorems: list[str] = []
    mutants_killed: int = 0


class ReadingResult(Struct, frozen=True):
    id: str
    question: str
    # Null if no choice could be found; nothing that leans on the reading was then judged.
    choice: str | None
    meaning: str
    how: Literal["declared", "probed", "undetermined"]


class RulebookResult(Struct, frozen=True):
    id: str
    title: str
    claimed: bool


class Shard(Struct, frozen=True):
    index: int
    count: int


class Result(Struct, kw_only=True):
    format: int = RESULT_FORMAT
    verdict: Verdict
    # Why the verdict is what it is, and anything else that a reader must know, in sentences.
    notes: list[str] = []
    engine: Identity
    # How the engine was reached, as `--engine` gave it. Null for the built-in reference.
    engine_command: str | None = None
    features: list[str] = []
    rulebooks: list[RulebookResult]
    readings: list[ReadingResult] = []
    kit_version: str
    seed: int
    # Generated cases for each rulebook.
    examples: int = 0
    suite_digest: str
    # When the run began (ISO 8601, UTC), and how long it took.
    started: str
    duration_ms: int
    only: list[str] = []
    shard: Shard | None = None
    # The parameters that `--config` pinned.
    config: Wire = {}
    # Requests judged, and cases in which any were.
    steps: int
    cases: int
    clauses: list[ClauseResult]
    # Requirements of these rulebooks that no engine's behaviour can show.
    unobservable: list[Entry] = []
    failures: list[Failure] = []
    errors: list[Trouble] = []
    # Baseline entries that now pass, or that match nothing. Each fails the run.
    stale_baseline: list[str] = []
    # What the engine lacks or left unanswered, in sentences. Any of it rules out `certified`.
    unclaimed: list[str] = []
    # The clauses that the baseline lists, so that merged shards can be held to it.
    baseline: list[str] = []
    # `.before` rulebooks whose text explains the engine's failures.
    older_text: list[str] = []
