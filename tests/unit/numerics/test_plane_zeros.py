"""Zeros in the plane, polylines and rational fits, against functions whose answers are plain."""

import numpy as np
import pytest
from flint import acb, arb, ctx

from hyperstokes.numerics.plane_zeros import rough_zero, sharp_zero, zero_curves
from hyperstokes.numerics.polylines import Segments
from hyperstokes.numerics.rational_fit import rational_fit
from hyperstokes.numerics.zero_curves import Grid

PLACES = np.linspace(-2, 2, 21)
GRID = PLACES[:, None] + 1j * PLACES + (0.027 + 0.058j)


@pytest.mark.parametrize("multiplicity", [1, 2, 7])
def test_a_zero_of_any_multiplicity_is_sharpened_within_its_error(multiplicity):
    rough = rough_zero(lambda p: (p**3 - 2) ** multiplicity, 1.3 + 0.05j, 0.1)
    zero = sharp_zero(lambda p: (p**3 - 2) ** multiplicity, rough, 0.1, 200)
    with ctx.workprec(400):
        assert zero.contains(acb(arb(2).root(3))) and zero.rad() < 2.0**-195


def test_a_pole_or_a_mere_minimum_is_no_zero():
    assert rough_zero(lambda p: 1 / (p - 1), 1.05, 0.1) is None
    assert rough_zero(lambda p: abs(p - 1) ** 2 + 0.01j, 1.05, 0.1) is None


@pytest.mark.parametrize("power", [1, 2])
def test_a_closed_curve_is_found_once_whether_or_not_the_sign_changes(power):
    def function(p):
        return (abs(p) ** 2 - 1) ** power * np.exp(1j * p)

    ((curve, errors),) = zero_curves(function, GRID, abs(function(GRID)))
    assert (abs(np.abs(curve) - 1) <= errors).all() and curve[0] == curve[-1]
    assert abs(np.diff(curve)).sum() == pytest.approx(2 * np.pi, rel=0.01)


def test_a_valley_that_does_not_reach_zero_is_no_curve():
    def function(p):
        return p.real - p.imag**2 + 1e-3j

    assert not list(zero_curves(function, GRID, abs(function(GRID))))


def test_the_edges_that_a_segment_crosses_hold_the_crossings():
    crossed = list(Grid(None, GRID, None).edges_across(-1 - 1.1j, 0.5 - 1.7j))
    assert len(crossed) == 8 + 3 + 11
    assert all(Segments.of([[GRID[a], GRID[b]]]).distances(at) < 1e-14 for (a, b), at in crossed)


def test_a_rational_fit_of_two_variables_holds_off_the_real_plane_and_refuses_a_kink():
    def functions(points):
        x, y = points.T
        return np.c_[x * y**2, 1 / (3 + x - y), 0 * x]

    points = np.random.default_rng(0).uniform(-1, 1, (72, 2)) + 0j
    values, errors = rational_fit(points, functions(points))(points / 2 + 0.1j)
    assert abs(values - functions(points / 2 + 0.1j)).max() < 1e-13 and errors.max() < 1e-13
    assert rational_fit(points, np.sqrt(points**2)) is None
