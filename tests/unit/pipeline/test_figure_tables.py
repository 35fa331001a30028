"""The tables' values: at the paper's parameters against reference values, and far from them against mpmath."""

import cmath
import json
import math

import pytest
from flint import acb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from hyperstokes import AccuracyError
from hyperstokes.numerics.surface import Point
from hyperstokes.paper.applications import telegraph
from hyperstokes.paper.applications.descent_paths import Path
from hyperstokes.pipeline.computing.table import Quantity, Table
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.pipeline.parameters.keys import Keys
from hyperstokes.progress import listening, with_progress
from hyperstokes.second_opinion import example_reference

from support import DATA, FIGURES, assert_close, assert_encloses, compute, reference, resolved

CASES = json.loads((DATA / "reference_tables.json").read_text())
angles = st.integers(-31, 31).map(lambda k: k / 10)
orders = st.one_of(
    st.integers(8, 300).map(str),
    st.integers(80, 3000).map(lambda k: str(k / 10)),
    st.integers(20, 90).map("{}+2i".format),
)


@pytest.mark.parametrize("case", CASES, ids=[case["figure"] for case in CASES])
def test_reference_values(case):
    table = compute(case["figure"], **case["config"])
    for name, pairs in case["columns"].items():
        for value, error, pair in zip(table.values(name), table.columns[f"{name}_err"], pairs, strict=True):
            assert_close(value, complex(*map(float, pair)), 1e-10)
            assert error <= 1e-15 * abs(value)


def assert_matches_definition(name, offset, quantities, digits=16, **changes):
    """One point, `offset` half-widths of the automatic window from the Stokes line."""
    window = resolved(name, **changes)["parameters"]["theta"]
    theta = (window["from"] * (1 - offset) + window["to"] * (1 + offset)) / 2
    table = compute(name, theta=[theta], **changes)
    with mp.workdps(digits):
        wanted = reference(name, table.parameters, {"theta": theta})
        for quantity in quantities:
            assert_close(table.values(quantity)[0], wanted[quantity](), 1e-11)


@settings(max_examples=20)
@given(orders, angles, st.floats(0.9, 1.1), st.floats(-1, 1))
def test_figure_2_anywhere(n, angle, detuning, offset):
    radius = abs(complex(n.replace("i", "j"))) * detuning / 2
    assert_matches_definition(
        "ordinary_stokes", offset, ["exact", "approx"], N0=n, sigma0=f"2exp({angle}i)", abs_z=radius
    )


@pytest.mark.parametrize(
    ("name", "quantities"),
    [
        ("f2_z_crossing", ["exact"]),
        ("ghost", ["exact"]),
        ("uniform_approximation", ["exact", "approx_f1", "approx_erfc"]),
    ],
)
@settings(max_examples=6)
@given(orders, angles, st.sampled_from([0, 1e-7, -1e-7, 0.1, -0.1]), st.floats(0.7, 1.4), st.floats(-0.3, 0.3))
def test_level_2_figures_anywhere(name, quantities, n, angle, gap, ratio, offset):
    gap *= 12 if name == "f2_z_crossing" else 1
    changes = {"N0": n, "N1": "optimal", "sigma0": f"exp({angle}i)", "sigma1": f"{ratio}exp(({angle}+{gap})i)"}
    assert_matches_definition(name, offset, quantities, abs_z=abs(complex(n.replace("i", "j"))), **changes)


@settings(max_examples=6)
@given(orders, angles, st.floats(0.5, 2), angles.filter(lambda angle: abs(angle) <= 2), st.floats(-0.8, 0.8))
def test_figure_5_anywhere(n, angle, size, z_angle, offset):
    z = f"{abs(complex(n.replace('i', 'j')))}exp(({z_angle}-{angle})i)"
    changes = {"N0": n, "N1": "optimal", "abs_sigma0": 1, "sigma1": f"{size}exp({angle}i)", "z": z}
    assert_matches_definition("f2_sigma_crossing", offset, ["exact", "approx"], **changes)


@settings(max_examples=10)
@given(st.integers(20, 300), st.floats(1.5, 5), st.floats(0.001, 1) | st.floats(-1, -0.001))
def test_figure_14_anywhere(r, beta, offset):
    assert_matches_definition("late_terms", offset, ["exact", "approx"], 25, r=r, S="optimal", abs_beta=beta)


def test_an_exact_zero_is_stored_and_passes_the_second_opinion():
    """s* = 31.5/252 equals sigma1/sigma0 = 1/8 on the line, so gamma vanishes."""
    table = compute("late_terms", r=284, S=32, abs_beta=2, theta=[0])
    assert table.values("approx") == [0]
    assert [row["verdict"] for row in review(FIGURES["late_terms"], table, "table")] == ["agrees"] * 2


