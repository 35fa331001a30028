"""What a problem says of its own errors: tiny multipliers, truncations, estimates, and the second opinion."""

import random
import re
from itertools import pairwise

import numpy as np
import pytest
from flint import acb_poly
from mpmath import mp

from hyperstokes import AccuracyError, linear_ode
from hyperstokes.kinds.linear import equation
from hyperstokes.pipeline.config.calls import as_node, settled_view
from hyperstokes.pipeline.figures.catalogue import catalogue
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.pipeline.parameters import problem as problem_keys
from hyperstokes.tables.frames import as_frame

from support import assert_close

WHITTAKER = "W'' + (-1/4 + k/(z + a) + (1/4 - m^2)/(z + a)^2) W = 0"


@pytest.fixture(autouse=True)
def _thirty_digits():
    mp.dps = 30


def table_of(view, **block):
    figure, resolved = settled_view(view, as_node(block), catalogue())
    return figure.folder, computed(figure.folder, resolved)


def verdicts(view, **block):
    return {row["verdict"] for row in review(*table_of(view, **block), "")} - {"unchecked"}


@pytest.mark.parametrize("shift", [100, -70 + 20j])
def test_a_shift_of_the_variable_makes_a_multiplier_tiny_but_not_zero(shift):
    """It is Bessel's equation in z + a, with nu^2 = 5/4."""
    mp.dps = 15
    problem, bessel = linear_ode("w'' = (1 + 1/(z+a)^2) w", a=shift), 2j * mp.cospi(mp.sqrt(5) / 2)
    assert_close(problem.stokes_multiplier(1, 0), bessel * mp.exp(-2 * mp.mpc(shift)), 1e-13)
    assert_close(problem.stokes_multiplier(0, 1), bessel * mp.exp(2 * mp.mpc(shift)), 1e-13)


def test_a_large_power_or_a_small_perturbation_makes_a_multiplier_tiny_but_not_zero():
    mp.dps = 15
    k, m = mp.mpf(-60), mp.mpf(1) / 4
    expected = 2 * mp.pi * mp.rgamma(0.5 + m - k) * mp.rgamma(0.5 - m - k)
    assert_close(abs(linear_ode(WHITTAKER, k=k, m=m, a=0).stokes_multiplier(0, 1)), expected, 1e-13)
    nearly_finite = linear_ode("z^2 w'' + z w' = (z^2 + (3/2 + c)^2) w", c="1e-60")
    assert_close(nearly_finite.stokes_multiplier(0, 1), 2j * mp.pi * mp.mpf("1e-60"), 1e-13)


def test_only_a_multiplier_that_is_zero_exactly_is_called_zero():
    assert "All Stokes multipliers are 0" in repr(linear_ode("z^2 w'' + z w' = (z^2 + 9/4) w"))
    convergent = "w' - w = -1/(z-1) - 1/(z-1)^2"  # the solution is 1/(z-1), whose series converges
    assert "K[0,1] is under" in repr(linear_ode(convergent))
    frame = as_frame(table_of("borel", equation=convergent)[1]).set_index(["k", "j"])
    assert frame.multiplier[0, 1] == 0 < frame.multiplier_err[0, 1] < 1e-40 and frame.multiplier_err[1, 0] == 0


def test_a_multiplier_too_small_to_look_for_is_not_called_zero(monkeypatch):
    monkeypatch.setattr("hyperstokes.resurgence.solver.MOST_HIDDEN_BITS", 20)
    mp.dps = 15
    problem = linear_ode("w'' = (1 + 1/(z+200)^2) w")
    with pytest.raises(AccuracyError, match="could be smaller still"):
        problem.stokes_multiplier(1, 0)
    assert "K[1,0] is under" in repr(problem)


def test_a_finite_singular_point_is_in_the_estimate():
    series = linear_ode("y' - y = -1/(x-5)").series[0]
    assert_close(series.hyperasymptotic(6, 1), 6 * mp.e * mp.e1(1), 1e-28)
    inside = series.expansion(3 + 1j, 1)
    with pytest.warns(RuntimeWarning, match="far from its sum"):
        error = abs(inside.value - (3 + 1j) * mp.exp(-2 + 1j) * mp.e1(-2 + 1j))
    assert error < 3 * inside._predicted
    assert "singular point at |z| = 5" in inside.remark and inside.remark in repr(inside)


def test_truncations_see_the_powers():
    series, z, a = linear_ode("z w'' + (1/3 - z) w' + 9/2 w = 0").series[0], mp.mpf(10), mp.mpf(-4.5)
    errors = [abs(series.hyperasymptotic(z, level) - mp.hyperu(a, mp.mpf(1) / 3, z) * z**a) for level in range(4)]
    assert errors[0] < 1e-12 and errors[2] < 1e-22 and all(b <= a for a, b in pairwise(errors))


