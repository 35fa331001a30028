"""The two limits on a Stokes line, and the median between them."""

from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes import AccuracyError, RefusalError, contour_integral, linear_ode, nonlinear_ode, polar, saddle_integral
from hyperstokes.numerics.surface import Point

from support import assert_close

SIDES = (1, -1, "median")
BESSEL_RATIO = "u' + u^2 + u/x = 1 + nu^2/x^2"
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
        (lambda: nonlinear_ode("y' + y^2 = x", leading="sqrt(x)"), 8 - 1e-12j),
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
    """Three exponents are in line, so the mean of the two sides is not Bi^2."""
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


def test_the_sides_of_an_integral_are_those_of_its_equation():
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


def test_sheets_with_several_saddles_or_periods_on_the_line():
    growing = saddle_integral("sinh(t) - 2 t", "1").series[1]
    assert_same(abs(growing.solution(2, "median")), -mp.pi * mp.bessely(4, 2))
    beta, a = saddle_integral("-log(t) - sqrt(2) log(1 - t)", "1/(t (1 - t))").series[0], mp.sqrt(2)
    first, second, third = (mp.sqrt(scaled_gamma(z) / scaled_gamma(-z)) for z in (mp.mpc(2j), 2j * a, 2j * (1 + a)))
    assert_same(beta.borel_sum(2j, "median"), first * second / third)


def test_the_median_of_painleve_2_is_the_solution_of_hastings_and_mcleod():
    series = nonlinear_ode("y'' = 2y^3 - x y", leading="sqrt(x/2)").series[0]
    assert_same(series.solution(2, "median"), mp.mpf("0.98339134972780534358"))


def test_the_sectors_of_a_riccati_equation():
    """y is w'/w, with w = Bi - sigma Ai, and its sectors are the terms in powers of sigma."""
    first, single, double = nonlinear_ode("y' + y^2 = x", leading="sqrt(x)").series
    for x in (9, 1e6, polar(2, 0.25)):
        point = x.r * mp.expj(x.theta) if hasattr(x, "r") else x
        for side, share in zip(SIDES, (1j, -1j, 0), strict=True):
            w, slope = (mp.airybi(point, n) + share * mp.airyai(point, n) for n in (0, 1))
            assert_same(first.solution(x, side), slope / w)
    assert_same(single.solution(2, "median"), 1 / (mp.pi * mp.airybi(2) ** 2))
    assert_same(double.solution(2, "median"), mp.airyai(2) / (mp.pi * mp.airybi(2) ** 3))


def test_a_nonlinear_median_on_a_line_that_z_misses_by_rounding():
    turn = mp.expjpi(mp.mpf(-2) / 3)
    series = nonlinear_ode("y' + y^2 = x", leading="-sqrt(x)").series[0]
    assert_same(series.solution(2 * turn, "median"), mp.airybi(2, 1) / mp.airybi(2) / turn)


def test_a_ratio_of_bessel_functions():
    series, nu = nonlinear_ode(BESSEL_RATIO, leading="1", nu="1/3").series[0], mp.one / 3
    w, slope = (mp.besseli(nu, 3, derivative=n) + mp.besseli(-nu, 3, derivative=n) for n in (0, 1))
    assert_same(series.solution(3, "median"), slope / w)


def test_two_rough_runs_that_end_on_the_same_wrong_solution_are_not_believed():
    """I'/I is 4/x here, and a solution with the least part of K is -4/x."""
    core = nonlinear_ode(BESSEL_RATIO, leading="1", nu=4).core
    with ctx.workprec(32):
        ball = core.median(0, Point.principal(acb(1e-4)), arb(0))
    assert not abs(ball - 4e4) > 1


def test_two_exponentials_on_the_line_against_a_linear_equation():
    """u is w'/w, where w is a product of two Airy functions."""
    series = nonlinear_ode("u'' + 3 u u' + u^3 = 4 x u + 2", leading="2 sqrt(x)").series[0]
    assert_same(series.solution(4, "median"), 2 * mp.airybi(4, 1) / mp.airybi(4))


def test_the_median_of_the_papers_equation_is_real_and_satisfies_it_and_the_mean_does_not():
    text = "u'' + (1 + sqrt(2)) u' - (2 + 3 sqrt(2)/2) u u' - (7 sqrt(2)/4) u^2 + sqrt(2) u + 1/z = 0"
    series, root, step = nonlinear_ode(text, leading="-1/(sqrt(2) z)").series[0], mp.sqrt(2), mp.mpf(2) ** -17

    def residual(side):
        values = series.solution([8 - step, 8, 8 + step], side)
        assert (values[1].imag == 0) == (side == "median")
        before, u, after = (value.real for value in values)
        slope, bend = (after - before) / (2 * step), (after - 2 * u + before) / step**2
        return abs(bend + (1 + root) * slope - (2 + 1.5 * root) * u * slope - 1.75 * root * u**2 + root * u + 0.125)

    assert residual("median") < 1e-11 and residual(1) > 1e-8


def test_a_median_that_needs_a_logarithm_is_refused():
    series = nonlinear_ode("y'' + 3 y' + 2 y = y^2 + 1/x", leading="1/(2 x)").series[0]
    with pytest.raises(RefusalError, match=r"sector \(2, 0\), which holds a logarithm"):
        series.borel_sum(6, "median")
