"""The second opinion on an integral's series: against closed forms, its own jumps, and the solver."""

import pytest
from mpmath import mp

from hyperstokes import contour_integral, saddle_integral
from hyperstokes.kit.integrals import quadrature_of
from hyperstokes.kit.problems import reference_of

from support import assert_close


@pytest.fixture(autouse=True)
def _few_digits():
    mp.dps = 12


def test_it_gives_the_gamma_function_and_its_multipliers():
    other = reference_of(saddle_integral("t - log(t)", "1/t").core)
    assert_close(other.borel_sum(0, mp.log(9)), mp.gamma(9) * mp.exp(9) / 9**8.5 / mp.sqrt(2 * mp.pi), 1e-11)
    assert {int(other.exponents[j].imag): other.multiplier(0, j) for j in (1, 2)} == {6: 1, -6: -1}


def test_it_does_not_offer_a_sum_whose_path_may_diverge():
    other = reference_of(saddle_integral("t - log(t)", "1/t^3").core)
    assert other.covers(0, 1) and not other.covers(0)


def test_its_multiplier_is_the_jump_of_its_own_sums():
    """From an end point to a double pole, and the jump is found without counting any paths."""
    mp.dps = 8
    other, z = reference_of(contour_integral("t", "1/t^2", [1, "inf"]).core), mp.mpf(-2)
    below, above = (other.borel_sum(0, mp.log(z) + 1j * turn) for turn in (-1e-3, 1e-3))
    exponential = mp.exp((other.exponents[1] - other.exponents[0]) * z) * z ** (other.power(1) - other.power(0))
    assert_close(other.multiplier(0, 1) * exponential * other.borel_sum(1, mp.log(z)), below - above, 1e-2)


@pytest.mark.parametrize(
    ("f", "g", "path"),
    [
        ("t^3/3 - e*t", "1", None),  # it has a note on how e was read
        ("t^3/3 - t", "(t - 1)^3", None),
        ("16 t^5 - 20 t^3 + 5 t", "t + 3", None),  # equal exponents
        ("t^2", "1/(t - i)^3", [-1, "inf"]),
        ("cosh(t)", "cosh(t/3)", None),  # saddles a period of f apart, which g tells apart
        ("t - sinh(t)/2", "1", None),
        ("t - sinh(t)", "1", None),
        ("t^2 + t^3", "1", [0, "inf"]),
        ("t^3 - t^4", "1/t^2", None),
        ("t^3 - t^2", "t^(1/4 + i) sqrt(1 + t)", None),
        ("t", "t^(-2/3) (1 + t)^(2/5)", [0, "inf"]),
    ],
)
def test_it_agrees_with_the_solver(f, g, path):
    problem = contour_integral(f, g, path) if path else saddle_integral(f, g)
    other = reference_of(problem.core)
    for k, series in enumerate(problem.series[:4]):
        assert abs(other.exponents[k] - series.exponent) < 1e-11 and abs(other.power(k) - series.power) < 1e-11
        assert abs(other.multiplier(0, k) - problem.stokes_multiplier(0, k)) < 1e-10
    assert_close(other.borel_sum(0, mp.log(5)), problem.series[0].borel_sum(5), 1e-11)


@pytest.mark.parametrize(
    ("f", "g", "path"),
    [
        ("t", "t^(-1/2)/(1 + t)", [0, "inf"]),
        ("-t", "t^(-1/3)", ["-inf", "-1-i", 1, "-1+i", "-inf"]),
        ("t", "sqrt(t^2 - 1)", [-2, "-i", 2, "i", "-1/2"]),
    ],
)
def test_its_quadrature_continues_the_powers(f, g, path):
    mp.dps, problem = 8, contour_integral(f, g, path)
    assert_close(quadrature_of(problem.core, mp.mpf(3)), problem.value(3), 1e-7)
