"""Whole integrals, against closed forms and direct quadrature."""

import json
import pickle

import pytest
from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes import AccuracyError, contour_integral, linear_ode, polar, saddle_integral
from hyperstokes.kinds.integral import deformation
from hyperstokes.kinds.integral.whole import whole_of
from hyperstokes.numerics import work
from hyperstokes.numerics.surface import Point
from hyperstokes.pipeline.figures.computation import computed

from support import CATALOGUE, DATA, assert_close, compute, resolved

HANKEL = ["-inf", "-1-i", "1-i", "1+i", "-1+i", "-inf"]
LINE = ["-inf", "inf"]
CIRCLE = ["1", "i", "-1", "-i", "1"]
LENS = "-i ((t - 1/4)^2/2 + 2/(1 + t^2))"


def third():
    return mp.mpf(1) / 3


def stirling(z):
    return mp.gamma(z) / z**z


# f, g, the path, the closed form, and values of z: most of the imaginary ones are on a Stokes line or a valley's edge.
CLOSED_FORMS = {
    "Airy": (
        "t^3/3 - t",
        "1",
        ["inf exp(-2i pi/3)", "inf exp(2i pi/3)"],
        lambda z: 2j * mp.pi * mp.airyai(z ** (2 * third())) / z ** third(),
        [5, 3 + 4j, -5j, 0.01],
    ),
    "oscillatory Airy": (
        "-i (t^3/3 + t)",
        "1",
        LINE,
        lambda z: 2 * mp.pi * mp.airyai(z ** (2 * third())) / z ** third(),
        [5, 10**6],
    ),
    "gamma": ("t - log(t)", "1/t", [0, "inf"], stirling, [7, 7 + 3j, -5j, 0.01, 10**12]),
    "gamma in exp": ("e^t - t", "1", LINE, stirling, [7 - 3j]),
    "gamma that only g saves": ("t - log(t)", "1", [0, "inf exp(-i pi/3)"], stirling, [-0.3 + 5j]),
    "reciprocal gamma": ("log(t) - t", "1", HANKEL, lambda z: 2j * mp.pi / stirling(z) / z, [7, 5j]),
    "beta": ("-log(t) - sqrt(2) log(1-t)", "1/(t (1-t))", [0, 1], lambda z: mp.beta(z, mp.sqrt(2) * z), [7, 3 + 4j]),
    "upper gamma": ("t - log(t)", "1/t", ["1/2", "inf"], lambda z: mp.gammainc(z, z / 2) / z**z, [7, -4j]),
    "lower gamma": ("t - log(t)", "1/t", [0, 2], lambda z: mp.gammainc(z, 0, 2 * z) / z**z, [7, 3 + 4j]),
    "K": ("cosh(t)", "cosh(t/3)", LINE, lambda z: 2 * mp.besselk(third(), z), [7, 4j]),
    "K between two poles of f": ("t + 1/t", "1", [0, "inf"], lambda z: 2 * mp.besselk(1, 2 * z), [7, -4j]),
    "J over a period": ("-i cos(t)", "1", ["-pi", "pi"], lambda z: 2 * mp.pi * mp.besselj(0, z), [7, -7, 4j]),
    "J on a circle": ("(1/t - t)/2", "1/t^3", CIRCLE, lambda z: 2j * mp.pi * mp.besselj(2, z), [7, 4j]),
    "Debye": (
        "t - sinh(t)/2",
        "1",
        ["inf - i pi", "-i pi", "i pi", "inf + i pi"],
        lambda z: 2j * mp.pi * mp.besselj(z, z / 2),
        [7, 4j],
    ),
    "Hankel": ("t - 2 sinh(t)", "1", ["-inf", 0, "i pi", "inf"], lambda z: 1j * mp.pi * mp.hankel1(z, 2 * z), [7.5]),
    "Anger": ("i (t - 2 sin(t))", "1", ["-pi", "pi"], lambda z: 2 * mp.pi * mp.angerj(z, 2 * z), [7.25, 4j]),
    "E1": ("t", "1/t", [1, "inf"], mp.e1, [7, 4j]),
    "E3 over its pole": (
        "t",
        "1/t^3",
        [1, "1+i", "-inf"],
        lambda z: mp.expint(3, z) + 1j * mp.pi * z**2,
        [-7, -3 + 4j],
    ),
    "erfc": ("t^2", "1", [-1, "inf"], lambda z: mp.sqrt(mp.pi / z) / 2 * mp.erfc(-mp.sqrt(z)), [7, 4j, -4j]),
    "a saddle without a series": ("t^2", "t", [-1, 2], lambda z: (mp.exp(-z) - mp.exp(-4 * z)) / (2 * z), [-7]),
    "a row of poles": ("-i t", "1/cosh(t)", LINE, lambda z: mp.pi / mp.cosh(mp.pi * z / 2), [7, -4 + 0.5j]),
    "double poles": ("-i t", "1/(1+t^2)^2", LINE, lambda z: mp.pi / 2 * (1 + abs(z)) * mp.exp(-abs(z)), [7, -7]),
    "equal exponents": (
        "t^4/4 - t^2/2",
        "1",
        LINE,
        lambda z: mp.pi / 2 * mp.exp(z / 8) * (mp.besseli(-0.25, z / 8) + mp.besseli(0.25, z / 8)),
        [7, 4j],
    ),
    "logarithms at both ends": (
        "log(1 + t^2)",
        "1",
        LINE,
        lambda z: mp.sqrt(mp.pi) * mp.gamma(z - 0.5) / mp.gamma(z),
        [3 + 4j],
    ),
    "an end point at infinity": ("1/(1+t)", "1/(1+t)^2", [0, "inf"], lambda z: (1 - mp.exp(-z)) / z, [-3 + 4j]),
    "a ray along the periods": ("t", "sin(t)", [0, "inf"], lambda z: 1 / (1 + z * z), [3, 2.5j]),
    "Hankel's rays as books print them": (
        "-sinh(t)",
        "exp(-t/2)",
        ["-inf", "inf + pi i"],
        lambda z: 1j * mp.pi * mp.hankel1(0.5, z),
        [3],
    ),
    "a tangent": ("tan(t)", "1", [0, "pi/2"], lambda z: mp.ci(z) * mp.sin(z) + (mp.pi / 2 - mp.si(z)) * mp.cos(z), [3]),
    "a square of a sine": (
        "sin(t)^2",
        "1",
        ["-pi/2", "pi/2"],
        lambda z: mp.pi * mp.exp(-z / 2) * mp.besseli(0, z / 2),
        [4j],
    ),
    "an arctangent": ("atan(t)", "1/(1+t^2)", [0, "inf"], lambda z: (1 - mp.exp(-z * mp.pi / 2)) / z, [3, -2 + 1j]),
    "an arctangent from infinity": ("atan(t)", "1/(1+t^2)", LINE, lambda z: 2 * mp.sinh(z * mp.pi / 2) / z, [2 + 1j]),
    "a pole where logarithms cancel": (
        "atan(t)",
        "1",
        [0, 1],
        lambda z: mp.quad(lambda t: mp.exp(-z * mp.atan(t)), [0, 1]),
        [3, -2 + 1j],
    ),
    "three logarithms that cancel, on their cuts": (
        "log(1+t) - log(t)/2 - log(t+3)/2",
        "1",
        [-2.5, -2],
        lambda z: mp.quad(lambda t: mp.exp(-z * (mp.log(1 + t) - mp.log(t) / 2 - mp.log(t + 3) / 2)), [-2.5, -2]),
        [2 + 1j],
    ),
    "a logarithm of an exponential": (
        "log(1 + e^(-t))",
        "e^(-t)",
        [0, "inf"],
        lambda z: (1 - 2 ** (1 - z)) / (z - 1),
        [3],
    ),
    "an end beside a pole at 0": (
        "t",
        "1/t",
        ["1+3i", "1e-20 (1+i)"],
        lambda z: mp.e1(z * (1 + 3j)) - mp.e1(z * (1 + 1j) * mp.mpf("1e-20")),
        [2],
    ),
    "a ray that comes in among the poles": (
        "t",
        "1/(t - 5i)",
        ["1000 + i", "-inf"],
        lambda z: mp.exp(-5j * z) * mp.e1(z * (1000 - 4j)),
        [-0.0078125],
    ),
    "many periods": ("-i cos(t)", "1", [1, "1 + 20 pi"], lambda z: 20 * mp.pi * mp.besselj(0, z), [2]),
    "a far end point": ("cosh(t)", "1", [-30, 30], lambda z: 2 * mp.besselk(0, z), [3]),
}


