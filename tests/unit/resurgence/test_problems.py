"""Users' equations and integrals, against mpmath's functions, quadrature and stored values."""

import json
from itertools import pairwise, permutations

import numpy as np
import pytest
from flint import arb, ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from mpmath import mp

from hyperstokes import linear_ode, polar, saddle_integral
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.series_sums import SeriesSums

from support import DATA, assert_close

BESSEL = "z^2 w'' + z w' - (z^2 + nu^2) w = 0"
IN_LINE = "z w''' + (2.4 - 3.5z) w'' + (2.5z - 5.6) w' + 1.25 w = 0"  # the exponents are 0, 1 and 2.5
PEARCEY = "-i (t^4/4 + x t^2/2 + y t)"
CASES = json.loads((DATA / "reference_problems.json").read_text())


@pytest.fixture(autouse=True)
def _thirty_digits():
    mp.dps = 30


def nearest(problem, exponent):
    return min(problem.series, key=lambda series: abs(series.exponent - exponent))


def solution(series, z):
    return mp.exp(series.exponent * z) * z**series.power * series.borel_sum(z)


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_stored_values(case):
    problem = linear_ode(case["equation"]) if "equation" in case else saddle_integral(case["f"], case["g"])
    series = [nearest(problem, mp.mpc(*row["exponent"])) for row in case["series"]]
    assert len(series) == len(problem.series)
    found = [(own.coefficients(6)[5], row["T_5"]) for own, row in zip(series, case["series"], strict=True)]
    for row in case["multipliers"]:
        found.append((problem.stokes_multiplier(series[row["from"]].index, series[row["to"]].index), row["value"]))
    for row in case["sums"]:
        found.append((series[row["series"]].borel_sum(mp.mpmathify(row["z"].replace("i", "j"))), row["value"]))
    for value, expected in found:
        assert_close(value, mp.mpc(*expected), 1e-26)


@pytest.mark.parametrize("nu", [0, 2, 0.25, 1.5, 0.75 + 2j, 12.25])
@pytest.mark.parametrize("z", [7, 0.3 - 0.2j, -6 + 1j])
def test_bessel(nu, z):
    problem, z = linear_ode(BESSEL, nu=nu), mp.mpmathify(z)
    assert_close(solution(problem.series[0], z) * mp.sqrt(mp.pi / 2), mp.besselk(nu, z), 1e-28)
    assert_close(problem.stokes_multiplier(0, 1), 2j * mp.cospi(nu), 1e-28)


@pytest.mark.parametrize("digits", [10, 80])
def test_whittaker_to_the_callers_precision(digits):
    problem = linear_ode("W'' + (-1/4 + k/z + (1/4 - m^2)/z^2) W", k="0.3", m="0.45+i")
    mp.dps, z = digits, mp.mpc(2, 5)
    value = problem.series[0].borel_sum(z)
    with mp.extradps(10):
        k, m = mp.mpf("0.3"), mp.mpc("0.45", 1)
        assert_close(value, mp.whitw(k, m, z) * mp.exp(z / 2) / z**k, mp.mpf(10) ** -digits)


@pytest.mark.parametrize(
    "problem",
    [
        linear_ode(BESSEL, nu=0.75 + 2j),
        linear_ode(IN_LINE),
        linear_ode("(z - 1/2) w'' + 2 w' - (z + i) w = 0"),
        saddle_integral("t^4 + t^2 + (1 + 2i) t", "t^5 - 2"),
    ],
    ids=["Bessel", "in line", "singular point", "integral"],
)
@pytest.mark.parametrize("distance", [25, 150])
def test_the_series_for_a_borel_sum_holds_the_laplace_integral_on_each_side_of_every_line(problem, distance):
    core, plane, summed = problem.core, problem.core.family.plane, 0
    for k, j in permutations(range(core.count), 2):
        for beyond in (0, 1e-15, 2 - 2 * np.pi):
            with ctx.workprec(64):
                angle, slack = arb.pi() - plane.singulant(k, j).log.imag + beyond, arb(2) ** -56
                z = Point.polar(arb(distance / plane.clearance[k]), angle.mid())
                ball = SeriesSums(lambda _: core.family).borel_sum(core.family, k, z, slack)
            if ball is not None:
                with ctx.workprec(112):
                    assert ball.rel_accuracy_bits() >= 64 and ball.contains(core.laplace_integral(k, z, slack))
                summed += 1
    assert summed >= 6