@pytest.mark.parametrize("seed", range(12))
def test_errors_are_foreseen_and_a_higher_level_is_no_worse_or_says_why(seed):
    """Whittaker's function with large parameters, and with its singular point moved off 0."""
    chance = random.Random(seed)
    k, m = (mp.mpc(chance.uniform(-7, 7), chance.choice([0, chance.uniform(-2, 2)])) for _ in range(2))
    a, z = chance.choice([0, chance.uniform(1, 6)]), mp.mpc(chance.uniform(5, 14), chance.uniform(-9, 9))
    series = linear_ode(WHITTAKER, k=k, m=m, a=a).series[0]
    with mp.extradps(20):
        exact = mp.whitw(k, m, z + a) * mp.exp((z + a) / 2) / z**k
    expansions = [series.expansion(z, level) for level in range(3)]
    errors = [abs(expansion.value - exact) for expansion in expansions]
    # Beyond level 0 a singular point's part shows, whose power of N the prediction does not know.
    for error, expansion in zip(errors, expansions[:1] if a else expansions, strict=False):
        assert error < 2 * expansion._predicted + 1e-29 * abs(exact)
    assert all(expansion._predicted < 1e4 * error + 1e-27 for error, expansion in zip(errors, expansions, strict=True))
    for (below, error), expansion in zip(pairwise(errors), expansions[1:], strict=True):
        assert error < below or error < 1e-27 * abs(exact) or expansion.remark


def test_the_jump_has_z_on_the_sheet_that_the_docs_say():
    problem, z = linear_ode("w'' + (1 - 2/z) w = 0"), mp.mpc(0, -3)
    k, j = problem.series[1], problem.series[0]
    singulant, power = j.exponent - k.exponent, j.power - k.power
    log_z = mp.log(abs(z)) + 1j * (mp.pi - mp.arg(singulant))
    jump = k.borel_sum(z * mp.expj(1e-20)) - k.borel_sum(z)
    assert_close(jump, -problem.stokes_multiplier(k, j) * mp.exp(singulant * z + power * log_z) * j.borel_sum(z), 1e-15)


def test_the_second_opinion_catches_a_damaged_change_of_variable(monkeypatch):
    airy = {"equation": "w'' = x w", "levels": 0}
    assert verdicts("terms", **airy) == {"agrees"}
    in_euler_form = equation.Equation._in_euler_form

    def damaged(self, parts):
        lowest, *others = in_euler_form(self, parts)
        return [lowest + acb_poly([0.01]), *others]

    monkeypatch.setattr(equation.Equation, "_in_euler_form", damaged)
    problem_keys._problem.cache_clear()
    try:
        assert verdicts("terms", **airy) == {"failed"}
    finally:
        problem_keys._problem.cache_clear()


def test_a_map_has_no_gap_and_names_each_of_its_coincident_lines():
    """The exponents are 0, 1 and c, so every line lies on the real axis."""
    block = {"equation": "w''' - (1+c) w'' + (c + 1/z) w' + w/(3z) = 0", "parameters": {"c": 2}}
    frame = as_frame(table_of("map", **block, map="c", cells=16, centre=0.5, radius=1.5)[1])
    lines = frame[frame.part.str.endswith("line")]
    assert abs(np.imag(lines.point)).max() < 1e-6
    spans = {name: np.clip(np.real(own.point), -1, 2) for name, own in lines.groupby("series")}
    expected = {(-1, 0): ["0,2", "1,2", "1,0,2"], (0, 1): ["2,0", "1,2", "0,2,1"], (1, 2): ["2,0", "2,1", "0,1,2"]}
    assert set(spans) == {name for names in expected.values() for name in names}
    for (low, high), names in expected.items():
        assert all(spans[name].min() < low + 1e-6 and spans[name].max() > high - 1e-6 for name in names)


SPHEROIDAL = "((1 - z^2) w')' + (2 + 144 (1 - z^2) - 1/(1 - z^2)) w = 0"


def test_a_picture_keeps_outside_the_singular_points_or_warns():
    outside, inside = (
        as_frame(table_of("terms", equation=SPHEROIDAL, levels=0, abs_z=size)[1]) for size in ("auto", 0.6)
    )
    assert float(outside.attrs["parameters"]["abs_z"]) > 1 and not outside.attrs["warnings"]
    assert "within a singular point" in inside.attrs["warnings"][0]


def test_the_picture_names_the_levels_whose_errors_do_not_fall():
    table = as_frame(table_of("terms", equation="z w'' + (2 - z) w' - (1 + 10i) w = 0")[1])
    errors = list(table.error.abs().groupby(table.level).last())
    stuck = {str(level + 1) for level, (before, after) in enumerate(pairwise(errors)) if after > before / 2}
    named = re.findall(r"gain at level ([\d, ]+):", " ".join(table.attrs["remarks"]))
    assert stuck and set(", ".join(named).split(", ")) == stuck


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (r"u'' + (\frac{e^2}{r} - 1) u = 0", "e is taken as Euler's number"),
        ("u'' + (2E-6/r^2 - 1) u = 0", "2E-6 is taken as 2 times 10^(-6)"),
        ("u'' + (2e-6/r^2 - e^(i pi/3)) u = 0", ""),
    ],
)
def test_a_reading_that_a_forgotten_value_would_give_is_spelled_out(text, note):
    notes = linear_ode(text).notes
    assert note in notes[0] if note else not notes
