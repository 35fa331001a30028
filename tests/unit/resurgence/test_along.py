"""The smoothing along a parameter, and near a higher-order line."""

from functools import cache

import numpy as np
import pytest
from flint import ctx
from mpmath import mp

from hyperstokes import ConfigError, contour_integral, saddle_integral
from hyperstokes.explorer.controls import form
from hyperstokes.explorer.drafts import draft_of
from hyperstokes.explorer.fields import settled, values_of
from hyperstokes.explorer.subjects import Workplace
from hyperstokes.pipeline.config.calls import as_node, settled_view
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.pipeline.interactive import problem_view
from hyperstokes.resurgence.solver import Solver

from support import CATALOGUE, ROOT, configure

F = "i (t^4/4 + 3 t^2/2) - x t"
CROSSING = "i sqrt(5 + 3 sqrt(3))"
BNR = {"f": F, "parameters": {"x": "3.1931i"}, "abs_z": 4}
AIRY = {"f": "t^3/3 - x t", "parameters": {"x": 1}, "abs_z": 12}
# Its exponents are 0, -1 and -2 - a.
THIRD_ORDER = {"equation": "w''' + (3 + a) w'' + (2 + a) (1 + 1/(3z)) w' + w/(2z) + w'/z^2 = 0", "parameters": {"a": 0}}


def along(block, name, start, stop, points=5, **keys):
    return problem_view("along", block | keys | {"along": {name: {"from": start, "to": stop, "points": points}}})


def part(view, name="convolved"):
    return view.table[view.table.part == name]


def gap(view):
    return abs(view.table.exact - view.table.approx).max()


def crossed(view):
    return [(tuple(line["series"]), complex(*line["point"])) for line in view.table.attrs["crossed"] if line["active"]]


@cache
def through_the_crossing():
    return along(BNR, "x", "0.75+3.1931i", "-0.75+3.1931i", abs_z=16)


def test_berk_nevins_and_roberts_have_the_values_that_were_measured_independently():
    """Those have three decimals. Ours are also over the far series' own sum, which is 0.998."""
    rows = part(through_the_crossing())
    exact, approx = rows.exact.to_numpy(), rows.approx.to_numpy()
    assert np.allclose(exact.real, [0, 0.033, 0.378, 0.863, 0.990], rtol=0, atol=0.003)
    assert np.allclose(approx.real, [0, 0.032, 0.373, 0.866, 0.992], rtol=0, atol=0.002)
    assert np.allclose([*exact.imag[2:4], *approx.imag[2:4]], [-0.024, -0.019, -0.032, -0.026], rtol=0, atol=0.001)
    assert list(rows.N0) == [188, 184, 183, 184, 188] and list(rows.N1) == [109, 100, 92, 84, 79]
    assert not through_the_crossing().warnings


def test_the_example_is_that_problem():
    block = configure((ROOT / "examples/problems.yaml").read_text()).problems["bnr"]["problem_along"]["parameters"]
    assert block == through_the_crossing().parameters | {"along": block["along"]}


def test_the_sum_is_the_integral_along_one_fixed_path():
    """Quadrature between two fixed valleys is analytic in x, whatever lines are crossed."""
    rows = part(along(BNR, "x", "1.5+3.6i", "-1.5+3.6i", 3, abs_z=1))
    problems = saddle_integral(F, x="3.1931i").follow(x=list(rows.point))
    found = []
    with mp.workdps(25):
        for problem, x, borel_sum in zip(problems, rows.point, rows.borel_sum, strict=True):
            series = problem.series[2]
            valleys = [mp.expjpi(mp.mpf(4 * n - 1) / 8) for n in range(4)]
            rays = [
                v * mp.quad(lambda s: mp.exp(x * v * s - s**4 / 4 - 1.5j * (v * s) ** 2), [0, 2, 4, 7])  # noqa: B023
                for v in valleys
            ]
            whole = series.amplitude * mp.exp(series.exponent) * borel_sum
            found += [(a, b) for a in range(4) for b in range(4) if abs((rays[a] - rays[b]) / whole - 1) < 1e-13]
    assert found == found[:1] * 3 and found


