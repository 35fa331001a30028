"""An expansion that is far from its sum says so, and one that is near does not."""

import warnings

import pytest
from mpmath import mp

from hyperstokes import contour_integral, linear_ode, nonlinear_ode, polar


def warnings_of(call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return call(), caught


@pytest.mark.parametrize("a", ["0.999999", "0.999", "0.97", "0.8", "0.3"])
def test_towards_a_caustic(a):
    mp.dps = 15
    bessel = contour_integral("i t - i a sin(t)", "1/(2 pi)", ["-pi", "pi"], a=a)
    value, caught = warnings_of(lambda: bessel.hyperasymptotic(20, 0))
    assert len(caught) == (1 if abs(value / mp.besselj(20, 20 * mp.mpf(a)) - 1) > 0.01 else 0)
    assert all("`value`" in str(each.message) and each.filename == __file__ for each in caught)


@pytest.mark.parametrize("z", [0.2, 0.5j, polar(0.3, 2), 3, 40])
@pytest.mark.parametrize("level", [0, 1])
def test_at_a_small_z(z, level):
    mp.dps = 15
    series = linear_ode("x^2 y' + y = x").series[0]
    point = 0.3 * mp.expj(2) if z == polar(0.3, 2) else z
    exact = point * mp.exp(point) * mp.e1(point)
    for call in (lambda: series.hyperasymptotic(z, level), lambda: series.expansion(z, level).value):
        value, caught = warnings_of(call)
        is_far = abs(value / exact - 1) > 0.01
        assert [each.filename for each in caught] == ([__file__] if is_far else [])
    assert ("far from the Borel sum" in repr(series.expansion(z, level))) == is_far


def test_an_array_warns_once():
    series = linear_ode("x^2 y' + y = x").series[0]
    values, (caught,) = warnings_of(lambda: series.hyperasymptotic([0.1, 0.2, 30], 0))
    assert len(values) == 3 and "at 2 of the 3 points: at z = 0.1 " in str(caught.message)


def test_a_nonlinear_series():
    mp.dps = 15
    with pytest.warns(RuntimeWarning, match="far from its sum"):
        nonlinear_ode("y' + y^2 = 1/4 + 30/x^2", leading="1/2").series[0].hyperasymptotic(1, 0)
