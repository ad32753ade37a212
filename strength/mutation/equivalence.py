"""Showing with Z3 that a mutated function gives what the real one gives, for every input.

Each comparison below calls one function, and so settles mutants of that function only.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from msgspec import Struct, structs

from bookproof.proofs.solver import Solver
from bookproof.proofs.theorem import Given, Proof, Theorem, prove
from bookproof.reference_impl.copies import REAL, Rules
from bookproof.spec.config import Band, Bands, Config, Percentage
from bookproof.spec.prices import CENT, DOLLAR
from bookproof.spec.requests import MAX_LEGS, Series
from bookproof.spec.rulebooks import RULEBOOKS
from bookproof.strength.mutation.loading import METER, mutated
from bookproof.strength.mutation.mutants import Mutant

_TURNS_A_PATH = 10_000
# A fiftieth of a theorem's, so that a question that Z3 cannot answer is soon given up.
_EFFORT = 400_000
_SAME = "the results are the same"
_TICK_TABLES = (
    (Band(0, CENT),),
    (Band(0, CENT), Band(3 * DOLLAR, 5 * CENT)),
    (Band(0, 5 * CENT), Band(3 * DOLLAR, 10 * CENT)),
)
_USUAL_TICKS = "a tick of 0.01, or the penny or the non-penny table"

Call: TypeAlias = Callable[[Rules, Given], object]


class Comparison(Struct, frozen=True):
    call: Call
    # What the inputs are limited to, beyond what the function's callers ensure.
    bound: str | None


COMPARISONS: dict[str, Comparison] = {}


def prove_equivalent(mutant: Mutant) -> Proof | None:
    """None if the mutated function is not one that the solver can be asked about."""
    comparison = COMPARISONS.get(mutant.place)
    if comparison is None:
        return None

    def body(rules: Rules, given: Given) -> None:
        METER.turns_left = _TURNS_A_PATH
        given.claim(_SAME, comparison.call(REAL, given) == comparison.call(rules, given))

    theorem = Theorem(mutant.key, _SAME, (), comparison.bound, (_SAME,), body)
    with mutated(mutant) as rules:
        return prove(theorem, rules, Solver(effort=_EFFORT))


def _compares(place: str, bound: str | None = None) -> Callable[[Call], None]:
    def register(call: Call) -> None:
        COMPARISONS[place] = Comparison(call, bound)

    return register


def _side(rules: Rules, given: Given) -> Any:
    return given.choice("side", tuple(rules.side.Side))


def _venue(rules: Rules, given: Given, **config: Any) -> Any:
    """The functions that are given one ask it for parameters and readings, not for a rulebook."""
    return rules.venue.Venue(RULEBOOKS["core"], Config(**config), given.readings())


def _not_zero(given: Given, name: str) -> int:
    number = given.integer(name)
    given.assume(number != 0)
    return number


def _ticks(given: Given) -> Bands:
    return given.choice("ticks", _TICK_TABLES)


def _on_tick(given: Given, name: str) -> int:
    price = CENT * given.integer(name, least=1)
    given.assume(REAL.ticks.on_tick(_ticks(given), price))
    return price


def _bands(given: Given) -> Bands:
    table = [Band(0, given.integer("value 0", least=0))]
    for index in range(1, given.choice("bands", (1, 2, 3))):
        start = given.integer(f"start {index}", least=table[-1].start + 1)
        table.append(Band(start, given.integer(f"value {index}", least=0)))
    return tuple(table)


@_compares("side.Side.best")
def _best(rules: Rules, given: Given) -> object:
    return _side(rules, given).best(given.optional("price"), given.optional("other"))


@_compares("ticks.band_at", "up to three bands")
def _band_at(rules: Rules, given: Given) -> object:
    return rules.ticks.band_at(_bands(given), given.integer("price"))


@_compares("ticks.tick_above", f"{_USUAL_TICKS}; a price on the tick")
def _tick_above(rules: Rules, given: Given) -> object:
    return rules.ticks.tick_above(_ticks(given), _on_tick(given, "price"))


@_compares("ticks.tick_below", f"{_USUAL_TICKS}; a price on the tick")
def _tick_below(rules: Rules, given: Given) -> object:
    return rules.ticks.tick_below(_ticks(given), _on_tick(given, "price"))


@_compares("drill._to_tick", _USUAL_TICKS)
def _to_tick(rules: Rules, given: Given) -> object:
    terms = rules.drill.Terms(_side(rules, given), _ticks(given), (), None)
    return rules.drill._to_tick(_venue(rules, given), terms, given.integer("price"))


@_compares("drill.next_period", f"{_USUAL_TICKS}; up to three bands of buffers")
def _next_period(rules: Rules, given: Given) -> object:
    periods = given.optional("periods", least=1)
    terms = rules.drill.Terms(_side(rules, given), _ticks(given), _bands(given), periods)
    drill = rules.drill.Drill(*map(given.integer, ("price", "buffer", "period")))
    following = rules.drill.next_period(_venue(rules, given), terms, drill)
    return None if following is None else structs.astuple(following)


@_compares("market_checks.fails_width_check", "prices in whole cents")
def _fails_width_check(rules: Rules, given: Given) -> object:
    least = given.integer("min", least=0)
    most = given.integer("max", least=least)
    allowed = Percentage(given.integer("percent", least=0), CENT * least, CENT * most)
    cents = (given.optional(name, least=1) for name in ("bid", "offer"))
    nbbo = rules.book.Quote(*(None if each is None else CENT * each for each in cents))
    venue = _venue(rules, given, market_width=allowed)
    return bool(rules.market_checks.fails_width_check(venue, nbbo, given.flag("is trading")))


@_compares("opening_price._nearest_midpoint", _USUAL_TICKS)
def _nearest_midpoint(rules: Rules, given: Given) -> object:
    low, high = _on_tick(given, "low"), _on_tick(given, "high")
    given.assume(low <= high)
    collar = rules.composite.Collar(*map(given.integer, ("collar low", "collar high", "twice mid")))
    venue = _venue(rules, given, ticks=_ticks(given))
    return rules.opening_price._nearest_midpoint(venue, collar, low, high)


@_compares("strategy._leg_ladder")
def _leg_ladder(rules: Rules, given: Given) -> object:
    strategy, leg = (rules.book.Book(Series(name), is_open=True) for name in ("strategy", "leg"))
    ladder = strategy.ladder(_side(rules, given))
    return rules.strategy._leg_ladder(ladder, leg, _not_zero(given, "ratio")) is leg.bids


@_compares("pairing.butterfly_sense")
def _butterfly_sense(rules: Rules, given: Given) -> object:
    count = given.choice("legs", range(2, MAX_LEGS + 1))
    legs = [
        rules.pairing.Option(
            # A flag would be tried both ways for every leg, even where it is never looked at.
            given.integer(f"type {index}") > 0,
            given.integer(f"strike {index}"),
            given.integer(f"expiry {index}"),
            _not_zero(given, f"contracts {index}"),
        )
        for index in range(count)
    ]
    return rules.pairing.butterfly_sense(legs).name


@_compares("dac.adjusted_price", "prices in whole cents, and deltas of four decimal places")
def _adjusted_price(rules: Rules, given: Given) -> object:
    price, reference, close = (CENT * given.integer(each) for each in ("price", "from", "to"))
    delta = DOLLAR // 10_000 * given.integer("delta")
    return rules.dac.adjusted_price(_venue(rules, given), price, delta, reference, close)