def parts_of(problem, z):
    parts = {}
    for k, weight in problem.contributions(z).items():
        series = problem.series[k]
        assert isinstance(weight, int) and weight
        leading = series.amplitude * mp.exp(series.exponent * z) * mp.power(z, series.power)
        parts[k] = weight * leading * series.borel_sum(z)
    return parts


def summed(problem, z):
    return sum(parts_of(problem, z).values())


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name):
    f, g, path, exact, zs = CLOSED_FORMS[name]
    problem = contour_integral(f, g, path)
    for z in zs:
        with mp.workdps(50):
            expected = exact(mp.mpmathify(z))
        mp.dps = 25
        assert_close(problem.value(z), expected, 1e-24)
        assert_close(summed(problem, z), expected, 1e-23 * max(1, abs(z)))


@pytest.mark.parametrize("case", json.loads((DATA / "reference_contours.json").read_text()))
def test_reference_values(case):
    mp.dps = 32
    problem = contour_integral(case["f"], case["g"], case["path"])
    assert_close(problem.value(mp.mpmathify(case["z"].replace("i", "j"))), mp.mpc(*case["value"]), 1e-28)


def test_a_weight_changes_across_a_stokes_line_and_the_value_does_not():
    """erfc's saddle is switched on where Im(z a^2) = 0, for the end point a."""
    mp.dps = 40
    problem, line = contour_integral("t^2", "1", ["i", "inf"]), mp.mpf(3)
    (saddle,) = (series.number for series in problem.series if series.kind == "saddle")
    zs = [line * mp.expj(angle) for angle in (-1e-3, -mp.mpf("1e-30"), 0, mp.mpf("1e-30"), 1e-3)]
    assert [problem.contributions(z).get(saddle, 0) for z in zs] == [0, 0, 0, 1, 1]
    for z in zs:
        assert_close(problem.value(z), mp.sqrt(mp.pi / z) / 2 * mp.erfc(1j * mp.sqrt(z)), 1e-38)
        assert_close(summed(problem, z), problem.value(z), 1e-37)


