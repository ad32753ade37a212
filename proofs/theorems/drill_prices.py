"""The drill-through price with tables of ticks and buffers, which the inductions leave flat."""

from bookproof.proofs.induction.scene import Scene
from bookproof.proofs.theorem import Given, theorem
from bookproof.reference_impl.copies import Rules
from bookproof.spec import invariants
from bookproof.spec.clauses import c2_drill, edgx
from bookproof.spec.config import Band, Bands, bands

PENNY_TICKS = bands(("0", "0.01"), ("3.00", "0.05"))
OTHER_TICKS = bands(("0", "0.05"), ("3.00", "0.10"))


@theorem(
    c2_drill.BUFFER_BY_PREMIUM,
    c2_drill.REPRICE,
    edgx.BUFFER_BY_PREMIUM,
    edgx.REPRICE,
    claims=("one buffer, to the tick", "rounded as the reading says", "never backwards"),
    bound="any table of 2 buffers; ticks of 0.01 then 0.05, or 0.05 then 0.10, from 3.00",
)
def each_drill_through_price_is_one_buffer_on_across_band_edges(rules: Rules, given: Given) -> None:
    """The first drill-through price is the buffer of the reference price's band beyond it, and
    each later one is a buffer beyond the last, to the tick that applies where it lands. This
    holds under each reading of `off-tick` and `later-buffer`."""
    ticks = given.choice("ticks", (PENNY_TICKS, OTHER_TICKS))
    low, high = (given.integer(f"{name} buffer") for name in ("low", "high"))
    buffers = (Band(0, low), Band(given.integer("buffer edge"), high))
    scene = Scene(rules, given, "c2-2020", on_tick=True, ticks=ticks, buffer=buffers)
    market, sign = scene.market, scene.side.sign
    terms = rules.drill.Terms(scene.side, ticks, buffers, None)

    tick = given.choice("tick at the old price", [band.value for band in ticks])
    old = tick * given.integer("old price in ticks", least=1)
    given.assume(_value_at(ticks, old) == tick)
    buffer = _value_at(buffers, old)
    if given.flag("is a later period"):
        entry_buffer = given.choice("buffer on entry", (low, high))
        drill = rules.drill.Drill(old, entry_buffer, given.integer("period", least=1))
        new = rules.drill.next_period(market, terms, drill).price
        buffer = entry_buffer if market.choices["later-buffer"] == "entry" else buffer
    else:
        new = rules.drill.first_period(market, terms, old).price

    exact = old + sign * buffer
    moved = invariants.one_buffer_to_the_tick(sign, old, new, buffer, _value_at(ticks, exact))
    given.claim("one buffer, to the tick", moved & (new % _value_at(ticks, new) == 0))
    outwards = sign if market.choices["off-tick"] == "widen" else -sign
    given.claim("rounded as the reading says", outwards * new >= outwards * exact)
    given.claim("never backwards", invariants.never_retreats(sign, old, new))


def _value_at(table: Bands, price: int) -> int:
    below, above = table
    return above.value if price >= above.start else below.value
