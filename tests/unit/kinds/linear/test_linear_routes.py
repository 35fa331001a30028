"""Sums and multipliers of linear equations at high precision, and inside far, near or close singular points."""

import pytest
from mpmath import mp

from hyperstokes import AccuracyError, linear_ode

from support import assert_close

BESSEL = "z^2 w'' + z w' - (z^2 + 1/9) w = 0"


@pytest.fixture(autouse=True)
def _fifteen_digits():
    mp.dps = 15


@pytest.mark.parametrize(("k", "z"), [(0, 5), (1, 3 + 4j), (0, -2 + 0.01j)])
def test_bessels_sum_at_high_precision(k, z):
    mp.dps = 200
    x = mp.mpc(-z if k else z)
    expected = mp.sqrt(2 * x / mp.pi) * mp.exp(x) * mp.besselk(mp.mpf(1) / 3, x)
    assert_close(linear_ode(BESSEL).series[k].borel_sum(z), expected, mp.mpf(10) ** -198)


def test_a_multiplier_that_takes_steps_at_high_precision():
    """The Borel transform is the product of the (omega + lambda)^(-mu - 1), for the exponents 0, 1 and 3."""
    mp.dps = 200
    problem = linear_ode("z (w''' - 4w'' + 3w') = (w'' - 4w' + 3w)/5 + (w'' - 3w')/7 + (w'' - w')/3")
    m0, m1, m2 = (series.power for series in problem.series)
    expected = 2 * mp.pi * 2 ** (-m1 - 1) * 3 ** (m2 - m0) * mp.rgamma(-m0) * mp.rgamma(1 + m2)
    assert_close(abs(problem.stokes_multiplier(0, 2)), abs(expected), mp.mpf(10) ** -198)


@pytest.mark.parametrize(("place", "k", "z"), [(300, 0, 3 + 1j), (40, 1, 3 + 1j), (1, 0, 0.5), (1e-20, 1, 4e-21)])
def test_inside_a_singular_point(place, k, z):
    """The solutions are exp(-x) (1 + 1/x) and exp(x) (1 - 1/x), with x = z - a."""
    series = linear_ode("w'' = (1 + 2/(z - a)^2) w", a=place).series[k]
    assert_close(series.borel_sum(z), 1 + (-1) ** k / (mp.mpc(z) - place), 1e-14)


def test_two_singular_points_that_a_double_cannot_tell_apart():
    series = linear_ode("w'' = (1 + 1/(z - 1)^2 + 1/(z - 1 - 1e-20)^2) w").series[0]
    assert_close(series.borel_sum(0.5), -1, 1e-14)


@pytest.mark.parametrize(
    ("text", "k", "cause"),
    [
        ("w'' = (1 + 1/(z - 10^6)^2) w", 0, r"a singular point at \|z\| = 1e\+06"),
        ("w'' = (1 + 1/(z - 10^4)^2) w", 1, r"a singular point at \|z\| = 1e\+04"),
        ("y' + y = 1/x - 10^7/x^2", 1, r"a zero of its forcing term at \|z\| = 1e\+07"),
    ],
)
def test_a_way_too_long_is_refused_with_its_cause(text, k, cause):
    with pytest.raises(AccuracyError, match=f"{cause}.*shift the variable"):
        linear_ode(text).series[k].borel_sum(3 + 1j)


def test_the_advice_to_shift_the_variable_leads_to_the_sum():
    x = mp.mpc(3 - 10**6, 1)
    expected = mp.sqrt(2 * x / mp.pi) * mp.exp(x) * mp.besselk(mp.sqrt(5) / 2, x)
    assert_close(linear_ode("w'' = (1 + 1/x^2) w").series[0].borel_sum(x), expected, 1e-14)