@pytest.mark.parametrize("side", [-1, 1])
def test_weights_and_sums_agree_on_a_line_that_z_misses_by_its_rounding(side):
    mp.dps = 30
    problem = contour_integral("t^2", "1", ["i exp(-0.2i)", "inf"])
    z = 3 * mp.expj(mp.mpf("0.4") + side * mp.eps)
    assert len(problem.contributions(z)) == 1
    assert_close(summed(problem, z), problem.value(z), 1e-28)


def test_a_wrong_weight_is_caught(monkeypatch):
    """Even one of a saddle that is exponentially small at the z asked for."""
    crossings = deformation.Deformation._crossings

    def without_the_least(self, strand, factor, depth):
        found = crossings(self, strand, factor, depth)
        del found[max(found, key=lambda lift: float(self.landscape.height_of(lift).real))]
        return found

    monkeypatch.setattr(deformation.Deformation, "_crossings", without_the_least)
    with pytest.raises(AccuracyError, match="do not add up to the path"):
        contour_integral("-i (t^4 + t^2/2 + t)", "1", LINE).value(1000)


def test_the_gamma_function_gives_figure_8():
    table = compute("gamma_level0", theta=["0.8", "pi/2 - 0.2", "pi/2", "2.4", "3"])
    mp.dps, count = 50, table.parameters["N"]
    series = saddle_integral("t - log(t)", "1/t").series[0]
    terms = series.coefficients(count)
    for theta, stored in zip(table.columns["theta"], table.values("gamma"), strict=True):
        z = 10 * mp.expj(theta)
        remainder = series.borel_sum(polar(10, theta)) - sum(term / z**r for r, term in enumerate(terms))
        assert_close(remainder * mp.exp(-2j * mp.pi * z), stored, 1e-13)