def test_the_direction_of_the_path_changes_nothing():
    forth, back = (part(along(BNR, "x", *ends)) for ends in (("1+3i", "-1+3.4i"), ("-1+3.4i", "1+3i")))
    for name in ("point", "borel_sum", "exact", "approx"):
        assert np.allclose(forth[name], back[name][::-1], rtol=1e-13, atol=0)


def test_along_the_new_stokes_line_it_rises_to_a_half_and_is_three_eighths_at_the_crossing():
    view = problem_view("along", BNR | {"abs_z": 8, "along": {"x": ["1i", CROSSING, "6i"]}})
    assert np.allclose(part(view).exact.to_numpy().real, [0, 3 / 8, 1 / 2], atol=0.01)
    assert sorted(series for series, _ in crossed(view)) == [(1, 0), (2, 1), (2, 1, 0)]


def test_a_line_is_located_between_the_points():
    ((series, point),) = crossed(along(AIRY, "x", "-1+i", "-0.2+1.3i", 2, parameters={"x": "-1+i"}))
    assert len(series) == 2 and abs(np.angle(point) - 2 * np.pi / 3) < 1e-10


def test_across_a_higher_order_line_alone_a_terminant_is_switched_on():
    view = along(BNR, "x", "0.3+1.5i", "0.3+6i", arg_z=1.2, series=2)
    exact = part(view, "terminant").exact.to_numpy()
    assert abs(exact[0]) < 0.05 and abs(exact[-1] - 1) < 0.05 and gap(view) < 0.06
    assert [series for series, _ in crossed(view)] == [(2, 1, 0)]


@pytest.mark.parametrize("arg_z", [0, 0.1])
def test_a_third_order_equation_follows_the_law_ever_more_closely(arg_z):
    ends = {10: "0.8i", 40: "0.4i"}
    views = [along(THIRD_ORDER, "a", f"-{end}", end, abs_z=r, arg_z=arg_z * (10 / r) ** 0.5) for r, end in ends.items()]
    assert np.ptp(part(views[1]).exact.to_numpy().real) > 0.3
    assert gap(views[1]) < min(0.03, 0.7 * gap(views[0]))


SWALLOWTAIL = {"f": "-i (t^5/5 + t^3/3 + t^2/4 + w t)", "parameters": {"w": 2}, "abs_z": 8, "arg_z": 1}
POLE = {"f": "t^2/2", "g": "1/(t - a)", "path": ["-inf", "inf"], "parameters": {"a": "1+i"}, "abs_z": 20}
END = {"f": "t^2/2 - x t", "path": ["0", "inf"], "parameters": {"x": "-1+i"}, "abs_z": 20}
GAMMA = {"f": "t - a log(t)", "g": "1/t", "path": ["0", "inf"], "parameters": {"a": 1}, "abs_z": 2.5, "arg_z": 1.4}
RICCATI = {"equation": "u' + a u + u^2 + 1/z = 0", "leading": "-1/(a z)", "parameters": {"a": 1}, "abs_z": 15}


@pytest.mark.parametrize(
    ("block", "path"),
    [
        (SWALLOWTAIL, {"w": [f"2 exp({n} pi i/4)" for n in range(8)]}),
        (AIRY, {"x": [f"exp({n} pi i/4)" for n in range(-1, 8)]}),
        (POLE, {"a": ["1.3+i", "1.3+0.1i", "1.3-i"]}),
        (END, {"x": ["-1+i", "i", "1+i"]}),
        (GAMMA, {"a": ["1-0.3i", "1+0.7i"]}),
        (RICCATI | {"target": 1}, {"a": ["1-0.6i", "1+0.6i"]}),
    ],
    ids=["swallowtail", "round a turning point", "pole", "end point", "sheets", "nonlinear"],
)
def test_other_kinds_and_long_paths_follow_the_law(block, path):
    view = problem_view("along", block | {"along": path})
    assert np.ptp(part(view, "erfc").exact.to_numpy().real) > 0.85 and gap(view) < 0.1 and not view.warnings


