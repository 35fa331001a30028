"""Nonlinear equations, against closed forms, linear equations, printed digits and the second opinion."""

import json
import pickle

import pytest
from mpmath import mp

from hyperstokes import linear_ode, nonlinear_ode, polar
from hyperstokes.kit.problems import reference_of
from hyperstokes.paper.applications import ode_expansion
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.tables.frames import as_frame
from hyperstokes.tables.studies import joined
from hyperstokes.workflow.plan import requests_of

from support import CATALOGUE, assert_close, configure

SECTION_6 = "u'' + (1 + sqrt(2)) u' - (2 + 3 sqrt(2)/2) u u' - (7 sqrt(2)/4) u^2 + sqrt(2) u + 1/z = 0"
TWO_RATES = "y'' + (1 + c) y' + c y = y^2 + 1/x"  # with the exponents -1 and -c
RICCATI = "u' = u - u^2 - a/z"
TIGHT = 1e-28


@pytest.fixture(autouse=True)
def _thirty_digits():
    mp.dps = 30


@pytest.fixture(scope="module")
def painleve():
    return nonlinear_ode("y'' = 6 y^2 - x", leading="sqrt(x/6)")


@pytest.fixture(scope="module")
def section6():
    return nonlinear_ode(SECTION_6, leading="-1/(sqrt(2) z)")


def whole(series, z):
    return series.amplitude * mp.exp(series.exponent * z) * z**series.power * series.borel_sum(z)


def test_painleve_one_has_its_closed_form(painleve):
    action = mp.mpf(4) / 5 * mp.root(24, 4)
    assert [series.index for series in painleve.series[:3]] == [(0, 0), (1, 0), (0, 1)]
    assert_close(painleve.series[1].exponent, -action, TIGHT)
    assert_close(painleve.stokes_multiplier(0, (1, 0)), -1j * mp.sqrt(6 / (5 * mp.pi * action)), TIGHT)
    assert_close(painleve.stokes_multiplier(0, (0, 1)), mp.sqrt(6 / (5 * mp.pi * action)), TIGHT)


@pytest.mark.parametrize("alpha", ["1/3", "0.4+0.3i"])
def test_painleve_two_switches_on_an_airy_function(alpha):
    problem = nonlinear_ode("y'' = 2 y^3 + x y + alpha", leading="-alpha/x", alpha=alpha)
    value = -problem.series[0].amplitude
    assert_close(problem.stokes_constant(0, 1), -1j * mp.sinpi(value) / mp.sqrt(mp.pi), TIGHT)


def test_hastings_mcleod_and_a_rational_solution():
    constant = nonlinear_ode("y'' = 2 y^3 - x y", leading="sqrt(x/2)").stokes_constant(0, 1)
    assert_close(constant, -1j / (mp.root(8, 4) * mp.sqrt(mp.pi)), TIGHT)
    rational = nonlinear_ode("y'' = 2 y^3 + x y + 1", leading="-1/x")
    assert rational.stokes_multiplier(0, 1) == 0 and rational.series[0].borel_sum(2) == 1


def test_a_riccati_equation_is_its_linear_equation():
    """u = w'/w, and w is Kummer's U(-a, 0, z)."""
    a, riccati = mp.mpf(1) / 3, nonlinear_ode(RICCATI, leading="a/z", a="1/3")
    linear = linear_ode("w'' - w' + w/(3z) = 0")
    assert_close(riccati.stokes_constant(0, 1), linear.stokes_multiplier(0, 1), TIGHT)
    for z in (mp.mpc(8, 18), mp.mpc(-3, 0.5), mp.mpc(-3, -0.5), mp.mpf(0.25), mp.mpf(500)):
        assert_close(whole(riccati.series[0], z), a * mp.hyperu(1 - a, 1, z) / mp.hyperu(-a, 0, z), TIGHT)


@pytest.mark.parametrize(("modulus", "angle"), [(9, 0), (9, 3.5), (9, 4.4), (2, -4), (0.5, 1)])
def test_a_sum_is_continued_past_its_stokes_line(modulus, angle):
    series = nonlinear_ode("y' = y^2 - x", leading="sqrt(x)").series[0]
    x = mp.exp(mp.mpc(mp.log(modulus), angle) * 2 / 3)
    assert_close(series.borel_sum(polar(modulus, angle)), -mp.airyai(x, 1) / mp.airyai(x) / mp.sqrt(x), TIGHT)