def test_the_telegraph_integral_gives_its_table():
    name = "steepest_descent"
    table = computed(CATALOGUE[name].folder, resolved(name) | {"figure": "telegraph_integrals"})
    mp.dps, square = 20, ["1/5", "i/5", "-1/5", "-i/5", "1/5"]
    rows = list(zip(*map(table.values, ("x", "I_plus", "I_minus", "bessel_series")), strict=True))
    assert len(rows) >= 2
    for x, plus, minus, both in rows:
        z = mp.sqrt(5 * mp.mpc(x))
        problem = contour_integral("-t - 1/t", "1/(2 pi i t (1 + beta t))", square, beta=z / 5)
        parts = {
            (problem.series[k].kind, round(float(problem.series[k].point.real))): part
            for k, part in parts_of(problem, z).items()
        }
        assert_close(parts.pop(("saddle", 1)), plus, 1e-14)
        assert_close(parts.pop(("saddle", -1)), minus, 1e-14)
        assert_close(problem.value(z) - sum(parts.values()), both, 1e-14)


def test_multipliers():
    mp.dps = 25
    gamma = saddle_integral("t - log(t)", "1/t")
    assert {round(float(gamma.series[j].exponent.imag)): gamma.stokes_multiplier(0, j) for j in (1, 2)} == {
        6: 1,
        -6: -1,
    }
    assert_close(contour_integral("t", "1/t", [1, "inf"]).stokes_multiplier(0, 1), -2j * mp.pi, 1e-24)
    bessel, equation = saddle_integral("cosh(t)"), linear_ode("z w'' + w' - z w = 0")
    for k in (0, 1):
        assert_close(bessel.stokes_multiplier(k, 1 - k), equation.stokes_multiplier(k, 1 - k), 1e-24)
        assert_close(bessel.series[k].coefficients(40)[39], equation.series[k].coefficients(40)[39], 1e-24)


def test_a_path_leaves_the_series_of_polynomials_as_they_are():
    mp.dps = 25
    f, g = "-i (t^4/4 + t^2/2 + (1+i) t)", "t^2 + 3"
    plain, whole = saddle_integral(f, g), contour_integral(f, g, LINE)
    for k, (one, other) in enumerate(zip(plain.series, whole.series, strict=True)):
        for name in ("exponent", "power", "amplitude", "point"):
            assert_close(getattr(other, name), getattr(one, name), 1e-24)
        assert_close(other.coefficients(30)[29], one.coefficients(30)[29], 1e-24)
        for j in range(3):
            assert abs(whole.stokes_multiplier(k, j) - plain.stokes_multiplier(k, j)) < 1e-23


@pytest.mark.parametrize(
    ("f", "g", "path", "z", "errors"),
    [
        ("t - log(t)", "1/t", [0, "inf"], 1 + 0.5j, (1e-3, 1e-7, 1e-10)),
        (LENS, "1", LINE, 20, (1e-2, 1e-5, 1e-8)),
        ("t", "1/t^2", [1, "inf"], 10 + 1j, (1e-2, 1e-18)),
        ("t^2", "1", ["-1+0.5i", "inf"], 9, (1e-8, 1e-18)),
    ],
)
def test_each_level_gains(f, g, path, z, errors):
    mp.dps = 20
    problem = contour_integral(f, g, path)
    found = [abs(problem.hyperasymptotic(z, level) / problem.value(z) - 1) for level in range(len(errors))]
    assert all(error < allowed for error, allowed in zip(found, errors, strict=True)), found
    assert found[0] > 100 * found[1]


