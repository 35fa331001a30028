import numpy as np
import pytest
from flint import acb, ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from mpmath import mp

from hyperstokes import convolved_erfc, convolved_erfc_ball
from hyperstokes.second_opinion import definitions
from hyperstokes.special.convolved.descent import by_descent
from hyperstokes.special.convolved.series import by_series

from support import assert_close, assert_encloses


def numbers(size):
    part = st.integers(-64 * size, 64 * size).map(lambda k: k / 64)
    return st.one_of(part.map(complex), st.builds(complex, part, part), part.map(lambda t: 1j * t))


@settings(max_examples=8)
@given(numbers(2), numbers(2), numbers(2))
def test_ball_holds_the_integral(x, y, lam):
    assume(abs(1 + lam**2) > 0.5 and (lam.real or abs(lam) < 1))
    mp.dps = 5
    ball = convolved_erfc_ball(x, y, lam)
    with mp.workdps(22):
        assert_encloses(ball, definitions.convolved_erfc(mp.mpc(x), mp.mpc(y), mp.mpc(lam)), 19)


@settings(max_examples=150)
@given(numbers(7), numbers(7), numbers(2))
def test_descent_and_series_enclose_the_same_value(x, y, lam):
    assume(lam and abs(1 + lam**2) > 0.4 and (lam.real or abs(lam) < 1))
    arguments = acb(x), acb(y), acb(lam)
    with ctx.workprec(64):
        rough = by_descent(*arguments)
    with ctx.workprec(3500):
        fine = by_series(*arguments)
    assert fine.rel_accuracy_bits() > 200 and rough.rel_accuracy_bits() > 25
    assert rough.overlaps(fine)


@pytest.mark.parametrize("digits", [15, 30, 100, 300])
@pytest.mark.parametrize("x", [0.5 + 0.25j, -3, 25, 9 + 11j])
def test_to_the_callers_precision(digits, x):
    with mp.workdps(digits + 20):
        expected = mp.erfc(x) ** 2 / 2
    mp.dps = digits
    assert_close(convolved_erfc(x, 0, 1), expected, 2 * mp.eps)


@pytest.mark.parametrize("x", [1e4, 1e9, 1e30, -1e9, 1e6 + 3e6j])
def test_far_tails(x):
    with mp.workdps(100):
        expected = mp.erfc(x) ** 2 / 2
    assert_close(convolved_erfc(x, 0, 1), expected, 1e-15)


@pytest.mark.parametrize(
    ("x", "y", "lam"), [(0, -40, 1.25), (0, 40, 1.25), (-20, -30, -1.25), (-10, -20, 1.25), (3, 1, 200)]
)
def test_tails_in_y_against_the_integral(x, y, lam):
    width = 1 / (1 + abs(x - y) + lam**2 * abs(x))
    points = sorted(
        {x + width * 2**k for k in range(-1, 9)} | {x, *np.arange(x + 1, max(x, y / (1 + lam**2)) + 9, 1.0)}
    )
    with mp.workdps(18):
        integral = definitions.scaled_quad(
            lambda t: mp.exp(-((t - y) ** 2)) * mp.erfc(lam * t), list(map(mp.mpf, points))
        )
    assert_close(convolved_erfc(x, y, lam), 2 / mp.sqrt(mp.pi) * integral, 1e-14)


def test_huge_y_is_on_the_plateau():
    with mp.workdps(50):
        expected = 2 * mp.erfc(mp.mpf(3e6) * 3 / 5)
    assert_close(convolved_erfc(-49 + 212j, 3e6, 0.75), expected, 1e-15)


def test_grids_match_single_values():
    xs, ys = np.linspace(-3, 9, 25) + 0.1j, np.array([[-6], [0.5 + 1j]])
    values = convolved_erfc(xs, ys, 1.2)
    assert values.shape == (2, 25)
    for (row, column), value in np.ndenumerate(values):
        assert_close(value, convolved_erfc(xs[column], ys[row, 0], 1.2), 1e-15)


def test_steps_enclose_the_value():
    mp.dps = 3
    balls = convolved_erfc_ball([k / 4 for k in range(-12, 13)], 0, 1)
    with mp.workdps(40):
        for k, ball in enumerate(balls, -12):
            assert_encloses(ball, mp.erfc(k / 4) ** 2 / 2, 35)


def test_real_arguments_give_a_real_number():
    assert isinstance(convolved_erfc(20, 1, 1), mp.mpf)
    assert isinstance(convolved_erfc(1j, 1, 0), mp.mpc)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ((0, 0, 1j), "lam"),
        ((0, 0, -3j), "lam"),
        ((mp.nan, 0, 1), "x must"),
        ((0, np.inf, 1), "y must"),
        (([1, 2], [1, 2, 3], 1), "x and y"),
    ],
)
def test_outside_the_domain(arguments, named):
    with pytest.raises(ValueError, match=named):
        convolved_erfc(*arguments)
