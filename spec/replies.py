"""What an engine answers. Prices stay text here, so that a wrong one is judged, not rounded."""

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct

from bookproof.spec.prices import DECIMAL_PATTERN, is_decimal

DecimalText: TypeAlias = Annotated[str, Meta(extra_json_schema={"pattern": DECIMAL_PATTERN})]
EventKind: TypeAlias = Literal[
    "fill", "rest", "hold", "auction", "cancel", "reject", "open", "adjust"
]

REQUIRED_FIELDS: dict[EventKind, tuple[str, ...]] = {
    "fill": ("id", "price", "qty"),
    "rest": ("id", "price"),
    "hold": ("id",),
    "auction": ("id", "price"),
    "cancel": ("id",),
    "reject": ("id",),
    "open": ("series",),
    "adjust": ("id", "prices"),
}


class Event(Struct, frozen=True, omit_defaults=True, gc=False):
    """One thing that happened to one order or, for `open`, to one series."""

    event: EventKind
    id: str | None = None
    series: str | None = None
    price: DecimalText | None = None
    qty: int | None = None
    prices: tuple[DecimalText, ...] | None = None

    def __post_init__(self) -> None:
        for name in REQUIRED_FIELDS[self.event]:
            if getattr(self, name) is None:
                raise ValueError(f"a `{self.event}` event needs `{name}`")
        for text in (self.price, *(self.prices or ())):
            if text is not None and not is_decimal(text):
                raise ValueError(f'{text[:80]!r} is not a decimal such as "1.05"')


class Identity(Struct, frozen=True):
    name: str
    version: str = ""


class Reply(Struct, omit_defaults=True):
    """The answer to one request. `hello` fills the last five fields; any other request has
    `events`, `error` or `unsupported`."""

    seq: int
    events: list[Event] | None = None
    error: str | None = None
    unsupported: str | None = None
    protocol: int | None = None
    engine: Identity | None = None
    rulebooks: list[str] | None = None
    features: list[str] | None = None
    readings: dict[str, str] | None = None
