"""Answers in the user's terms: the typed variable, chosen truncations, and what the summary says."""

import pytest
from mpmath import mp

from hyperstokes import RefusalError, contour_integral, linear_ode, nonlinear_ode, polar, saddle_integral

from support import assert_close

BESSEL = "z^2 w'' + z w' - (z^2 + nu^2) w = 0"


@pytest.fixture(autouse=True)
def thirty_digits():
    with mp.workdps(30):
        yield


@pytest.mark.parametrize("x", [2, 0.3, 1 + 2j, -1 - 2j, polar(3, 2.5), polar(2, -4)])
def test_the_solution_of_airys_equation(x):
    point = x.r * mp.expj(x.theta) if hasattr(x, "r") else x
    assert_close(linear_ode("y'' = x y").series[0].solution(x), 2 * mp.sqrt(mp.pi) * mp.airyai(point), 1e-28)


def test_past_a_stokes_line_a_plain_x_gives_the_solution_of_its_own_sector():
    x, turn = mp.mpc(-3, 1), mp.expjpi(mp.mpf(-2) / 3)
    expected = 2 * mp.sqrt(mp.pi) * mp.airyai(x * turn**2) * mp.expjpi(mp.mpf(-1) / 3)
    assert_close(linear_ode("y'' = x y").series[0].solution(x), expected, 1e-28)


def test_solutions_at_0_of_a_nonlinear_equation_and_of_an_integral():
    euler = linear_ode("x^2 y' + y = 3x").series[0]
    for value, x in zip(euler.solution([0.25, 1 + 1j]), map(mp.mpc, [0.25, 1 + 1j]), strict=True):
        assert_close(value, 3 * mp.exp(1 / x) * mp.e1(1 / x), 1e-28)
    riccati = nonlinear_ode("y' + y^2 = x", leading="-sqrt(x)").series[0]
    assert_close(riccati.solution(3), mp.airyai(3, 1) / mp.airyai(3), 1e-28)
    gamma = contour_integral("t - log(t)", "1/t", [0, "inf"]).series[0]
    assert_close(gamma.solution(5), mp.mpf(24) / 5**5, 1e-28)


def test_chosen_truncations_are_taken_as_given():
    series, z = linear_ode(BESSEL, nu="1/3").series[0], mp.mpf(4)
    first, second = series.coefficients(16), linear_ode(BESSEL, nu="1/3").series[1].coefficients(8)
    level_0 = mp.fsum(c / z**r for r, c in enumerate(first))
    assert_close(
        series.expansion(z, 0, truncations=[9]).value, mp.fsum(c / z**r for r, c in enumerate(first[:9])), 1e-28
    )

    def terminant(r):  # the remainder of the sum of Gamma(n - r) / (-2z)^n from n = 16, times (-2)^r
        integral = mp.quad(lambda t: mp.exp(-t) * t ** (15 - r) / (1 + t / (2 * z)), [0, 10, 30, mp.inf])
        return (-2) ** r * integral / (2 * z) ** 16

    level_1 = mp.fsum(c * terminant(r) for r, c in enumerate(second)) / (2 * mp.pi)
    expansion = series.expansion(z, 1, truncations=[16, 8])
    assert expansion.truncations == {(0,): 16, (0, 1): 8} and len(expansion.table) == 24
    assert_close(expansion.value, level_0 + level_1, 1e-27)
    assert series.hyperasymptotic([z], 1, {(0, 1): 8, (0,): 16})[0] == expansion.value


def test_an_expansions_own_truncations_give_it_again():
    series = saddle_integral("t^4/4 - t^2/2 + i t").series[1]
    optimal = series.expansion(9 + 2j, 2)
    assert_close(series.expansion(9 + 2j, 2, optimal.truncations).value, optimal.value, 1e-29)


@pytest.mark.parametrize(
    ("truncations", "cause"),
    [
        ([16], "needs 3 truncations"),
        ([0, 0, 0], "at least one term"),
        ([8, 0, 2], "whose remainder it expands"),
        ([8, 12, 2], "diverges"),
        ([8, 2.5, 1], "whole number"),
        ({0: 5}, "a walk is a tuple"),
        ({(0,): 8, (0, 0): 2}, "not adjacent"),
    ],
)
def test_truncations_that_make_no_expansion(truncations, cause):
    with pytest.raises(RefusalError, match=cause):
        linear_ode(BESSEL, nu="1/3").series[0].expansion(4, 2, truncations)


def test_a_summary_names_its_limit():
    assert "The limit is x to infinity, with eps fixed." in repr(linear_ode("eps^2 y'' = x y", eps="1/10"))
    assert "The limit is x to 0." in linear_ode("x^2 y' + y = x")._repr_markdown_()
    assert "The limit is t to infinity; z stands for t." in repr(nonlinear_ode("y' + y^2 = 1 + 1/t", leading="1"))
    assert "The limit is z to infinity" in repr(saddle_integral("t^3/3 - t"))


def test_a_summary_has_the_stokes_constants():
    airy = saddle_integral("t^3/3 - t")
    assert f"K[0,1] = 1.0i, Stokes constant {int(airy.stokes_constant(0, 1).real):+d}" in repr(airy)
    assert "Stokes constant $" in airy._repr_markdown_() and "Stokes constant" not in repr(linear_ode("w'' = z w"))


def test_a_refusal_names_its_point_and_offers_0():
    """The solution is exp(x^2/2 + x - 1/x)."""
    with pytest.raises(RefusalError, match=r"^at x = infinity, .* The point 0 is irregular too") as refusal:
        linear_ode("y' = (x + a + 1/x^2) y", a=1)
    at_0 = linear_ode(str(refusal.value).rpartition(": ")[2], a=1).series[0]
    assert at_0.exponent == -1 and at_0.coefficients(3) == [1, 1, 1]
    with pytest.raises(RefusalError, match=r"^at x = 0, (?!.*irregular too)"):
        linear_ode("y' = (1/x^3 + 1/x^2) y")


def test_a_refusal_points_a_small_parameter_with_a_value_to_its_own_call():
    with pytest.raises(RefusalError, match=r'at x = infinity.*perturbed_ode\(text, small="epsilon"\)'):
        linear_ode("epsilon^2 y'' = (1 + x^2)^2 y", epsilon="1/10")


@pytest.mark.parametrize("x", [-2, -6 + 0.5j, -6 - 0.5j])
def test_a_solution_starts_as_its_leading_term_was_typed(x):
    """Hastings and McLeod's, in the two conventions."""
    mirrored = nonlinear_ode("y'' = 2 y^3 + x y", leading="sqrt(-x/2)").series[0]
    plain = nonlinear_ode("y'' = 2 y^3 - x y", leading="sqrt(x/2)").series[0]
    with mp.workdps(10):
        assert_close(mirrored.solution(x, "median"), plain.solution(-x, "median"), 1e-9)