def test_where_contributions_have_no_sum_of_their_own():
    mp.dps = 20
    problem = contour_integral("t - log(t)", "1/t^2", ["1/2", 2])
    assert_close(problem.value(1), mp.e1(0.5) - mp.e1(2), 1e-19)
    sech = contour_integral("-i t", "1/cosh(t)", LINE)
    assert_close(sech.value(0.5j), mp.pi * mp.sqrt(2), 1e-19)
    with pytest.raises(ValueError, match="may be infinitely many"):
        sech.contributions(0.5j)


def test_a_start_on_a_cut_and_a_point_at_infinity_are_in_the_summary():
    assert "argument +pi" in repr(contour_integral("log(t) - t", "1", ["-inf", -1, *HANKEL[1:]]))
    assert "argument +pi" not in repr(contour_integral("log(t) - t", "1", HANKEL))
    assert r"endpoint $\infty$" in contour_integral("tanh(t)", "1/cosh(t)^2", LINE)._repr_markdown_()


def test_a_sum_is_continued_from_a_path_that_circles_for_ever():
    mp.dps = 20
    series, z = contour_integral("i t", "1/(exp(t) + 2)", [0, "-i inf"]).series[0], 3 * mp.expj(1)
    period = mp.quad(lambda s: -1j * mp.exp(-z * s) / (mp.expj(-s) + 2), mp.linspace(0, 2 * mp.pi, 5))
    assert_close(series.borel_sum(polar(3, 1)) * series.amplitude / z, period / (1 - mp.exp(-2 * mp.pi * z)), 1e-18)


@pytest.mark.filterwarnings("error")
def test_a_sum_is_continued_by_less_than_doubles_can_tell():
    mp.dps, series = 15, saddle_integral("t - log(t)", "1/t").series[0]
    assert_close(series.borel_sum(polar(3, 1e-15)), stirling(mp.mpf(3)) * mp.exp(3) * mp.sqrt(1.5 / mp.pi), 1e-14)


def test_a_closed_path_round_nothing_gives_exactly_zero():
    problem = contour_integral("t^3 - t", "1/(t - 3)", CIRCLE)
    assert problem.value(2) == 0 and problem.contributions(2) == {}


def test_parameters_in_a_path_arrays_and_pickling():
    mp.dps = 20
    problem = pickle.loads(pickle.dumps(contour_integral("t", "1/t", ["a", float("inf")], a="1/3")))
    for z, value in zip((1, 2j), problem.value([1, 2j]), strict=True):
        assert_close(value, mp.e1(z * third()), 1e-19)
    assert_close(contour_integral("t", "1/t", [0.1, "oo"]).value(3), mp.e1(3 * mp.mpf(0.1)), 1e-19)
    bromwich = contour_integral("-t", "1/t^2", ["1 - i inf", "1 + i inf"])
    assert_close(bromwich.value(3), 6j * mp.pi, 1e-19)
    assert bromwich.value(-3) == 0