def test_a_borel_sum_does_not_stop_in_a_gap_of_the_series():
    """T_1 to T_12 are 0. The rest of the sum is the first-order perturbation, c / (26 z^13)."""
    z, c = mp.mpf(10) ** 8, mp.mpf(10) ** 90
    series = linear_ode("w'' = (1 + c/z^14) w", c=c).series[0]
    assert_close(series.borel_sum(z) - 1, c / (26 * z**13), 1e-7)


def test_airy_and_the_parabolic_cylinder_say_that_the_variable_changed():
    airy, weber, x = linear_ode("w'' = z w"), linear_ode("y'' = (x^2/4 + a) y", a="0.3"), mp.mpc(3, 1)
    assert "z^(3/2)" in repr(airy) and "x^2" in repr(weber)
    assert_close(solution(airy.series[0], x**1.5) / (2 * mp.sqrt(mp.pi)), mp.airyai(x), 1e-28)
    assert_close(solution(weber.series[0], x**2), mp.pcfu(mp.mpf("0.3"), x), 1e-28)


def test_a_forced_equation_with_whole_powers():
    problem, z = linear_ode("w' - w = -1/z"), mp.mpc(-2, 3)
    assert_close(solution(problem.series[0], z), mp.exp(z) * mp.e1(z), 1e-28)
    assert_close(problem.stokes_multiplier(0, 1), -2j * mp.pi, 1e-28)
    assert problem.stokes_multiplier(1, 0) == 0 and problem.series[1].coefficients(3) == [1, 0, 0]


@pytest.mark.parametrize("turns", [1, -1, 3])
def test_polar_continues_across_stokes_lines(turns):
    nu, z = mp.mpf(1) / 4, mp.mpc(9, 3)
    series, point = linear_ode(BESSEL, nu=nu).series[0], polar(abs(z), mp.arg(z) + turns * mp.pi)
    log = mp.log(z) + 1j * mp.pi * turns
    continued = mp.expjpi(-turns * nu) * mp.besselk(nu, z)
    continued -= 1j * mp.pi * mp.sinpi(turns * nu) / mp.sinpi(nu) * mp.besseli(nu, z)
    expected = continued * mp.exp(mp.exp(log) + log / 2) / mp.sqrt(mp.pi / 2)
    assert_close(series.borel_sum(point), expected, 1e-26)
    assert_close(series.hyperasymptotic(point, 2), expected, 1e-18)


def test_the_pearcey_integral_by_quadrature():
    x, y, z = 1, mp.mpc(0.5, 0.25), 6
    problem, heading = saddle_integral(PEARCEY, x=x, y=y), mp.expjpi(mp.mpf(1) / 8)

    def integrand(s):
        t = s * heading
        return mp.exp(1j * z * (t**4 / 4 + x * t**2 / 2 + y * t)) * heading

    whole = mp.quad(integrand, mp.linspace(-4, 4, 17), method="gauss-legendre")
    parts = [series.amplitude * solution(series, mp.mpf(z)) for series in problem.series]
    weights = [(a, b, c) for a in (-1, 0, 1) for b in (-1, 0, 1) for c in (-1, 0, 1)]
    assert sum(abs(mp.fdot(signs, parts) / whole - 1) < 1e-26 for signs in weights) == 1


def test_a_multiplier_changes_across_a_higher_order_line_by_the_product_of_the_others():
    def shape(y):
        a, b, c = (-1j * (t**4 / 4 + t**2 / 2 + y * t) for t in np.roots([1, 0, 1, complex(y)]))
        return abs(mp.im((b - a) * mp.conj(c - a)))

    heading, radii = mp.expj(0.5), mp.linspace(0.2, 1, 41)
    crossing = min(radii, key=lambda r: shape(r * heading) / r)
    assert radii[0] < crossing < radii[-1]
    inner, outer = (saddle_integral(PEARCEY, x=1, y=(crossing + shift) * heading) for shift in (-0.03, 0.03))
    same = [min(outer.series, key=lambda other: abs(other.saddle - series.saddle)) for series in inner.series]

    def whole(problem, k, j):
        """Without the amplitudes, which vary with y."""
        return problem.stokes_multiplier(k.index, j.index) * k.amplitude / j.amplitude

    changed = 0
    for k, m, j in permutations(range(3)):
        a, b, c = (inner.series[index] for index in (k, m, j))
        is_between = abs(c.exponent - a.exponent) > max(abs(b.exponent - a.exponent), abs(c.exponent - b.exponent))
        change = abs(abs(whole(outer, same[k], same[j])) - abs(whole(inner, a, c)))
        assert abs(change - is_between * abs(whole(inner, a, b) * whole(inner, b, c))) < 1e-25
        changed += change > 0.5
    assert changed == 2