@pytest.mark.parametrize("z", [5 + 1j, 1 + 3j, -9 + 12j, 300])
def test_a_singular_point_of_the_equation_does_not_spoil_the_sum(z):
    """It is the same Riccati equation, about another origin."""
    a, series = mp.mpf(1) / 3, nonlinear_ode("u' = u - u^2 - a/(z + 4)", leading="a/z", a="1/3").series[0]
    assert_close(whole(series, mp.mpc(z)), a * mp.hyperu(1 - a, 1, z + 4) / mp.hyperu(-a, 0, z + 4), TIGHT)


@pytest.mark.parametrize(("a", "z"), [(8, -2), (7, -15), (12, -13 + 1j), (30, -10 + 10j)])
def test_the_solutions_own_poles_far_from_the_origin_do_not_spoil_the_sum(a, z):
    """y = -w'/w for a parabolic cylinder function, whose zeros reach to about z = a."""
    mp.dps = 15
    series = nonlinear_ode("y' = y^2 - x^2 + a", leading="x", a=a).series[0]
    value = series.borel_sum(z)
    mp.dps = 30
    order, argument = -mp.mpf(a) / 2, mp.sqrt(2 * mp.mpc(z))
    assert_close(value, 2 * mp.pcfu(order - 1, argument) / (argument * mp.pcfu(order, argument)) - 1, 1e-14)


def test_a_bessel_ratio_of_high_order_near_its_stokes_line():
    series, z = nonlinear_ode("y' = y^2 - y/x - 1 - 100/x^2", leading="1").series[0], mp.mpc(-12, 1)
    assert_close(series.borel_sum(z), mp.besselk(11, z) / mp.besselk(10, z) - 10 / z, TIGHT)


def test_a_small_variable_is_turned_into_a_large_one():
    """x^2 u' = -(u - u^2 - a x) is the Riccati equation in z = 1/x."""
    small, large = (
        nonlinear_ode("x^2 u' + u = u^2 + x/3", leading="x/3"),
        nonlinear_ode(RICCATI, leading="a/z", a="1/3"),
    )
    assert small.rank == -1 and "irregular point is 0" in small.notes[0]
    assert_close(small.stokes_multiplier(0, 1), large.stokes_multiplier(0, 1), TIGHT)


def test_the_papers_equation_gives_the_papers_numbers(section6):
    for (k, j), ball in zip(((0, 1), (1, 2), (0, 2)), ode_expansion.multipliers(), strict=True):
        assert_close(section6.stokes_constant(k, j), mp.mpc(ball.mid()), 1e-25)
    printed = mp.mpc("-0.008835575253062194710342008651", "-0.008945607882457218431762007868")
    assert abs(whole(section6.series[0], mp.mpc(40, -40)) - printed) < 2e-30


def test_the_sum_on_a_stokes_line_is_the_limit_from_below_and_jumps_by_every_sector(painleve):
    first, z, hair = painleve.series[0], mp.mpf(14), mp.mpc(1, "1e-29")
    on, below, above = (whole(first, point) for point in (z, z / hair, z * hair))
    assert_close(on, below, 1e-27)
    jump = mp.fsum(painleve.stokes_constant(0, n) * whole(painleve.series[n], z * hair) for n in (1, 3))
    # The third sector is exp(-3 A z), or 5e-33.
    assert abs(below - above) > 1e-12 and abs(below - above - jump) < 1e-27


def test_a_multiplier_beside_a_close_line_tends_to_that_behind_the_nearer_exponent():
    """Across the higher-order Stokes line, K02 changes by K01 K12."""
    mp.dps = 12
    on, off = (nonlinear_ode(TWO_RATES, leading="1/(c x)", c=c) for c in ("1.5", "1.5 - 1e-13 i"))
    product = on.stokes_multiplier(0, 1) * on.stokes_multiplier(1, 2)
    assert abs(product) > abs(on.stokes_multiplier(0, 2)) / 100
    assert_close(off.stokes_multiplier(0, 2), on.stokes_multiplier(0, 2) - product, 1e-9)


