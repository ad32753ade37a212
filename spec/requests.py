"""What the kit asks of an engine. `seq` belongs to the transport and is not held here."""

from datetime import date
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct

from bookproof.spec.config import Config
from bookproof.spec.prices import Price

PROTOCOL = 1
STOCK = "stock"
MAX_LEGS = 16

Side: TypeAlias = Literal["buy", "sell"]
Session: TypeAlias = Literal["rth", "gth"]
TimeInForce: TypeAlias = Literal["day", "gtc", "gtd", "ioc", "fok", "close"]
Capacity: TypeAlias = Literal["C", "M", "F", "B", "N", "U"]
Route: TypeAlias = Literal["book", "coa", "aim", "sam", "floor"]
Count: TypeAlias = Annotated[int, Meta(ge=1)]


class Series(Struct, frozen=True):
    id: str
    type: Literal["call", "put"] | None = None
    strike: Price | None = None
    expiry: date | None = None
    settlement: Literal["am", "pm"] = "pm"
    flex: Literal["standard", "percent-strike", "asian", "cliquet"] | None = None


class Leg(Struct, frozen=True):
    series: str
    side: Side
    ratio: Count = 1
    delta: Price | None = None


class Dac(Struct, frozen=True):
    delta: Price | None = None
    reference: Price | None = None


class _Request(Struct, frozen=True, tag_field="op"):
    pass


class Hello(_Request, frozen=True, tag="hello"):
    """Asks who the engine is and what it claims."""

    protocol: int = PROTOCOL


class Reset(_Request, frozen=True, tag="reset"):
    """Forget everything and list one option class."""

    rulebook: str
    series: tuple[Series, ...]
    config: Config = Config()
    state: Literal["open", "queuing"] = "open"
    session: Session = "rth"


class Order(_Request, frozen=True, tag="order"):
    """An order, or one side of a quote. It has `series` or `legs`; with no price, it is market."""

    id: str
    side: Side
    qty: Count
    series: str | None = None
    price: Price | None = None
    legs: tuple[Leg, ...] = ()
    tif: TimeInForce = "day"
    stop: Price | None = None
    capacity: Capacity = "C"
    bulk: bool = False
    appointed: bool = False
    all_sessions: bool = False
    cancel_on_halt: bool = False
    complex_only: bool = False
    route: Route = "book"
    buffer: Price | None = None
    dac: Dac | None = None


class Cancel(_Request, frozen=True, tag="cancel"):
    """The user cancels an order."""

    id: str


class Away(_Request, frozen=True, tag="away"):
    """The best prices on other exchanges."""

    series: str
    bid: Price | None = None
    offer: Price | None = None


class LastSale(_Request, frozen=True, tag="last_sale"):
    """A trade on another exchange."""

    series: str
    price: Price


class Advance(_Request, frozen=True, tag="advance"):
    """Move the virtual clock."""

    ms: Annotated[int, Meta(ge=0)]


class Open(_Request, frozen=True, tag="open"):
    """Start the opening rotation, or resume after a halt."""

    force: bool = False


class Halt(_Request, frozen=True, tag="halt"):
    """Halt the class. Only `c2-2020.before` treats the two kinds of halt differently."""

    regulatory: bool = True


class EndSession(_Request, frozen=True, tag="end_session"):
    """End this trading session and queue for the next."""

    next: Session


class Underlying(_Request, frozen=True, tag="underlying"):
    """The underlying's current price."""

    price: Price


class Execute(_Request, frozen=True, tag="execute"):
    """An AIM, SAM or floor auction ends with this execution."""

    id: str
    qty: Count
    prices: tuple[Price, ...]
    deltas: tuple[Price, ...] | None = None
    reference: Price | None = None


class Close(_Request, frozen=True, tag="close"):
    """The underlying's official close."""

    price: Price


# What happens to a market, as opposed to the two requests that set one up.
Action: TypeAlias = (
    Order
    | Cancel
    | Away
    | LastSale
    | Advance
    | Open
    | Halt
    | EndSession
    | Underlying
    | Execute
    | Close
)
Request: TypeAlias = Hello | Reset | Action
