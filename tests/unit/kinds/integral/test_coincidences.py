"""Caustics, saddles on other points and branch points, and integrals close to those, against closed forms."""

import pytest
from mpmath import mp

from hyperstokes import AccuracyError, contour_integral, polar, saddle_integral
from hyperstokes.numerics import work

from support import assert_close

LINE, HALF_LINE = ["-inf", "inf"], [0, "inf"]
HANKEL = ["-inf", "-1-i", "1", "-1+i", "-inf"]
AIRY = ["inf exp(-i pi/3)", "inf exp(i pi/3)"]
BESSEL = ["inf - pi i", "inf + pi i"]
SEPTIC = "(15/28) t^7 - 5 t^6 + 18 t^5 - 30 t^4 + 20 t^3"
POCHHAMMER = ["1/2", "1-i", 2, "1+i", "1/2", "i", -1, "-i", "1/2", "1+i", 2, "1-i", "1/2", "-i", -1, "i", "1/2"]


def q(top, under):
    return mp.mpf(top) / under


def ray(power, z):
    """The integral of exp(-z t^power) from 0."""
    return mp.gamma(1 + q(1, power)) * z ** -q(1, power)


def kummer(a, b, z):
    return mp.beta(a, b) * mp.hyp1f1(a, a + b, -z)


# f, g, the path, the closed form, and values of z: many are on a Stokes line or a valley's edge.
CLOSED_FORMS = {
    "Fresnel": ("-i t^2", "1", HALF_LINE, lambda z: ray(2, -1j * z), [3, 2j, -3 + 1j]),
    "a finite Fresnel": ("-i t^2", "1", [0, 1], lambda z: mp.hyp1f1(0.5, 1.5, 1j * z), [3, -3, 4j, -4j]),
    "Airy at 0": ("-t^3/3", "1", AIRY, lambda z: 2j * mp.pi * mp.airyai(0) / mp.cbrt(z), [1, 2j, 1e9]),
    "swallowtail": ("-i t^5", "1", LINE, lambda z: 2 * mp.cospi(q(1, 10)) * ray(5, z), [1, 50]),
    "through a flat saddle": (
        "t^6",
        "1",
        [-1, 2],
        lambda z: sum(x * mp.hyp1f1(q(1, 6), q(7, 6), -z * x**6) for x in (1, 2)),
        [1, -1, 2j],
    ),
    "J_z(z)": ("t - sinh(t)", "1", BESSEL, lambda z: 2j * mp.pi * mp.besselj(z, z), [7, 3 + 4j, -4j]),
    "Anger and Weber": (
        "-i (t - sin(t))",
        "1/pi",
        [0, "pi"],
        lambda z: mp.angerj(z, z) + 1j * mp.webere(z, z),
        [6.5, -2 + 3j],
    ),
    "gamma's transition": ("t - log(t)", "1/t", [1, "inf"], lambda z: mp.gammainc(z, z) / z**z, [7, 3 - 4j, 5j]),
    "a loop from its saddle": ("log(t) - t", "1/t", [1, "i", -1, "-i", 1], lambda z: 2j * mp.pi * 3**3 / 6, [3]),
    "a pole on a saddle": ("t^2", "1/t", ["-inf", "i", "inf"], lambda z: -1j * mp.pi, [2, 3j]),
    "a pole on a caustic": (
        "-t^3",
        "1/t^4 + 1/t^2",
        [AIRY[0], 1, AIRY[1]],
        lambda z: 2j * mp.pi / 3 * (z + mp.cbrt(z) / mp.gamma(q(4, 3))),
        [2, 1 + 3j],
    ),
    "a saddle at infinity": (
        "1/t^2",
        "1/t^2",
        [1, "inf"],
        lambda z: mp.hyp1f1(0.5, 1.5, -z),
        [3, -2 + 1j],
    ),
    "a saddle on a pole at infinity": (
        "1/t^2",
        "1",
        [1, 2],
        lambda z: mp.quad(lambda t: mp.exp(-z / t**2), [1, 2]),
        [3, -3, 2j],
    ),
    "Watson": ("t", "t^(-1/2)/(1+t)", HALF_LINE, lambda z: mp.pi * mp.exp(z) * mp.erfc(mp.sqrt(z)), [5, 3j, 1e-3]),
    "nearly divergent": ("t", "t^(-99/100)", HALF_LINE, lambda z: mp.gamma(q(1, 100)) * z ** -q(1, 100), [2, 1e30]),
    "a complex power": (
        "t",
        "t^(3i) (1+t)^(5/2-i)",
        HALF_LINE,
        lambda z: mp.gamma(1 + 3j) * mp.hyperu(1 + 3j, 4.5 + 2j, z),
        [4, -3j],
    ),
    "a power on a saddle": ("t^3", "t^(1/2)", HALF_LINE, lambda z: mp.sqrt(mp.pi / z) / 3, [2, 1j]),
    "K": (
        "t",
        "(t^2 - 1)^(-1/6)",
        [1, "inf"],
        lambda z: mp.besselk(q(1, 3), z) * mp.gamma(q(5, 6)) * mp.cbrt(2 / z) / mp.sqrt(mp.pi),
        [3, 4j],
    ),
    "K with a hyperbolic power": (
        "cosh(t)",
        "sinh(t)^(2/3)",
        HALF_LINE,
        lambda z: mp.besselk(q(1, 3), z) * mp.gamma(q(5, 6)) * mp.cbrt(2 / z) / mp.sqrt(mp.pi),
        [3, 1 - 4j],
    ),
    "Struve": (
        "t",
        "1/sqrt(1 + t^2)",
        HALF_LINE,
        lambda z: mp.pi / 2 * (mp.struveh(0, z) - mp.bessely(0, z)),
        [3, 4j, 1 - 4j],
    ),
    "Basset": ("-i t", "(1 + t^2)^(-3/2)", LINE, lambda z: 2 * abs(z) * mp.besselk(1, abs(z)), [4, -4]),
    "two branch points": (
        "t",
        "t^(-2/3) (1-t)^(1/4)",
        [0, 1],
        lambda z: kummer(q(1, 3), q(5, 4), z),
        [5, -5, 4j, 1e-9],
    ),
    "Pochhammer": (
        "t",
        "t^(-5/3) (1-t)^(1/4)",
        POCHHAMMER,
        lambda z: (1 - mp.expjpi(-q(4, 3))) * (1 - 1j) * kummer(-q(2, 3), q(5, 4), z),
        [3, -2 + 1j],
    ),
    "round a cut": ("-t", "1/sqrt(t^2 + 1)", [2, "2i", -2, "-2i", 2], lambda z: 2j * mp.pi * mp.besselj(0, z), [3, 2j]),
    "a loop that does not close": (
        "t",
        "sqrt(t)",
        [1, "i", -1, "-i", 1],
        lambda z: -2 * kummer(1.5, 1, z),
        [3, -3],
    ),
    "Hankel": ("-t", "t^(-7/3)", HANKEL, lambda z: 2j * mp.pi * z ** q(4, 3) / mp.gamma(q(7, 3)), [3, 2j]),
    "Bromwich": (
        "-t",
        "1/(sqrt(t) (t - 1))",
        ["2 - i inf", "2 + i inf"],
        lambda z: 2j * mp.pi * mp.exp(z) * mp.erf(mp.sqrt(z)),
        [3],
    ),
    "below a cut": ("t", "sqrt(t)", [-1, "-i", 0], lambda z: -1j * kummer(1.5, 1, -z), [2]),
    "a power at a logarithm": (
        "t - log(t)",
        "t^(-1/3)",
        HALF_LINE,
        lambda z: mp.gamma(z + q(2, 3)) / z ** (z + q(2, 3)),
        [6, 5j],
    ),
    "a power at infinity": (
        "1/t",
        "t^(-3/2)",
        [1, "inf"],
        lambda z: kummer(0.5, 1, z),
        [3, -3j],
    ),
    "a power over periods": (
        "t",
        "(2 + exp(i t))^(1/2)",
        HALF_LINE,
        lambda z: mp.sqrt(2) * mp.hyp2f1(-0.5, 1j * z, 1 + 1j * z, -0.5) / z,
        [9],
    ),
    "terms with one root": ("t", "sqrt(t) + t^(3/2)", HALF_LINE, lambda z: mp.gamma(1.5) * (z + 1.5) / z**2.5, [2]),
}


