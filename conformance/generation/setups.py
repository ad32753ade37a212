"""The `reset` with which a case begins: its series, parameters, state and session."""

from bookproof.conformance.generation.dice import Dice
from bookproof.conformance.profile import Profile
from bookproof.spec.prices import CENT, format_price
from bookproof.spec.rulebooks import Rulebook
from bookproof.spec.wire import Wire

# Near the no-bid boundary, the change of tick and the edges of the buffer tables.
HOME_PRICES = tuple(cents * CENT for cents in (60, 100, 100, 190, 290, 310, 495, 1990))

_OP_OF_FEATURE = {
    "away": "away",
    "clock": "advance",
    "opening": "open",
    "sessions": "end_session",
    "dac": "execute",
}


def _bands(*rows: tuple[str, str]) -> list[Wire]:
    return [{"from": start, "value": value} for start, value in rows]


def _flat(*values: str) -> list[list[Wire]]:
    return [_bands(("0", value)) for value in values]


_STRATEGIES = ("vertical", "calendar", "diagonal", "butterfly", "other")
# Other values than the default, for each parameter.
_VALUES: dict[str, list[object]] = {
    "ticks": [_bands(("0", "0.05"), ("3.00", "0.10")), *_flat("0.01")],
    "buffer": [
        *_flat("0.05", "0.10", "0.07"),
        _bands(("0", "0.15"), ("2.00", "0.30"), ("5.01", "0.40"), ("10.01", "0.50")),
        _bands(("0", "0.05"), ("1.00", "0.10"), ("3.00", "0.20"), ("20.00", "0.25")),
    ],
    "periods": [1, 2, 4, 5, 5],
    "period_ms": [1, 250, 2000, 3000],
    "complex_tick": ["0.01", "0.05"],
    "complex_buffer": ["0.02", "0.10", "0.15"],
    "coa_ms": [1, 30, 500],
    "max_width": [*_flat("0.20", "1.00"), _bands(("0", "0.25"), ("2.00", "0.40"))],
    "collar_width": [*_flat("0.10", "0.25"), _bands(("0", "0.20"), ("2.00", "0.60"))],
    "market_width": [
        {"percent": 20, "min": "0.40", "max": "0.80"},
        {"percent": 50, "min": "0.50", "max": "2.00"},
    ],
    "debit_credit_buffer": [
        dict(zip(_STRATEGIES, values, strict=True))
        for values in (
            ("0.25", "0.20", "0.05", "0.10", "0.15"),
            ("0", "0.15", "0.30", "0.05", "0.10"),
        )
    ],
    "dac_band": ["0", "0.25", "5"],
}


def usable_features(rulebook: Rulebook, profile: Profile) -> frozenset[str]:
    """Those that the rulebook has, the engine claims and the connection can carry."""
    reach = profile.reach
    features = profile.features.intersection(rulebook.features)
    if reach.ops is not None:
        features -= {feature for feature, op in _OP_OF_FEATURE.items() if op not in reach.ops}
    return features - {"clock"} if reach.tolerance_ms else features


def draw_reset(rulebook: Rulebook, profile: Profile, dice: Dice, home: int) -> Wire:
    """`home` is the price near which the case will trade."""
    features = usable_features(rulebook, profile)
    reset: Wire = {"op": "reset", "rulebook": rulebook.id}
    reset["series"] = _listing(rulebook, features, dice)
    if not profile.reach.configurable:
        return reset
    config = {key: dice.pick(*values) for key, values in _VALUES.items() if dice.chance(55)}
    if "pro-rata" in features and dice.chance(25):
        config["allocation"] = "pro-rata"
    if "customer-priority" in features and dice.chance(25):
        config["customer_priority"] = True
    if dice.chance(35):
        config["max_price"] = format_price((home // (10 * CENT) + dice.between(8, 20)) * 10 * CENT)
    free = (key for key in rulebook.config_keys if key in config and key not in profile.pinned)
    reset["config"] = {key: config[key] for key in free}
    if "opening" in features and dice.chance(35):
        reset["state"] = "queuing"
    # Only EDGX's amended text has much to say of GTH.
    has_gth_rules = rulebook.venue == "edgx" and not rulebook.before
    if "sessions" in features and dice.chance(30 if has_gth_rules else 12):
        reset["session"] = "gth"
    return reset


def _listing(rulebook: Rulebook, features: frozenset[str], dice: Dice) -> list[Wire]:
    if rulebook.venue == "cboe":
        return _options(dice)
    names = "ABCD" if "complex" in features else dice.pick("A", "A", "A", "AB")
    return [{"id": name} for name in names]


def _options(dice: Dice) -> list[Wire]:
    """B, C and D differ in strike; E and F expire later; G is A.M.-settled; H is of the other
    type; X is FLEX."""
    kind, other = dice.pick(("call", "put"), ("put", "call"))
    near, far = "2020-11-20", "2020-12-18"

    def option(name: str, strike: int, expiry: str = near, **terms: str) -> Wire:
        return {"id": name, "type": kind, "strike": str(strike), "expiry": expiry, **terms}

    return [
        option("A", 90),
        option("B", 95),
        option("C", 100),
        option("D", dice.pick(105, 105, 104, 106)),
        option("E", 100, far),
        option("F", dice.pick(95, 105), far),
        option("G", dice.pick(100, 100, 95, 105), settlement="am"),
        option("H", 100, type=other),
        option("X", 101, flex=dice.pick("standard", "percent-strike", "asian", "cliquet")),
    ]
