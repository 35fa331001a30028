"""Integrals whose numbers are tiny or far apart, and weights that are not whole."""

import numpy as np
import pytest
from mpmath import mp

from hyperstokes import contour_integral
from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.pipeline.interactive import problem_view

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
CIRCLE = [2, "2i", -2, "-2i", 2]


@pytest.mark.parametrize("a", ["1e-7", "1e-15"])
@pytest.mark.parametrize(
    "integral",
    [
        ("t - a sinh(t)", "1/(2 pi i)", ["inf - pi i", "inf + pi i"]),
        ("-i (t - a sin(t))", "1/(2 pi)", ["-pi", "pi"]),
    ],
)
def test_bessel_functions_of_a_tiny_argument(integral, a):
    with mp.workdps(15):
        assert abs(contour_integral(*integral, a=a).value(5) / mp.besselj(5, 5 * mp.mpf(a)) - 1) < 1e-14


def test_a_saddle_far_below_the_path_is_found():
    with mp.workdps(15):
        value = contour_integral("-i (t - a sin(t))", "1/(2 pi)", ["-pi", "pi"], a="1e-40").value(5)
        assert abs(value / mp.besselj(5, mp.mpf("5e-40")) - 1) < 1e-14


@pytest.mark.parametrize("z", [1e-5, 1e-12, 1e-30 + 1e-30j])
@pytest.mark.parametrize(
    ("integral", "exact"),
    [
        (("-cos(t)", "1/(2 pi)", ["-pi", "pi"]), mp.besseli),
        (("cosh(t)", "1", [0, "inf"]), mp.besselk),
        (("(t + 1/t)/2", "1/(2t)", [0, "inf"]), mp.besselk),
    ],
)
def test_a_tiny_z(integral, exact, z):
    with mp.workdps(30):
        assert abs(contour_integral(*integral).value(z) / exact(0, z) - 1) < 1e-29


def test_what_doubles_cannot_follow_is_refused_with_advice():
    with pytest.raises(AccuracyError, match=r"shift the variable|rescale"):
        contour_integral("t + 1/(t - 1)", "1/(t - 1)", [1, "inf"]).value(1e-30)


@pytest.mark.parametrize(
    "integral",
    [
        ("t^2", "t + 1 - tanh(1000)", ["-inf", "inf"]),
        ("t^2", "1 - tanh(1000)", [0, 1]),
        ("(1 - tanh(1000)) t", "1", [0, 1]),
        ("t^2", "1", [0, "1 - tanh(1000)"]),
    ],
)
def test_a_refusal_says_what_its_zero_rests_on(integral):
    with pytest.raises(RefusalError, match="may have been taken for"):
        contour_integral(*integral)


def test_a_zero_has_a_caveat_only_if_the_numbers_are_not_simple():
    with pytest.raises(RefusalError, match=r"wherever it converges$"):
        contour_integral("t^2", "t", ["-inf", "inf"])
    assert contour_integral("t^2", "1", CIRCLE).value(1) == 0
    with pytest.warns(RuntimeWarning, match="under 1e-300"):
        assert contour_integral("t^2", "1 + (1 - tanh(1000))/(t - 1)", CIRCLE).value(1) == 0


@pytest.mark.parametrize(
    "integral",
    [
        ("-t", "t^(-1/3)", ["-inf", "-1-i", 1, "-1+i", "-inf"]),
        ("t - sinh(t)", "1", ["inf - pi i", "inf + pi i"]),
        ("t^2", "1/t + 1", ["-inf", "i", "inf"]),
        ("t^2", "1/(t - i)", ["-inf", "2i", "inf"]),
    ],
)
def test_the_t_plane_has_the_true_weights(integral):
    expected = contour_integral(*integral).contributions(2)
    frame = problem_view("paths", dict(zip(("f", "g", "path"), integral, strict=True)) | {"abs_z": 2, "arg_z": 0}).table
    column = "weight" if all(isinstance(weight, int) for weight in expected.values()) else "complex_weight"
    points = frame[frame.part.isin(["saddle", "branch", "pole"]) & (frame[column] != 0)]
    found = dict(zip(points.series, points[column], strict=True))
    assert found == pytest.approx({k: complex(weight) for k, weight in expected.items()})


def test_the_whole_integral_has_the_weight_of_hankels_loop():
    frame = problem_view("whole", {"f": "-t", "g": "t^(-1/3)", "path": ["-inf", "-1-i", 1, "-1+i", "-inf"]}).table
    weights = frame[frame.part == "branch"].complex_weight
    assert len(weights) and np.allclose(abs(weights), 2 * np.sin(np.pi / 3)) and "weight" not in frame


def test_a_saddle_whose_series_has_exact_terms():
    """The integral is pi exp(-z/2) I_0(z/2) / 2. Dividing such series can abort FLINT."""
    integral = contour_integral("sin(t)^2", "1", [0, "pi/2"])
    with mp.workdps(15):
        assert len(integral.series[1].coefficients(40)) == 40
        assert abs(integral.value(8) - mp.pi * mp.exp(-4) * mp.besseli(0, 4) / 2) < 1e-14