def summed(problem, z):
    pairs = ((weight, problem.series[k]) for k, weight in problem.contributions(z).items())
    return sum(w * s.amplitude * mp.exp(s.exponent * z) * mp.power(z, s.power) * s.borel_sum(z) for w, s in pairs)


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name):
    f, g, path, exact, zs = CLOSED_FORMS[name]
    problem = contour_integral(f, g, path)
    for z in zs:
        with mp.workdps(40):
            expected = exact(mp.mpmathify(z))
        mp.dps = 20
        assert_close(problem.value(z), expected, 1e-19)
        if abs(z) >= 1:
            assert_close(summed(problem, z), expected, 1e-17)


def near(distance):
    """f, g, the path and the closed form, with points about so far apart, and none of them at 0."""
    d = mp.mpf(distance)
    return [
        (
            f"({distance})^2 (t-1) - (t-1)^3/3",
            "1",
            AIRY,
            lambda z: 2j * mp.pi * mp.airyai(d**2 * mp.cbrt(z) ** 2) / mp.cbrt(z),
        ),
        (f"t - (1 - ({distance})^2) sinh(t)", "1", BESSEL, lambda z: 2j * mp.pi * mp.besselj(z, z * (1 - d * d))),
        ("t - log(t)", "1/t", [f"1 + {distance}", "inf"], lambda z: mp.gammainc(z, z * (1 + d)) / z**z),
        (
            "(t-1)^2",
            f"1/(t - 1 - {distance} i)",
            LINE,
            lambda z: 1j * mp.pi * mp.exp(z * d * d) * mp.erfc(d * mp.sqrt(z)),
        ),
        (
            f"(t - 1 + {distance})^2",
            "1/sqrt(t-1)",
            [1, "inf"],
            lambda z: mp.sqrt(mp.pi) * (2 * z) ** -0.25 * mp.exp(-z * d * d / 2) * mp.pcfd(-0.5, d * mp.sqrt(2 * z)),
        ),
        (
            f"(t-1)^4 + ({distance})^2 (t-1)^2",
            "1",
            LINE,
            lambda z: d / 2 * mp.exp(z * d**4 / 8) * mp.besselk(0.25, z * d**4 / 8),
        ),
        (
            "t",
            f"1/sqrt((t-1) (t - 1 + {distance}))",
            [1, "inf"],
            lambda z: mp.exp(z * (d / 2 - 1)) * mp.besselk(0, z * d / 2),
        ),
    ]


