"""The two limits on a Stokes line, and the median between them."""

from fractions import Fraction

import numpy as np
import pytest
from mpmath import mp

from hyperstokes import AccuracyError, RefusalError, contour_integral, linear_ode, polar, saddle_integral

from support import assert_close

SIDES = (1, -1, "median")
GAMMA = ("t - log(t)", "1/t")


@pytest.fixture(autouse=True)
def twenty_digits():
    with mp.workdps(20):
        yield


def assert_same(value, expected):
    assert_close(value, expected, 1e-18)


def scaled_gamma(z):
    return mp.gamma(z) * mp.exp(z) * z ** (0.5 - z) / mp.sqrt(2 * mp.pi)


@pytest.mark.parametrize("x", [Fraction(1, 4), 3.0, 40])
def test_the_exponential_integral_on_its_cut(x):
    particular, point = linear_ode("y' + y = 1/x").series[1], mp.mpf(float(x))
    for side, share in [(1, 1), ("+", 1), (None, 1), (np.int64(-1), -1), ("-", -1), ("median", 0)]:
        assert_same(particular.solution(x, side), mp.exp(-point) * (mp.ei(point) + share * 1j * mp.pi))


@pytest.mark.parametrize("side", [0, 2, "mean", 1.5, [1]])
def test_another_side_is_refused(side):
    with pytest.raises(RefusalError, match="side must be"):
        linear_ode("y' + y = 1/x").series[1].solution(2, side)


def test_the_median_of_airys_dominant_series_is_bi_and_polar_continues_it():
    dominant = linear_ode("y'' = x y").series[1]
    for x in (2, polar(2, 0), polar(2, 1), polar(1.5, -3), polar(2, 4 * mp.pi / 3)):
        point = x.r * mp.expj(x.theta) if hasattr(x, "r") else x
        for side, share in zip(SIDES, (-1, 1, 0), strict=True):
            expected = mp.sqrt(mp.pi) * (mp.airybi(point) - share * 1j * mp.airyai(point))
            assert_same(dominant.solution(x, side), expected)


@pytest.mark.parametrize(
    ("make", "z"),
    [
        (lambda: linear_ode("y'' = x y"), 2 - 1e-100j),
        (lambda: linear_ode("y'' = x y"), 2 + 1e-100j),
        (lambda: saddle_integral("t^3/3 - t", "1"), 2 - 1e-100j),
        (lambda: saddle_integral(*GAMMA), 1e-6 + 1j),
    ],
)
def test_off_a_line_the_sides_agree(make, z):
    for series in make().series[:2]:
        for side in (-1, "median"):
            assert_same(series.borel_sum(z, side), series.borel_sum(z))


@pytest.mark.parametrize(
    "make",
    [
        lambda: linear_ode("w'' - (1 + i) w' + w/z^2 = 0"),
        lambda: saddle_integral("(1 + i) (t^3/3 - t)", "1/(t - 3)"),
        lambda: saddle_integral("(1 - i) (t - log(t))", "1/t"),
    ],
)
def test_a_z_that_misses_a_line_by_rounding_is_on_it(make):
    series = make().series[0]
    with mp.workdps(13):
        for z in (2 * np.exp(0.75j * np.pi), 2 * np.exp(-0.25j * np.pi)):
            for side in (1, -1):
                assert_close(series.borel_sum(z, side), series.borel_sum(z * np.exp(-side * 1e-11j)), 1e-9)


def test_the_median_of_a_product_is_the_product_of_the_medians():
    """Three exponents are in line, so the mean of the two sides is not real Bi^2."""
    square, x = linear_ode("y''' = 4 x y' + 2 y").series[2], mp.mpf(1)
    assert_same(square.solution(x, "median"), mp.pi * mp.airybi(x) ** 2)
    assert_same(square.solution(x, -1), mp.pi * (mp.airybi(x) - 1j * mp.airyai(x)) ** 2)


def test_the_cut_from_a_finite_singular_point():
    root = linear_ode("(z - 2) (w' + w) = w/3").series[0]  # exp(-z) (z - 2)^(1/3)
    for side, phase in zip(SIDES, (mp.expjpi(-mp.one / 3), mp.expjpi(mp.one / 3), 0.5), strict=True):
        assert_same(root.solution(1, side), phase / mp.e)
    assert_same(root.solution(polar(1, 2 * mp.pi), -1), -1 / mp.e)


def test_a_cut_on_a_stokes_line():
    particular = linear_ode("y' + y = 1/(x - 2)").series[1]
    assert_same(particular.solution(3, "median"), mp.ei(1) / mp.e)
    assert_same(particular.solution(1, "median"), mp.ei(-1) * mp.e)
    for side in (1, -1):
        assert_close(particular.solution(1, side), particular.solution(1 - side * 1e-12j), 1e-10)


def test_the_median_of_an_integral_with_a_pole_is_its_principal_value():
    end = next(s for s in contour_integral("t", "1/(1 - t)", [0, "inf exp(i/2)"]).series if s.kind == "endpoint")
    assert_same(end.solution(2, "median"), mp.ei(2) * mp.exp(-2))


def test_the_median_of_an_integral_with_saddles_in_line_is_that_of_its_equation():
    """The integral of exp(-z (t^3/3 - t)) is an Airy function of z^(2/3)."""
    dominant = max(saddle_integral("t^3/3 - t", "1").series, key=lambda series: series.exponent.real)
    for side in SIDES:
        assert_same(dominant.borel_sum(2, side), linear_ode("y'' = x y").series[1].borel_sum(2, side))


@pytest.mark.parametrize("z", [3j, -0.25j])
def test_gamma_on_the_imaginary_axis(z):
    """At the smaller z, more sheets count than are listed."""
    series, z = saddle_integral(*GAMMA).series[0], mp.mpc(z)
    right, left = scaled_gamma(z), 1 / scaled_gamma(-z)
    below, above = (right, left) if z.imag > 0 else (left, right)
    for side, expected in zip(SIDES, (below, above, mp.sqrt(right * left)), strict=True):
        assert_same(series.borel_sum(z, side), expected)


def test_sheets_with_a_line_at_arg_0():
    series, z = saddle_integral("i (t - log(t))", "1/t").series[0], polar(1, 0.5)
    assert_same(series.borel_sum(z, 1), scaled_gamma(1j * mp.expj(0.5)))
    assert_same(series.borel_sum(z, -1), 1 / scaled_gamma(-1j * mp.expj(0.5)))
    with pytest.raises(RefusalError, match="not continued off its Stokes line"):
        series.borel_sum(z, "median")
    with pytest.raises(AccuracyError, match="infinitely many sheets"):
        series.borel_sum(0.001, "median")
