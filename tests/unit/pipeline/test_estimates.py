"""Whatever kind of number a figure's `values` returns, its table does not understate the error."""

import cmath

import pytest
from flint import acb, arb
from mpmath import mp

from hyperstokes import AccuracyError, hyperterminant, hyperterminant_ball
from hyperstokes.kit.compute import Quantity, Table, once_per_precision
from hyperstokes.pipeline.parameters.keys import Keys

PLACES = [0.7, 3.1, 20.3, 61.9, 140.1, 9.3]


def remainder(x):
    """exp(-x), from a subtraction that cancels 3x bits."""
    return (mp.cosh(x) - mp.sinh(x)) * mp.mpc(1, 2)


def truth(x):
    return mp.exp(-x) * mp.mpc(1, 2)


def scaled_erfc(x):
    y = mp.mpf(x / 8 + 8)
    return 1 - mp.erfc(y) * mp.exp((x / 8 + 8) ** 2)


@once_per_precision
def shared(p):
    return acb(remainder(61.9))


def tabulated(function):
    table = Table({"figure": "mine"}, Keys({}))
    table.evaluate("x", PLACES, lambda p, x: {"q": function(p, x), "ball": acb(x).exp()}, *QUANTITIES)
    assert table.metadata["columns"]["ball"]["error"] == "certified"
    columns = table.table.columns
    cells = zip(map(complex, columns["q_re"], columns["q_im"]), columns["q_err"], strict=True)
    return list(cells), table.metadata["columns"]["q"]["error"], " ".join(table.metadata.get("warnings", []))


QUANTITIES = Quantity("q", "The one on trial"), Quantity("ball", "A true ball beside it")


@pytest.mark.parametrize(
    ("function", "expected", "warning"),
    [
        (lambda p, x: remainder(x), truth, ""),
        (lambda p, x: remainder(x) if x > 100 else acb(1, 2) * acb(-x).exp(), truth, ""),
        (lambda p, x: (1 + mp.mpf(10) ** -200 * x) - 1, lambda x: mp.mpf(10) ** -200 * x, ""),
        (lambda p, x: 1 + remainder(x) * mp.exp(x), lambda x: mp.mpc(2, 2), ""),
        (lambda p, x: 1 + remainder(x + 200) * mp.exp(x + 200), lambda x: mp.mpc(2, 2), ""),
        (lambda p, x: 1 + (mp.erf(x / 8 + 8) - 1) * mp.exp((x / 8 + 8) ** 2), scaled_erfc, ""),
        (lambda p, x: mp.pi, lambda x: +mp.pi, ""),
        (lambda p, x: mp.mpf(x), mp.mpf, ""),
        (lambda p, x: hyperterminant(x, [1], [1]), lambda x: -mp.exp(x) * mp.e1(x), ""),
        (lambda p, x: acb(complex(remainder(x))), truth, "not certified"),
        (lambda p, x: acb(remainder(x)) / arb.pi(), lambda x: truth(x) / mp.pi, "not certified"),
        (lambda p, x: shared(p) / 3, lambda x: truth(61.9) / 3, "not certified"),
    ],
)
def test_what_comes_from_mpmath_is_right_and_estimated(function, expected, warning):
    cells, status, warnings = tabulated(function)
    assert status == "estimated" and (warning in warnings if warning else not warnings) and mp.dps == 15
    with mp.workdps(40):
        for x, (value, error) in zip(PLACES, cells, strict=True):
            assert abs(value - expected(x)) <= error <= 2e-15 * abs(value)


@pytest.mark.parametrize(
    "function",
    [
        lambda p, x: acb((cmath.cosh(x) - cmath.sinh(x)) * (1 + 2j)),
        lambda p, x: mp.mpc((cmath.cosh(x) - cmath.sinh(x)) * (1 + 2j)),
        lambda p, x: mp.workdps(20)(remainder)(x),
        lambda p, x: (acb(complex(mp.cosh(x))) - acb(complex(mp.sinh(x)))) * acb(1, 2),
    ],
)
def test_what_does_not_improve_has_no_digits(function):
    cells, status, warnings = tabulated(function)
    assert status == "estimated" and "does not improve" in warnings
    assert all(abs(value - truth(x)) <= error for x, (value, error) in zip(PLACES, cells, strict=True))


@pytest.mark.parametrize(
    "function",
    [
        lambda p, x: acb(x),
        lambda p, x: 3 * acb(x) + 1,
        lambda p, x: arb(0.5),
        lambda p, x: 7**30,
        lambda p, x: hyperterminant_ball(x, [2.5], [1]),
    ],
)
def test_true_balls_and_exact_numbers_stay_certified(function):
    assert tabulated(function)[1:] == ("certified", "")


def test_a_value_that_never_settles_is_refused():
    with pytest.raises(AccuracyError, match=r"at x = 0\.7: no two precisions"):
        tabulated(lambda p, x: mp.mpf(mp.prec))