@pytest.mark.parametrize("distance", ["1e-3", "1e-20", "1e-45"])
@pytest.mark.parametrize("case", range(7))
def test_close_to_a_coincidence(case, distance):
    with mp.workdps(160):
        f, g, path, exact = near(distance)[case]
        expected = exact(z := mp.mpc(6, 2))
    mp.dps = 30
    assert_close(contour_integral(f, g, path).value(z), expected, 1e-29)


@pytest.mark.parametrize(("place", "distance"), [(0, "1e-25"), (1, "1e-10"), (1, "1e-9")])
def test_a_path_may_pass_close_to_a_pole_beside_a_saddle(place, distance):
    mp.dps, d = 20, mp.mpf(distance)
    problem = contour_integral(f"(t - {place})^2", f"1/(t - {place} - {distance} i)", LINE)
    assert_close(problem.value(4), 1j * mp.pi * mp.exp(4 * d * d) * mp.erfc(2 * d), 1e-19)


def test_the_work_does_not_grow_as_saddles_close_in(monkeypatch):
    counted, counts = [], []
    monkeypatch.setattr(work, "operation_cost", lambda bits: counted.append(bits) or 1)
    for distance in ("0.5", "1e-4", "1e-20"):
        problem = contour_integral(*near(distance)[1][:3])
        counted.clear()
        problem.value(10)
        counts.append(len(counted))
    assert max(counts) < 2 * counts[0]


def test_points_far_from_0_keep_their_series():
    mp.dps = 20
    far, plain = saddle_integral("(t-1e12)^3/3-(t-1e12)"), saddle_integral("t^3/3 - t")
    assert far.series[0].point == plain.series[0].point + 10**12
    assert_close(far.stokes_multiplier(0, 1), plain.stokes_multiplier(0, 1), 1e-19)
    assert_close(far.series[0].borel_sum(0.3j), plain.series[0].borel_sum(0.3j), 1e-19)


def test_what_cannot_be_traced_says_so():
    problem = contour_integral("t - (1 - 1e-40) sinh(t)", "1", BESSEL)
    with pytest.raises(AccuracyError, match="all but meet"):
        problem.contributions(5)


@pytest.mark.parametrize(
    ("f", "g", "path", "z"),
    [
        ("t - sinh(t)", "1", BESSEL, 2),
        (SEPTIC, "1", HALF_LINE, 2 + 0.5j),
        ("t", "t^(-2/3) (1+t)^(2/5)", HALF_LINE, 9 + 2j),
        ("t^2 + t^3", "1/t^2", ["-1 + i", "inf"], 50j + 20),
    ],
)
def test_each_level_gains(f, g, path, z):
    mp.dps = 30
    problem = contour_integral(f, g, path)
    found = [abs(problem.hyperasymptotic(z, level) / problem.value(z) - 1) for level in range(3)]
    assert found[0] > 30 * found[1] > 900 * found[2], found


@pytest.mark.parametrize(
    ("f", "g"), [("t^4/4 - t^3/3", "(t + 1)^(1/3)/t^2"), ("t^3 - t^5", "t^(1/4+i)"), ("t^2", "(1 + t^2)^(1/3)")]
)
def test_multipliers_are_the_jumps_of_the_sums(f, g):
    """A sum that is continued past a Stokes line by its multipliers is analytic there."""
    mp.dps, problem = 15, saddle_integral(f, g)
    for series in problem.series:
        for line in {float(mp.pi - mp.arg(other.exponent - series.exponent)) for other in problem.series}:
            below, above = (series.borel_sum(polar(3, line + side * 1e-9)) for side in (-1, 1))
            assert abs(above - below) < 1e-6 * abs(below)


@pytest.mark.parametrize(
    ("f", "g", "path"),
    [
        ("t - sinh(t)", "1", None),
        ("t - log(t)", "1/t", [1, "inf"]),
        ("t - log(t)", "1/(t-1)^2", None),
        ("t - log(t)", "(t-1)^(1/3)", None),
    ],
)
def test_a_sum_with_sheets_is_continued_from_its_own_value(f, g, path):
    mp.dps = 12
    for series in (contour_integral(f, g, path) if path else saddle_integral(f, g)).series[:2]:
        assert_close(series.borel_sum(polar(4, 0.5)), series.borel_sum(4 * mp.expj(0.5)), 1e-11)