def test_the_second_opinion_has_the_continued_sum():
    view = along(BNR, "x", "0.75+3i", "-0.75+3i", 2)
    verdicts = [row["verdict"] for row in review(view._folder, view._table, "") if row["quantity"] == "borel_sum"]
    assert verdicts == ["agrees"] * 2


def test_a_point_that_has_no_multiplier_is_left_out_and_named():
    view = along(END, "x", "-1+i", "-0.01+0.01i", 2)
    with pytest.warns(RuntimeWarning, match="At x = -0.01.0.01i, two exponents are so close"):
        view.plot()
    assert len(view.table) == 1


@pytest.mark.parametrize("points", [2, 3])
def test_a_pole_that_crosses_the_path_is_marked_on_it_and_no_point_is_lost(points):
    block = {"f": "t", "g": "1/(t + a)", "path": ["0", "inf"], "parameters": {"a": "-1+i"}, "abs_z": 20}
    view = along(block, "a", "-1-0.7i", "-1+0.7i" if points == 3 else "-1+0.3i", points)
    ((_, point),) = crossed(view)
    assert abs(point + 1) < 1e-9 and len(view.table) == points and not view.warnings
    for a, borel_sum in zip(view.table.point, view.table.borel_sum, strict=True):
        w = -20 * mp.mpc(a)  # E1(-w), continued from Im a > 0, where arg(lambda z) is smaller
        assert abs(borel_sum / (w * mp.exp(-w) * (mp.ei(w) + mp.pi * 1j)) - 1) < 1e-13


def test_an_end_point_is_not_followed_over_a_cut_but_its_logarithm_is():
    with pytest.raises(ValueError, match=r"past a = -1: .* an end point crosses the cut"):
        contour_integral("t - log(t)", "1/t", ["a", "-1+2i", 3, "inf"], a="-1+0.1i").follow(a=["-1-0.01i"])
    (moved,) = contour_integral("exp(t) - t", "1", ["b", 1, "inf"], b="3i").follow(b=["3.3i"])
    (end,) = (series for series in moved.series if series.kind == "endpoint")
    assert abs(end.exponent - (3.3j - mp.exp(3.3j))) < 1e-13


def test_two_poles_with_one_exponent_are_switched_on_together():
    block = {"f": "cosh(t)", "g": "1/(cosh(t) - 3)", "abs_z": 10, "theta": [0, 0.8]}
    view = problem_view("smoothing", block)
    assert gap(view) < 0.04 and abs(part(view).exact.to_numpy()[-1] - 1 / 2) < 0.01


@pytest.mark.parametrize("c", ["2", "2+0.1i"])
def test_a_walk_that_turns_back_with_a_higher_power_is_subtracted(c):
    equation = "w''' + (1+c) w'' + c w' + (w'' + w'/3 + w/5)/z + w/z^2 = 0"
    view = problem_view("smoothing", {"equation": equation, "parameters": {"c": c}, "abs_z": 20, "theta": [0]})
    assert len(part(view)) == 1 and gap(view) < 0.06


def test_with_a_path_the_series_is_one_that_contributes():
    f, path = "-i (t^4 + 2 t^2 + y t)", ["-inf", "inf"]
    view = along({"f": f, "path": path, "parameters": {"y": 2}, "abs_z": 12}, "y", 2, 3, 2)
    assert [view.table.attrs["line"]["k"]] == list(contour_integral(f, "1", path, y=2).contributions(12))