small = st.builds(lambda a, b: mp.mpc(a, b) / 4, st.integers(-8, 8), st.integers(-8, 8))


@settings(max_examples=6)
@given(st.lists(small, min_size=3, max_size=3, unique=True), st.lists(small, min_size=3, max_size=3), st.floats(-3, 3))
def test_a_random_equation_is_solved_by_its_sums_and_its_late_terms_see_its_multipliers(roots, lower, angle):
    a, b, c = roots
    assume(min(abs(p - q) for p, q in permutations(roots, 2)) > 0.7)
    values = dict(zip("abcdfg", [-(a + b + c), a * b + b * c + a * c, -a * b * c, *lower], strict=True))
    problem = linear_ode("w''' + (a + d/z) w'' + (b + f/z) w' + (c + g/z^2) w = 0", **values)
    series, z = problem.series[0], 6 * mp.expj(angle + 0.01)
    with mp.workdps(50):
        step = mp.mpf(10) ** -10
        w = list(mp.diffs(lambda t: solution(series, t), z, 3, h=step, addprec=0))
        terms = [w[3], *((values[p] + values[q] / z**n) * w[k] for p, q, n, k in (("a", "d", 1, 2), ("b", "f", 1, 1)))]
        terms.append((values["c"] + values["g"] / z**2) * w[0])
    assert abs(mp.fsum(terms)) <= 1e-8 * mp.fsum(terms, absolute=True)
    r, late = 120, 0
    for other in problem.series[1:]:
        log = 1j * mp.pi - mp.log(mp.chop(other.exponent - series.exponent))
        orders = [r + other.power - series.power - s for s in range(20)]
        inner = mp.fdot(other.coefficients(20), [mp.gamma(order) * mp.exp(order * log) for order in orders])
        late += problem.stokes_multiplier(0, other.index) * inner / (2j * mp.pi)
    assert_close(late, series.coefficients(r + 1)[r], 1e-10)


@pytest.mark.parametrize("z", [9, -9, 6 + 6j])
@pytest.mark.parametrize("k", [0, 2])
def test_each_level_gains_digits_with_three_exponents_in_line(z, k):
    series = linear_ode(IN_LINE).series[k]
    expansions = [series.expansion(z, level) for level in range(5 if k == 0 else 3)]
    errors = [abs(expansion.value - series.borel_sum(z)) for expansion in expansions]
    assert all(later < earlier / 100 for earlier, later in pairwise(errors))
    assert all(error < 10 * each._predicted + 1e-29 for error, each in zip(errors, expansions, strict=True))
    table = expansions[2].table
    assert set(table.level) == {0, 1, 2} and abs(mp.fsum(table.term) - expansions[2].value) < 1e-25


@pytest.mark.parametrize(
    "text",
    [
        r"z^2\frac{d^2w}{dz^2} + z\frac{dw}{dz} = (z^2 + \frac{1}{9}) w",
        "x² y″ + x y′ − (x² + 1/9) y",
        "y''[x] + y'[x]/x == (1 + 1/(9 x^2)) y[x]",
        "(t u')' = (t + 1/(9t)) u",
        "z**2*w^(2) + z*w^(1) - (z**2 + 1/9)*w = 0",
    ],
)
def test_ways_of_typing_one_equation(text):
    assert linear_ode(text).series[0].coefficients(4) == linear_ode(BESSEL, nu="1/3").series[0].coefficients(4)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["w'' = w^2"], "nonlinear"),
        (["w'' + sin(w)"], "nonlinear"),
        (["w'' - 2w' + w"], "caustic"),
        (["z^2 w'' + w"], "regular"),
        (["w'' = (z + 1) w"], "at z = infinity, its rank is 3/2"),
        (["w'' = k w"], "'k' is not known.*k=1"),
        (["w'' = exp(z) w"], "exp of the variable"),
        (["w^(20) = w"], "order is over 8"),
        (["w'' = (z^40 + 1)^40 w"], "limit is 40"),
        (["w'' = 9^9^9^9 w"], "larger than 1e100"),
        (["__import__('os').getcwd()"], "write one linear equation|not known|unexpected"),
        (["t^2 + sqrt(t)", "1"], "f has a power of t that is not whole"),
        (["t^32 + t", "1"], "limit is 30"),
        (["z t^2", "1"], "large parameter"),
    ],
)
def test_refusals_name_the_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        (linear_ode if len(arguments) == 1 else saddle_integral)(*arguments)


def test_a_level_past_the_limit_is_refused():
    with pytest.raises(ValueError, match="from 0 to 6"):
        linear_ode(BESSEL, nu=0).series[0].hyperasymptotic(10, 7)
