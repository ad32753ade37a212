"""How the series of one option class are named in FIX, at either end."""

from collections.abc import Iterable
from datetime import date
from itertools import count

from msgspec import structs

from bookproof.adapters.fix.dialect import Dialect
from bookproof.adapters.fix.fields import Draft, View
from bookproof.spec.errors import BadInput
from bookproof.spec.prices import DOLLAR, Price, format_price
from bookproof.spec.requests import STOCK, Series
from bookproof.spec.wire import Wire, from_wire


class Listing:
    """`root` is the class's symbol or, where symbols are plain, the start of each series' own."""

    def __init__(self, dialect: Dialect, root: str, series: Iterable[Series] = ()) -> None:
        self.dialect, self.root = dialect, root
        self.series = {one.id: one for one in series}

    def write(self, draft: Draft, series_id: str) -> None:
        series = self._write_names(draft, series_id, "")
        if series is not None:
            draft.choose("security_type", "option", optional=True)
            if series.expiry is not None:
                draft.put("expiry_month", f"{series.expiry:%Y%m}")
                draft.put("expiry_day", f"{series.expiry:%d}")
            draft.choose("put_or_call", series.type)

    def write_leg(self, draft: Draft, series_id: str) -> None:
        series = self._write_names(draft, series_id, "leg_")
        if series is not None:
            draft.choose("leg_kind", "stock" if series_id == STOCK else series.type)
            if series.expiry is not None:
                draft.put("leg_expiry", f"{series.expiry:%Y%m%d}")

    def _write_names(self, draft: Draft, series_id: str, leg: str) -> Series | None:
        """What an order and a leg write alike. Returns the series, if it has more to write."""
        if self.dialect.gateway.plain_symbols:
            draft.put(f"{leg}symbol", self.root + series_id)
            return None
        series = self.series.get(series_id, Series(series_id))
        draft.put(f"{leg}symbol", self.root)
        draft.put(f"{leg}series_id", series_id, optional=_has_terms(series) or series_id == STOCK)
        draft.put(f"{leg}strike", None if series.strike is None else format_price(series.strike))
        draft.choose(f"{leg}settlement", None if series.settlement == "pm" else series.settlement)
        draft.choose(f"{leg}flex", series.flex)
        return series

    def read(self, view: View, leg: str = "") -> Series:
        """The series that a message names, listed or not. `leg` is `leg_` within a leg."""
        if self.dialect.gateway.plain_symbols:
            series_id = view.need(f"{leg}symbol").removeprefix(self.root)
            return self.series.get(series_id, Series(series_id))
        kind = view.choice("leg_kind" if leg else "put_or_call")
        if kind == "stock":
            return Series(STOCK)
        terms: Wire = {
            "id": view.get(f"{leg}series_id") or "",
            "type": kind,
            "strike": view.decimal(f"{leg}strike"),
            "expiry": _expiry(view, leg),
            "settlement": view.choice(f"{leg}settlement") or "pm",
            "flex": view.choice(f"{leg}flex"),
        }
        named = from_wire(terms, Series)
        if named.id:
            return self.series.get(named.id, named)
        if not _has_terms(named):
            raise BadInput("the series has neither an id nor a type, strike and expiry")
        for listed in self.series.values():
            if structs.replace(listed, id="") == named:
                return listed
        return structs.replace(named, id="/".join(map(str, structs.astuple(named)[1:])))


def needs_terms(dialect: Dialect) -> bool:
    """Whether the gateway can tell series apart only by their type, strike and expiry."""
    has_ids = "series_id" in dialect.tags and "leg_series_id" in dialect.tags
    return not (has_ids or dialect.gateway.plain_symbols)


def with_terms(listed: tuple[Series, ...]) -> tuple[Series, ...]:
    """`listed`, with a type, an expiry and a strike of its own for each series that had none."""
    taken = {series.strike for series in listed}
    strikes = (Price(strike) for strike in count(100 * DOLLAR, 5 * DOLLAR) if strike not in taken)
    return tuple(
        structs.replace(
            series,
            type=series.type or "call",
            strike=next(strikes) if series.strike is None else series.strike,
            expiry=series.expiry or date(date.today().year + 1, 12, 15),
        )
        for series in listed
    )


def _has_terms(series: Series) -> bool:
    return None not in (series.type, series.strike, series.expiry)


def _expiry(view: View, leg: str) -> str | None:
    if leg:
        digits = view.get("leg_expiry")
    else:
        digits = view.get("expiry_month")
        digits = digits and digits + view.need("expiry_day").zfill(2)
    return digits and f"{digits[:4]}-{digits[4:6]}-{digits[6:]}"