@pytest.mark.parametrize(
    ("f", "g", "path", "cause"),
    [
        ("t^2", "1/(t - 1/3)", LINE, "through the singular point t = 0.333"),
        ("t + 1/t", "1", [-2, 2], "through the singular point t = 0"),
        ("t - log(t)", "1", [-1, 0, 2], "through the singular point t = 0"),
        ("cos(t)", "1/cos(t/2)", [7, 12], "through the singular point t = 9.42"),
        ("t", "1/sin(t)", [7, 12], "through the singular point t = 9.42"),
        ("t", "1/t", ["1+3i", "-1-3i"], "through the singular point t = 0"),
        ("t", "1/sin(t)", ["0.1+0.7i", "-0.3-2.1i"], "through the singular point t = 0"),
        ("t - log(t)", "1", ["1+3i", "inf (-1-3i)"], "through the singular point t = 0"),
        ("-i cos(t)", "1", [-mp.pi, mp.pi], 'rounded multiple of pi .* give "-pi" as text'),
        ("cosh(t)", "cosh(0.37 t)", LINE, "denominator may be 40 at most.* can go into f"),
        ("cosh(t)", "cosh(0.3333 t)", LINE, "meant to be 1/3"),
        ("cosh(t)", "cosh(t/39)", LINE, "can go into f"),
        ("log(1 + e^t) - t", "1", [0, 1], "take the largest exponential out"),
        ("t", "t^(1/3)", [-1, 1], "through the singular point t = 0"),
        ("t", "t^(-4/3)", [0, 1], "diverges for every z: g dt grows too fast"),
        ("t", "1 + sqrt(t)", [0, 1], "a sum of terms whose fractional powers differ"),
        ("t", "sqrt(sqrt(t))", [0, 1], "not whole inside a fractional power"),
        ("-t", "t^(1/3)", ["inf e^(-i pi)", -1, *HANKEL[1:]], "or a power's"),
        ("log(t) - t", "1", ["inf e^(-i pi)", -1, *HANKEL[1:]], "starts on a logarithm's cut"),
        ("t", "1/t", [0, 1], "diverges for every z"),
        ("t/(1 + t^2)", "1", LINE, "diverges for every z"),
        ("t^2 + exp(t)", "1", LINE, "f has t beside an exponential"),
        ("exp(t^2)", "1", LINE, "more than a t"),
        ("exp(t) + sin(t)", "1", LINE, "not a simple fraction"),
        ("t^(1/3)", "1", [1, 2], "f has a power of t that is not whole"),
        ("t", "log(t)", [1, 2], "g has a logarithm"),
        ("t log(t)", "1", [1, 2], "f has a logarithm that is multiplied"),
        ("3", "t", [1, 2], "f does not depend on t"),
        ("t", "0", [1, 2], "g must not be zero"),
        ("t", "1", [1], "from 2 to 200 points"),
        ("t", "1", [1, 1], "single point"),
        ("t", "1", [1, "inf", 2], "only the first and the last"),
        ("t", "1", [1, "inf^2"], "a direction times inf"),
        ("t", "1", [1, "2 +"], "the path's point"),
    ],
)
def test_refusals(f, g, path, cause):
    with pytest.raises(ValueError, match=cause):
        contour_integral(f, g, path)


@pytest.mark.parametrize(
    ("f", "g", "path", "z"),
    [
        ("t^2", "1", LINE, -1 + 5j),
        ("-i t^2", "1", LINE, 5 - 1e-9j),
        ("t - log(t)", "1/t^3", [0, "inf"], 1.5),
        ("t - log(t)", "1/t^3", [0, "inf"], 2),
        ("t + 1/t", "1", [0, -2], 3),
        ("cosh(t)", "1", [1, "inf exp(0.1i)"], 3),
        ("sin(t)", "1", [1, "inf"], 3),
    ],
)
def test_a_divergent_integral_is_refused(f, g, path, z):
    problem = contour_integral(f, g, path)
    for call in (problem.value, problem.contributions):
        with pytest.raises(ValueError, match="diverges at z"):
            call(z)


@pytest.mark.parametrize(
    ("f", "g", "path", "z", "cause"),
    [
        ("t^2", "t", [-1, 1], 2, "as by a symmetry"),
        ("t^4 - t^2", "t^3", [-2, 2], 1000, "as by a symmetry"),
        ("-i t", "1", ["-pi", "pi"], 3, "exactly 0 at this z, though it is not at every z"),
    ],
)
def test_an_integral_that_is_zero_says_why(f, g, path, z, cause):
    with pytest.raises(AccuracyError, match=cause):
        contour_integral(f, g, path).value(z)


