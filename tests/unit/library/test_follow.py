"""`Problem.follow`: series keep their numbers, amplitudes their signs, and logarithms their branches."""

import pickle

import numpy as np
import pytest
from mpmath import mp

from hyperstokes import contour_integral, linear_ode, nonlinear_ode, saddle_integral
from hyperstokes.resurgence.definition import Method
from hyperstokes.resurgence.renumbering import RenumberedMethod


def round_zero(turns, points):
    return [f"exp(2 pi i * {turns} * {n}/{points})" for n in range(1, points + 1)]


def test_series_that_would_swap_keep_their_numbers():
    above = saddle_integral("t^3/3 + x t", x=1 + 0.1j)
    (below,) = above.follow(x=[1 - 0.1j])
    assert abs(saddle_integral("t^3/3 + x t", x=1 - 0.1j).series[0].point - above.series[0].point) > 1
    assert abs(below.series[0].point - above.series[0].point) < 0.11


def test_round_a_turning_point_the_saddle_and_its_amplitude_go_like_roots_of_x():
    problem = saddle_integral("t^3/3 - x t", x=1)
    for n, moved in enumerate(problem.follow(x=round_zero(4, 12)), 1):
        for old, new in zip(problem.series, moved.series, strict=True):
            assert mp.almosteq(new.point, old.point * mp.expjpi(mp.mpf(n) / 3), 1e-13)
            assert mp.almosteq(new.amplitude, old.amplitude * mp.expjpi(-mp.mpf(n) / 6), 1e-13)


def test_a_long_step_close_by_a_turning_point_keeps_to_its_side():
    problem = saddle_integral("t^3/3 - x t", x=1)
    for side in (1, -1):
        (moved,) = problem.follow(x=[-1 + side * 1e-4j])
        assert abs(moved.series[1].point - side * 1j) < 1e-3


def test_an_amplitude_passes_through_zero():
    problem = saddle_integral("t^2/2 - x t", "t", x=1)
    amplitudes = [moved.series[0].amplitude / mp.sqrt(2 * mp.pi) for moved in problem.follow(x=[0.3, 1e-3, -1])]
    assert np.allclose(np.array(amplitudes, dtype=complex), [0.3, 1e-3, -1])


def test_saddles_keep_their_numbers_where_their_exponents_pass_through_each_other():
    problem = saddle_integral("t^4/4 - t^2/2 + x t", x=0.1)
    for moved in problem.follow(x=[0, -0.1]):
        assert all(abs(new.point - old.point) < 0.25 for old, new in zip(problem.series, moved.series, strict=True))


def test_a_logarithm_keeps_its_branch():
    problem = saddle_integral("t - a log(t)", "1/t", a=1)
    *_, moved = problem.follow(a=round_zero(1, 4))
    assert mp.almosteq(moved.series[0].exponent, -1 + 2j * mp.pi, 1e-13)


def test_the_contributions_of_a_followed_integral_sum_to_it():
    problem = contour_integral("-i (t^3/3 + x t)", "1", ["inf exp(5 pi i/6)", "inf exp(pi i/6)"], x=1)
    first, _ = problem.follow(x=["i", "-1"])
    for moved in first.follow(x=["-1", "-i", "1"]):
        terms = (weight * moved.series[k].solution(1) for k, weight in moved.contributions(1).items())
        exact = 2 * mp.pi * mp.airyai({"-1": -1, "-i": -1j, "1": 1}[moved.parameters["x"]])
        assert mp.almosteq(mp.fsum(terms), exact, 1e-13) and mp.almosteq(moved.value(1), exact, 1e-13)


def test_a_followed_equation_is_the_plain_one_in_another_order():
    text = "w''' + (1 + a) w'' + (a + 1/z) w' + w/(3z) = 0"
    moved = pickle.loads(pickle.dumps(linear_ode(text, a="2+i").follow(a=["-2+i"])[0]))
    plain, own = linear_ode(text, a="-2+i"), [2, 0, 1]
    assert [series.exponent for series in moved.series] == [plain.series[k].exponent for k in own]
    assert mp.almosteq(moved.stokes_multiplier(0, 2), plain.stokes_multiplier(2, 1), 1e-14)
    for k, series in enumerate(moved.series):
        assert mp.almosteq(series.borel_sum(1 + 2j), plain.series[own[k]].borel_sum(1 + 2j), 1e-14)
    assert mp.almosteq(moved.series[0].hyperasymptotic(9, 2), plain.series[2].hyperasymptotic(9, 2), 1e-14)


def test_the_sectors_of_a_nonlinear_equation_keep_their_indices():
    problem = nonlinear_ode("u'' - a^2 u + u^2 + 1/z = 0", leading="1/(a^2 z)", a=1)
    *_, moved = problem.follow(a=["i", "-1"])
    for old, new in zip(problem.series, moved.series, strict=True):
        assert new.index == old.index and new.exponent == -old.exponent
    assert mp.almosteq(moved.stokes_multiplier(0, 1), problem.stokes_multiplier(0, 2), 1e-13)
    assert mp.almosteq(moved.series[1].borel_sum(20 + 9j), problem.series[2].borel_sum(20 + 9j), 1e-13)


@pytest.mark.parametrize(
    ("paths", "message"),
    [
        ({"x": [-1]}, "meet at x = 0, a turning point"),
        ({"x": 2}, "must be a list"),
        ({"w": [2]}, "which are x, y"),
        ({"x": [1, 2], "y": [1]}, "as many values"),
    ],
)
def test_refusals(paths, message):
    with pytest.raises(ValueError, match=message):
        saddle_integral("t^3/3 - x t", "y", x=1, y=1).follow(**paths)


def test_every_call_of_a_method_is_renumbered():
    """One that fell through to the default would be refused, though the plain problem has it."""
    assert {name for name in vars(Method) if not name.startswith("_")} <= vars(RenumberedMethod).keys()
