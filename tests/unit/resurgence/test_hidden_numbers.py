"""A number that hides below the precision of a family is found, or is within the stated error."""

import pickle

import pytest
from mpmath import mp

from hyperstokes import linear_ode, nonlinear_ode, saddle_integral
from hyperstokes.pipeline.figures.computation import computed

from support import CATALOGUE, assert_close, configure

TINY = mp.mpf("5e-161")  # 1 - cos(1e-80)


@pytest.mark.parametrize(
    ("coefficient", "values", "expected"),
    [
        ("cos(1e-80) - 1", {}, TINY),
        ("a - 1", {"a": "cos(1e-80)"}, TINY),
        ("(1 + a) (1 - a) - 1", {"a": "1e-90"}, mp.mpf("1e-180")),
    ],
)
def test_a_hidden_power(coefficient, values, expected):
    problem = linear_ode(f"w'' + w' + ({coefficient}) w/z = 0", **values)
    for each in (problem, pickle.loads(pickle.dumps(problem))):
        assert_close(each.series[1].power, expected, 1e-14)
    assert_close(abs(problem.stokes_multiplier(1, 0)), 2 * mp.pi * abs(expected), 1e-14)


def test_hidden_terms_of_other_kinds():
    riccati = nonlinear_ode("y' + y^2 = 1 + 2 (1 - cos(1e-80))/x + 1/x^2", leading="1")
    assert_close(riccati.series[0].coefficients(2)[1], TINY, 1e-14)
    airy = saddle_integral("t^3/3 - t", "t - cos(1e-80)")  # g is all but 0 at the saddle 1
    assert airy.series[1].power == -0.5
    assert_close(airy.series[1].amplitude, mp.sqrt(mp.pi) * TINY, 1e-14)


@pytest.mark.parametrize(("coefficient", "is_exact"), [("1 - 1", True), ("sin(1)^2 + cos(1)^2 - 1", False)])
def test_an_error_of_0_means_0(coefficient, is_exact):
    equation = f"w'' + w' + ({coefficient}) w/z + w/z^2 = 0"
    resolved = configure(f"problems:\n  one:\n    equation: {equation}").problems["one"]["problem_borel"]
    columns = computed(CATALOGUE["problem_borel"].folder, resolved).columns
    assert not any(columns["power_re"]) and all((error == 0) == is_exact for error in columns["power_err"])
    assert ("taken for 0" in repr(linear_ode(equation))) != is_exact


@pytest.mark.parametrize("digits", [15, 30])
def test_a_multiplier_whose_series_ends_when_it_is_rounded(digits):
    mp.dps = digits
    bessel = linear_ode("z^2 w'' + z w' - (z^2 + nu^2) w = 0", nu="1/2 + 1e-95")
    assert_close(bessel.stokes_multiplier(1, 0), -2j * mp.pi * mp.mpf("1e-95"), 1e-14)
