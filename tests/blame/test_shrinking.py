"""Shrinking keeps what a case shows, and drops the rest."""

from support.zoo_requests import RESET, order

from bookproof.conformance.shrinking import shrink

NOISE = [order(f"n{n}", "buy", 1, "0.50") for n in range(30)]


def shrunk(requests, shows, **limits):
    return shrink(requests, lambda each: (each, each) if shows(each) else None, **limits)


def test_requests_and_terms_that_do_not_matter_go():
    reset = RESET | {"series": [{"id": "A"}, {"id": "B"}], "config": {"periods": 2, "coa_ms": 5}}
    needed = order("b1", "buy", 1, "1.00", tif="ioc", capacity="M")

    def shows(requests):
        has_ioc = any(request.get("tif") == "ioc" for request in requests)
        return has_ioc and "periods" in requests[0]["config"]

    assert shrunk([reset, *NOISE[:20], needed, *NOISE[20:]], shows) == [
        RESET | {"config": {"periods": 2}},
        order("b1", "buy", 1, "1.00", tif="ioc"),
    ]


def test_waits_are_joined():
    waits = [{"op": "advance", "ms": 500}] * 4
    result = shrunk([RESET, *waits], lambda each: sum(r.get("ms", 0) for r in each) == 2000)
    assert result == [RESET, {"op": "advance", "ms": 2000}]


def test_a_case_that_is_already_least_gives_nothing():
    assert shrunk([RESET, NOISE[0]], lambda each: len(each) == 2) is None


def test_the_attempts_are_bounded():
    tried = []
    assert shrunk([RESET, *NOISE], tried.append, most_attempts=7) is None
    assert len(tried) == 7