@pytest.mark.parametrize(("n", "radius"), [(7, 0.6), (40, 3.3), (51, 4)])
def test_gamma_figures_anywhere(n, radius):
    table = compute("gamma_level1", N=n, abs_z=radius, theta=[-0.5, 1.5, 3])
    mp.dps = 80
    for row, theta in enumerate(table.columns["theta"]):
        for name, wanted in reference("gamma_level1", table.parameters, {"theta": theta}).items():
            assert_close(table.values(name)[row], wanted(), 1e-15)


@settings(max_examples=10)
@given(st.floats(2, 4), st.floats(15, 60))
def test_the_solutions_residual_lands_on_the_ghost(beta, z):
    table = compute(
        "telegraph_ghost", t=2 * z / beta, abs_x=z * beta, N0_plus="optimal", N0_minus="optimal", theta=[-0.1, 0, 0.1]
    )
    for residual, total in zip(table.values("residual"), table.values("total"), strict=True):
        assert_close(residual, total, 1e-5)
    assert_close(table.values("total")[1], -math.atan(2 * beta**0.5 / (beta - 1)) / math.pi, 0.1)


@pytest.mark.parametrize("x", [12 - 9j, 12 + 9j, 15 + 1e-6j, 1 - 0.001j, -4 + 1j])
def test_path_integrals_add_up_to_the_bessel_series(x):
    with ctx.workprec(128):
        z, beta = telegraph.variables(acb(10), Point.principal(acb(x)))
        paths, series = Path(z, beta, 1).integral() + Path(z, beta, -1).integral(), telegraph.bessel_series(z, beta)
    mp.dps = 60
    for ball in (paths, series):
        assert ball.rel_accuracy_bits() > 80
        assert_encloses(ball, example_reference.telegraph_solution(mp.mpc(x), mp.mpf(10)), 50)


def test_traced_paths_descend_steepest_in_the_captions_directions():
    table = compute("steepest_descent")
    for panel, heading in enumerate((-1, 1)):
        z = cmath.sqrt(5 * complex(table.parameters["x"][panel]))
        for part, saddle in (("path_plus", 1), ("path_minus", -1)):
            rows = zip(table.values("p"), table.columns["panel"], table.columns["part"], strict=True)
            path = [p for p, *place in rows if place == [panel, part]]
            heights = [z * (p + 1 / p - 2 * saddle) for p in path]
            assert (
                max(abs(height.imag) for height in heights) < 1e-10 and max(height.real for height in heights) <= 1e-12
            )
            step = path[len(path) // 2 + 1] - path[len(path) // 2]
            assert (step.imag if saddle > 0 else heading * step.real) > 0


@pytest.mark.parametrize("n", [8, 30, 300])
@pytest.mark.parametrize("angle", [-2.5, 0.4, 3.1])
def test_auto_window_holds_the_whole_transition(n, angle):
    table = compute("ordinary_stokes", N0="optimal", abs_z=n, sigma0=f"exp({angle}i)", theta={"points": 9})
    sizes = list(map(abs, table.values("exact")))
    assert table.columns["theta"][4] == pytest.approx(math.pi - angle)
    assert sizes[0] < 1e-4 and abs(sizes[-1] - 1) < 1e-4 and 1e-4 < sizes[3] < sizes[4] < sizes[5]


def test_tails_keep_their_relative_accuracy():
    table = compute("gamma_level1", theta=[0.01])
    assert abs(table.values("reciprocal")[0]) < 1e-50
    assert table.columns["reciprocal_err"][0] < 1e-15 * abs(table.values("reciprocal")[0])


def test_a_value_below_the_doubles_is_zero_within_its_bound():
    table = compute("ordinary_stokes", N0=2000, abs_z=1414, theta=[0])
    assert table.values("exact") == [0] and 0 < table.columns["exact_err"][0] < 1e-320


@pytest.mark.parametrize("ball", [acb("nan"), acb(10) ** 400])
def test_an_unreachable_value_names_its_point(ball):
    with pytest.raises(AccuracyError, match=r"theta = 0\.25"):
        Table({"figure": "ghost"}, Keys({})).evaluate("theta", [0.25], lambda p, _: {"q": ball}, Quantity("q", ""))


def test_the_estimate_of_the_time_left_leaves_out_the_set_up(monkeypatch):
    clock, lines = iter([0, *range(600, 700)]), []
    monkeypatch.setattr("hyperstokes.progress.time.monotonic", lambda: next(clock))
    with listening(lines.append):
        assert list(with_progress(range(50), "job")) == list(range(50))
    assert lines[:3] == ["job: 1/50", "job: 3/50", "job: 5/50, about 45 s left"]


def test_the_set_up_is_reported():
    with listening((lines := []).append):
        compute("ode_transseries", t=[0])
    assert lines[0].startswith("setting up expansion")