@pytest.mark.parametrize(
    ("f", "g", "path", "z", "exact"),
    [
        ("-i sin(t)", "exp(-7 i t)/(2 pi)", ["-pi", "pi"], 1e-30, lambda z: mp.besselj(7, z)),
        ("-t", "t^9 (1-t)^9", [0, 1], 1e-40, lambda z: mp.beta(10, 10)),
        ("log(t)/3 - log(1+t)", "1/(2 pi i t)", [2, "2i", -2, "-2i", 2], 1500, lambda z: mp.binomial(z, z / 3)),
    ],
)
def test_heavy_cancellation_is_not_taken_for_zero(f, g, path, z, exact):
    mp.dps = 15
    assert_close(contour_integral(f, g, path).value(z), exact(mp.mpf(z)), 1e-14)


def test_cancellation_beyond_the_limit_on_work_is_named(monkeypatch):
    monkeypatch.setattr(work, "ALLOWANCE", 0)
    monkeypatch.setattr(work, "FOR_EACH_POINT", 6e4)
    with pytest.raises(AccuracyError, match=r"cancel so far that .* would take too long"):
        contour_integral("(1/t - t)/2", "1/t^8", CIRCLE).value(1e-90)


def test_a_call_is_neither_slowed_nor_changed_by_an_earlier_one(monkeypatch):
    """At a small z the row of poles is followed far, and a large z needs few of them."""
    counted = []
    monkeypatch.setattr(work, "operation_cost", lambda bits: counted.append(bits) or 1)
    mp.dps, found = 15, []
    for earlier in ([], [0.1]):
        problem = contour_integral("-i t", "1/cosh(t)", ["-inf", -9, 9, "inf"])
        problem.value([*earlier, 100])
        counted.clear()
        found.append((problem.value(100), problem.contributions(100), len(counted)))
        with ctx.workprec(64):
            found.append(whole_of(problem.core).summed(Point.principal(acb(100)), arb(0)).weights)
    assert found[:2] == found[2:]


def legendre():
    circle = ["x + 1/4", "x + i/4", "x - 1/4", "x - i/4", "x + 1/4"]
    return contour_integral("log(2) + log(t-x) - log(t^2-1)", "1/(2 pi i (t-x))", circle, x="1/3")


def test_end_points_that_cancel_leave_the_saddles():
    mp.dps, problem = 15, legendre()
    assert_close(problem.hyperasymptotic(250, 0), mp.legendre(250, third()), 1e-14)
    assert_close(problem.value(5000), mp.legendre(5000, third()), 1e-13)
    binomial = contour_integral("log(t) - 3 log(1+t)", "1/(2 pi i t)", [2, "2i", -2, "-2i", 2])
    assert_close(binomial.hyperasymptotic(200, 0), mp.binomial(600, 200), 1e-14)
    inexact = contour_integral("log(t)/3 - log(1+t)", "1/(2 pi i t)", [2, "2i", -2, "-2i", 2])
    assert_close(inexact.hyperasymptotic(300, 0), mp.binomial(300, 100), 1e-14)


@pytest.mark.parametrize("z", [1e-3, 1e-12j])
def test_finite_series_that_cancel(z):
    mp.dps = 15
    assert_close(contour_integral("-t", "t^2 (1-t)^3", [0, 1]).hyperasymptotic(z, 0), mp.hyp1f1(3, 7, z) / 60, 1e-14)


def test_a_truncation_that_cancellation_lays_bare_is_announced():
    """At a zero of J_0 only the error is left."""
    mp.dps = 15
    with pytest.warns(RuntimeWarning, match="relative error .* contributions cancel to"):
        contour_integral("-i cos(t)", "1", ["-pi", "pi"]).hyperasymptotic(mp.besseljzero(0, 2), 0)
    with pytest.raises(AccuracyError, match="may be exactly 0"):
        contour_integral("t^2", "t", [-1, 1]).hyperasymptotic(2, 0)


def test_a_periodic_point_is_listed_at_its_copy_nearest_the_path():
    def places(*integral):
        return sorted(round(abs(series.point) / mp.pi, 6) for series in contour_integral(*integral).series)

    assert places("cosh(t)", "cosh(t/3)", LINE) == [0, 1, 1, 2, 2, 3]
    assert places("cosh(t)", "1", ["-inf + 6 pi i", "inf + 6 pi i"]) == [5, 6]