@pytest.mark.parametrize("z", [12, 9 + 8j, -2 - 11j])
def test_each_level_gains_and_no_estimate_is_too_small(painleve, section6, z):
    for series, point in ((painleve.series[0], z), (section6.series[0], 3 * z)):
        exact, expansions = series.borel_sum(point), [series.expansion(point, level) for level in range(3)]
        errors = [abs(expansion.value - exact) for expansion in expansions]
        assert errors[2] < errors[1] / 1000 < errors[0] / 1e6
        assert all(error < 3 * each._predicted + 1e-29 for error, each in zip(errors, expansions, strict=True))
        assert not any(expansion.halved for expansion in expansions)


@pytest.mark.parametrize(("text", "leading"), [("u'''' + u'' + 3 u^2", "-2/z^2"), ("u'''' + u'' + u^3", "sqrt(2) i/z")])
def test_a_branch_that_alternates_ends_on_half_a_term(text, leading):
    problem = nonlinear_ode(text, leading=leading)
    series = problem.series[0]
    assert "free; it is taken as 0" in problem.notes[0]
    for z in (20 + 7j, 21j, -8 - 9j):
        expansion, exact = series.expansion(z, 1), series.borel_sum(z)
        assert expansion.halved == [(0, 1), (0, 2)]
        assert_close(mp.fsum(expansion.table.term), expansion.value, TIGHT)
        halves = mp.fsum(expansion.table.query("level == 1 and r == truncation - 1").term)
        assert 5 * abs(expansion.value - exact) < min(abs(expansion.value + sign * halves - exact) for sign in (1, -1))
        assert abs(expansion.value - exact) < expansion._predicted


@pytest.mark.parametrize(
    ("text", "leading"),
    [
        ("y'' = y'^2/y - y'/x + (y^2 + 1/5)/x - 1/y", "x^(1/3)"),  # Painleve III, of type D7
        ("w f(w) f' + 4 f^2 + (w - 16/3) f + 76/45 - 2w/3 = 0", None),  # Bjorken flow
        ("C = x + C (2 x C' - C)", "x"),  # a Dyson-Schwinger equation
    ],
)
def test_mpmath_agrees_on_a_stokes_line(text, leading):
    mp.dps = 20
    problem = nonlinear_ode(text, leading=leading)
    other, z = reference_of(problem.core), -25 / mp.mpf(float(problem.series[1].exponent.real))
    assert_close(problem.series[1].power, other.power(1), 1e-19)
    assert_close(problem.stokes_multiplier(0, 1), other.multiplier(0, 1), 1e-19)
    assert_close(problem.series[0].borel_sum(z), other.borel_sum(0, mp.log(z)), 1e-18)


def test_a_sum_between_two_close_lines_is_what_level_two_approaches():
    """The lines are 0.32 apart, and the sum takes a detour. On the wrong side of either it would be far off."""
    mp.dps = 22
    problem, z = nonlinear_ode(TWO_RATES, leading="1/(c x)", c="1.5+0.5i"), mp.mpf(28)
    first = problem.series[0]
    series = problem.series[2]
    jump = abs(problem.stokes_multiplier(0, 2) * mp.exp(series.exponent * z) * z ** (series.power - first.power))
    assert abs(first.borel_sum(z) - first.hyperasymptotic(z, 2)) < jump / 1000
    assert not reference_of(problem.core).covers(0)


def test_an_equation_without_its_variable_takes_it_from_leading():
    blasius = nonlinear_ode("f''' + f f''/2 = 0", leading="f ~ x")
    assert "x^2" in blasius.notes[0] and blasius.series[1].exponent == -0.25
    assert pickle.loads(pickle.dumps(blasius)).series[1].power == -1
    assert "eta^2" in nonlinear_ode("f''' + f f''/2 = 0", leading="eta").notes[0]


def test_a_summary_says_which_series_was_chosen_and_which_z_is_meant():
    assert "starts with -1." in repr(nonlinear_ode("x^2 y' = y - x + y^2"))
    assert "z^(3/2), in terms of the z that was typed" in repr(nonlinear_ode("y' = y^2 - z", leading="sqrt(z)"))


def test_a_slow_multiplier_that_no_level_needs_is_left_out_of_the_summary():
    summary = repr(nonlinear_ode("u''' + u' = 1 - u^2 + 1/x", leading="1"))
    assert "K[0,3]" in summary and "K[1,2]" not in summary and "farther ones" in summary


