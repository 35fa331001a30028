"""Sums of nonlinear equations that no Laplace integral reaches directly, and refusals that come at once."""

import cmath
import logging
import random

import pytest
from mpmath import mp

from hyperstokes import AccuracyError, nonlinear_ode, polar
from hyperstokes.numerics import work

from support import assert_close, log_of

WHITTAKER = "y' + y^2 = 1/4 - k/x + (1/25 - 1/4)/x^2"  # y = W'/W


@pytest.fixture(autouse=True)
def _fifteen_digits():
    mp.dps = 15


def whittaker_sum(thirds, log_z):
    """-2 W'/W on any sheet, by DLMF 13.14.33 and 13.15.23."""
    with mp.workdps(300):
        z, k, m = mp.exp(log_z), mp.mpf(thirds) / 3, mp.mpf(1) / 5

        def w(k):
            return mp.fsum(
                mp.gammaprod([-2 * s], [0.5 - s - k]) * mp.exp(s * log_z) * mp.hyp1f1(0.5 + s - k, 1 + 2 * s, z)
                for s in (m, -m)
            )

        return 2 * (w(k + 1) / w(k) + k) / z - 1


def first_series(thirds):
    return nonlinear_ode(WHITTAKER, leading="-1/2", k=f"{thirds}/3").series[0]


@pytest.mark.parametrize(("thirds", "z"), [(61, -30 - 2j), (25, -12), (-37, -9 + 0.5j)])
def test_a_large_parameter_near_the_stokes_line(thirds, z):
    with mp.workdps(300):
        log_z = mp.log(z)
    assert_close(first_series(thirds).borel_sum(z), whittaker_sum(thirds, log_z), 1e-14)


@pytest.mark.parametrize("seed", range(4))
def test_random_parameters_and_points(seed):
    chance = random.Random(seed)
    thirds, z = 3 * chance.randint(-12, 12) + 1, cmath.rect(10 ** chance.uniform(0, 2.5), chance.uniform(-3.1, 3.1))
    with mp.workdps(300):
        log_z = mp.log(z)
    assert_close(first_series(thirds).borel_sum(z), whittaker_sum(thirds, log_z), 1e-14)


def test_past_a_line_the_series_alone_misses_an_exponential_with_a_large_power():
    """exp(z) is 1e-61 here, but z^41 outweighs it."""
    with mp.workdps(300):
        log_z = log_of(260, 4.14)
    assert_close(first_series(-61).borel_sum(polar(260, 4.14)), whittaker_sum(-61, log_z), 1e-14)


def test_the_route_is_logged(caplog):
    with caplog.at_level(logging.DEBUG, "hyperstokes.kinds.nonlinear"):
        first_series(1).borel_sum([20, 0.5])
    assert "the Laplace integral" in caplog.text and "Taylor steps from |z|" in caplog.text


@pytest.mark.parametrize(
    ("text", "leading", "radius"),
    [("u' = u - u^2 - 1/(z - 10^6)", "1/z", r"2e\+06"), ("u' = u - u^2 - 1e10/z^2", "1e10/z^2", r".*e\+05")],
)
def test_a_sum_far_inside_the_singularities_is_refused_with_that_cause(text, leading, radius):
    with pytest.raises(AccuracyError, match=rf"leads only beyond about \|z\| = {radius}"):
        nonlinear_ode(text, leading=leading).series[0].borel_sum(3 + 1j)


def test_a_huge_power_is_refused_before_the_search_for_logarithms():
    with work.budget(53, times=0.01), pytest.raises(ValueError, match="power of z over 300"):
        nonlinear_ode("y'' + 3 y' + 2 y = y^2 + 10^5/x", leading="10^5/(2x)")


@pytest.mark.parametrize(
    ("text", "leading", "ending"),
    [
        ("y'' = 6 y^2 - x", None, "is x to infinity$"),
        ("x^2 y' = y - x + y^2", "3x", "is x to 0$"),
        ("t y' = y^2 - 1", None, "is t to infinity, and then t to 0$"),
        ("x^2 y' = y^2 - x^6 + x^5 - 1", "x^3", "is x to infinity. A series diverges at 0 too.* in 1/x$"),
    ],
)
def test_a_refusal_names_the_limit_that_it_examined(text, leading, ending):
    with pytest.raises(ValueError, match=ending):
        nonlinear_ode(text, leading=leading)