@pytest.mark.parametrize(
    ("block", "path", "message"),
    [
        (AIRY, {"x": {"from": 1, "to": -1.1}}, "series 0 and 1 meet at x = 0, a turning point"),
        (AIRY, {"x": [1, 0, "i"]}, "meet at x = 0"),
        (AIRY, {"x": [-1, -2]}, "give the parameter a value on the path"),
        (END | {"parameters": {"x": -1}}, {"x": [-1, 2]}, "meet at x = 0"),
        ({"equation": "a w'' + w' + w/z = 0", "parameters": {"a": 1}}, {"a": [1, -2]}, "becomes infinite at a = 0"),
        (AIRY | {"f": "t^3/3 - sqrt(x) t"}, {"x": ["-1+i", "-1-2i"]}, "past x = -1: .* cut"),
        (AIRY, {"y": [1, 2]}, "must name one of the `parameters`, which are x"),
        (AIRY, {"from": 1, "to": 2}, "write one parameter with its path"),
        (AIRY, {"x": {"points": 3}}, "both `from` and `to`"),
        (AIRY | {"target": 2}, {"x": [1, 2]}, "numbered from 0 to 1"),
    ],
)
def test_a_path_that_cannot_be_followed_is_refused_before_anything_is_computed(block, path, message):
    with pytest.raises(ConfigError, match=message):
        settled_view("along", as_node(block | {"along": path}), CATALOGUE)


def smoothing(x, **keys):
    return problem_view("smoothing", BNR | {"parameters": {"x": x}, "theta": [-0.3, 0, 0.3]} | keys)


@pytest.mark.parametrize("digits", [20, 100])
@pytest.mark.parametrize("side", [1, -1])
def test_a_hair_from_a_higher_order_line_the_smoothing_is_that_on_it(digits, side):
    on, near = part(smoothing(CROSSING)), part(smoothing(f"{CROSSING} + ({side}i) * 1e-{digits - 1}"))
    for name in ("borel_sum", "exact", "approx"):
        assert np.allclose(near[name], on[name], rtol=1e-12, atol=0)


def test_the_second_panel_is_shown_near_the_line_and_its_absence_is_explained():
    assert gap(near := smoothing("3i")) < 0.04 and len(part(near)) == 3
    title = smoothing("1i").plot().get_suptitle()
    assert "No convolved erfc: exponents 0, 1 and 2 are 1.71 radians out of line" in " ".join(title.split())


def test_the_tail_of_a_law_does_not_raise_the_precision_of_the_sums(monkeypatch):
    """Here the remainder cancels 60 bits and the law 70, so 128 bits serve both."""
    asked, borel_sum = set(), Solver.borel_sum
    monkeypatch.setattr(Solver, "borel_sum", lambda *arguments: asked.add(ctx.prec) or borel_sum(*arguments))
    problem_view("smoothing", THIRD_ORDER | {"abs_z": 20, "theta": [-0.9, 0]})
    assert max(asked) == 128


def test_the_series_and_the_target_can_be_chosen():
    assert smoothing("3i", series=2).table.attrs["line"] == {"k": 2, "near": 1, "far": 0}
    assert smoothing("3i", series=2, target=1).table.attrs["line"] == {"k": 2, "near": 1, "far": None}
    assert smoothing("3i", target=0).table.attrs["line"] == {"k": 2, "near": 1, "far": 0}


@pytest.mark.parametrize("typed", [{}, {"along": "{x: [1-i, 1+i]}"}])
def test_the_explorer_offers_a_first_path_and_takes_a_typed_one(typed):
    subject = Workplace.of(None, None).read()[0]["new.new/problem_along"]
    draft = draft_of(subject, values_of(subject, {"f": AIRY["f"], "parameters.x": "1", **typed}), None)
    assert subject.id in form(draft, [subject])["views"]
    table = computed(subject.figure.folder, settled(subject, draft.values).resolved)
    assert len(table.columns["part"]) == (2 if typed else 21) and not table.metadata["warnings"]


@pytest.mark.filterwarnings("error")
def test_the_picture_fits_a_column_and_names_the_crossing_point():
    figure = through_the_crossing().plot(width="84mm")
    assert "crossing point of $2,1,0$" in figure.axes[0].get_legend_handles_labels()[1]