@pytest.mark.parametrize(
    ("text", "leading", "cause"),
    [
        ("y'' = 6 y^2 - x", None, r'2 such power series.*"0.408248 x\^\(1/2\)"'),
        ("y'' = 6 y^2 - x", "x", "solves nothing"),
        ("y'' = 2 y^3 + x y", "0", "exponentially small"),
        ("y'' + sin(y) = 1/x", None, "transcendental"),
        ("y'' = y^(3/2)/sqrt(x)", None, "fractional power of the unknown"),
        ("x y''^2 = y^3", "144/x^3", "converges"),
        ("epsilon y' = y^2 - x", None, "small parameter"),
        ("y'' + x y' + x y = y^2 + 1", "1/x", "several levels"),
        ("y' = y^2 - x^2 + x", "x", "lower terms"),
        ("f''' + f f''/2 = 0", "x - 1.7208", "such a shift.*leave it out"),
        ("y'' + 2 y' + y = y^2 + 1/x", "1/x", "caustic"),
        ("y'' + y' = y^2", "-1/x", "a logarithm enters"),
        ("y''''' = y^2 + 1/x", None, "order is over 4"),
    ],
)
def test_a_refusal_names_its_cause(text, leading, cause):
    with pytest.raises(ValueError, match=cause):
        nonlinear_ode(text, leading=leading)


def test_resonance_refuses_only_what_needs_the_logarithm():
    problem = nonlinear_ode(TWO_RATES, leading="1/(c x)", c=2)
    series = problem.series[0]
    assert abs(series.hyperasymptotic(20j, 1) - series.borel_sum(20j)) < 1e-12
    with pytest.raises(ValueError, match="logarithm"):
        series.expansion(20j, 2)
    with pytest.raises(ValueError, match="logarithm"):
        problem.stokes_multiplier(0, 2)
    with pytest.raises(ValueError, match="nonlinear_ode"):
        linear_ode("y' = y^2 - x")


def riccati_block(**keys):
    block = {"equation": RICCATI, "leading": "a/z", "parameters": {"a": "1/3"}} | keys
    return json.dumps({"problems": {"mine": block}})


@pytest.mark.parametrize("view", ["borel", "terms", "smoothing"])
def test_the_tables_agree_with_their_second_opinion(view):
    folder = CATALOGUE[f"problem_{view}"].folder
    table = computed(folder, configure(riccati_block(theta=[-0.8, 0, 0.8])).problems["mine"][folder.name])
    verdicts = [row for row in review(folder, table, "") if row["verdict"] != "unchecked"]
    assert {row["verdict"] for row in verdicts} == {"agrees"}
    assert {"multiplier", "borel_sum"} & {row["quantity"] for row in verdicts}
    if view == "smoothing":
        frame = as_frame(table).query("part == 'erfc'")
        assert frame.exact.to_numpy().real == pytest.approx([0, 0.5, 1], abs=0.01)


def test_a_study_follows_the_multiplier_of_a_riccati_equation():
    configuration = configure(riccati_block(), "studies: {mine: {problem: mine, vary: {a: [1/4, 1/2]}}}")
    (request,) = (request for request in requests_of(CATALOGUE, configuration) if request.parts)
    parts = [computed(request.figure.folder, member["resolved"]) for member in configuration.studies["mine"]["members"]]
    rows = as_frame(joined(request.resolved, parts)).query("followed_k == 0 and followed_j == 1")
    expected = [float(2 * mp.pi * abs(mp.rgamma(-a) * mp.rgamma(1 - a)) / a) for a in (0.25, 0.5)]
    assert rows.multiplier.abs().tolist() == pytest.approx(expected, rel=1e-14)


def test_the_map_has_the_stokes_line_of_the_single_exponential():
    """The exponent is -c, and it is switched on where it is negative."""
    block = {"equation": "y' + c y = y^2 + 1/x", "leading": "1/(c x)", "parameters": {"c": "2+i"}}
    block |= {"map": "c", "centre": 2, "radius": 1.5, "cells": 10}
    folder = CATALOGUE["problem_map"].folder
    resolved = configure(json.dumps({"problems": {"mine": block}})).problems["mine"][folder.name]
    line = as_frame(computed(folder, resolved)).query("part == 'stokes_line' and active == 1").point.to_numpy()
    assert abs(line.imag).max() < 1e-6 and line.real.min() < 1 and line.real.max() > 3
