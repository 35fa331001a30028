"""A whole integral's t-plane, its contributions round a circle, its map, and the second opinion."""

from functools import cache

import numpy as np
import pytest
from flint import acb
from matplotlib.path import Path
from mpmath import mp

from hyperstokes import ConfigError, contour_integral
from hyperstokes.kinds.integral.deformation import Weights
from hyperstokes.numerics.regions import Regions, outlines
from hyperstokes.pipeline.config.calls import as_node, settled_view
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.pipeline.interactive import problem_view
from hyperstokes.second_opinion import integral_reference
from hyperstokes.workflow.terminal import LONG_SECONDS

from legibility import COLUMN, PAGE, assert_legible
from support import CATALOGUE

pytestmark = pytest.mark.filterwarnings("error::hyperstokes.pictures.fitting.FitWarning")
BLOCKS = {
    "lens": {"f": "-i ((t - 1/4)^2/2 + 2/(1 + t^2))", "path": ["-inf", "inf"], "abs_z": 5},
    "erfc": {"f": "s^2", "g": "1/(s - 2i)", "path": ["a", "inf"], "parameters": {"a": "-1+0.5i"}, "abs_z": 4},
    "upper gamma": {"f": "t - log(t)", "g": "1/t", "path": ["a", "inf"], "parameters": {"a": "1/2+i/2"}},
    "cuts": {"f": "t^2/2 - a t", "g": "t^(-1/3) sqrt(t + 2i)", "path": [0, "inf"], "parameters": {"a": "1+i"}},
    "row of poles": {"f": "-i t", "g": "1/cosh(t)", "path": ["-inf", "inf"]},
}


@cache
def view(kind, name):
    extra = {"map": "a", "cells": 24, "radius": 3} if kind == "map" else {}
    return problem_view(kind, BLOCKS[name] | extra)


def regions_at(frame, point):
    """What the outlines that wind round the point say."""
    found = []
    for text, own in frame[frame.part == "region"].groupby("contributions"):
        loops = (Path(np.c_[np.real(loop.point), np.imag(loop.point)]) for _, loop in own.groupby("stroke"))
        if sum(loop.contains_point((point.real, point.imag)) for loop in loops) % 2:
            found.append(text)
    return found


@pytest.mark.parametrize(("kind", "name"), [("paths", "lens"), ("whole", "erfc"), ("map", "erfc")])
def test_each_picture_fits_a_column_and_a_page(kind, name):
    assert_legible(view(kind, name).plot(**COLUMN), 84, 6.4)
    assert_legible(view(kind, name).plot(**PAGE), 170, 7.6)


def test_an_integral_that_quadrature_cannot_reach_is_named_as_unchecked(monkeypatch):
    whole = view("whole", "erfc")
    reference = whole._folder.load("reference")
    monkeypatch.setattr(reference, "TRIAL_PIECES", 0)
    monkeypatch.setattr(reference, "_feasible", {})
    verdicts = [(row["row"], row["verdict"]) for row in review(whole._folder, whole._table, "")]
    assert len(verdicts) == 2 and verdicts == [(row, "unchecked") for row in reference.rows(whole._table)]


def test_each_branch_point_has_a_cut_and_a_caustic_only_its_own_valleys():
    frame = view("paths", "cuts").table
    assert {cut.t.iloc[0] for _, cut in frame[frame.part == "cut"].groupby("stroke")} == {0, -2j}
    cusp = problem_view("paths", {"f": "-i t^4", "path": ["-inf", "inf"], "abs_z": 1}).table
    red = cusp[(cusp.part == "descent") & (cusp.weight != 0) & (cusp.t != 0)]
    assert np.allclose(np.angle(red.t**2), np.pi / 4) and red.stroke.nunique() == 2


def test_a_map_follows_an_end_that_stays_on_a_branch_point():
    block = BLOCKS["cuts"] | {"g": "t^(-1/3)", "map": "a", "cells": 16, "radius": 3}
    frame = problem_view("map", block).table
    assert len(regions_at(frame, 1 + 1j)) == 1 and "saddle" in regions_at(frame, 1 + 1j)[0]
    assert regions_at(frame, -1 + 1j) == ["1 end point"]


def test_a_value_that_the_second_opinion_cannot_reach_is_unchecked(monkeypatch):
    monkeypatch.setattr(integral_reference, "MOST_STEPS", 1)
    borel = view("borel", "erfc")
    verdicts = {(row["quantity"], row["verdict"]) for row in review(borel._folder, borel._table, "")}
    assert ("multiplier", "unchecked") in verdicts and ("exponent", "agrees") in verdicts


def test_labels_stay_inside_a_crowded_t_plane():
    assert_legible(view("paths", "row of poles").plot(**COLUMN), 84, 6.4)


def test_the_red_paths_are_of_steepest_descent_and_add_up_to_the_integral():
    frame = view("paths", "lens").table

    def f(t):
        return -1j * ((t - 0.25) ** 2 / 2 + 2 / (1 + t * t))

    saddles = frame[frame.part == "saddle"].set_index("series")
    assert sorted(abs(saddles.weight)) == [0, 0, 1, 1, 1]
    assert all((abs(saddle.t.imag) < 1e-12) == bool(saddle.weight) for saddle in saddles.itertuples())
    total = 0
    for _, line in frame[(frame.part == "descent") & (frame.weight != 0)].groupby("stroke"):
        t = line.t.to_numpy()
        rise = f(t) - f(saddles.t[line.series.iloc[0]])
        assert np.all(np.abs(rise.imag) < 1e-3 * (1 + rise.real))
        total += np.sum(np.exp(-5 * f((t[1:] + t[:-1]) / 2)) * np.diff(t))
    assert total == pytest.approx(
        complex(contour_integral(BLOCKS["lens"]["f"], "1", ["-inf", "inf"]).value(5)), rel=2e-3
    )


def test_the_contributions_add_up_and_quadrature_agrees_and_can_disagree():
    whole = view("whole", "erfc")
    frame = whole.table
    parts = frame[frame.series >= 0].groupby("theta").value.sum()
    assert np.allclose(parts, frame[frame.part == "value"].value, rtol=1e-13, atol=0)
    assert np.abs(parts.index).max() == pytest.approx(np.pi / 2, abs=0.03), "it converges only for Re z >= 0"
    assert [row["verdict"] for row in review(whole._folder, whole._table, "")] == ["agrees"] * 2
    spoilt = type(whole._table)(dict(whole._table.columns), whole._table.metadata)
    spoilt.columns["value_im"] = [value * (1 + 1e-13) for value in spoilt.columns["value_im"]]
    assert next(review(whole._folder, spoilt, ""))["verdict"] == "failed"


def test_the_series_of_a_general_integral_have_a_second_opinion():
    borel = view("borel", "erfc")
    assert {row["verdict"] for row in review(borel._folder, borel._table, "")} == {"agrees"}


def test_the_second_opinion_follows_a_logarithm():
    from hyperstokes.kit.integrals import quadrature_of

    mp.dps, z = 18, mp.mpc(2.5, 1)
    loop = contour_integral("log(t) - t", "1/(2 pi i)", ["-inf", "-1-i", 1, "-1+i", "-inf"])
    assert abs(quadrature_of(loop.core, z) / (z ** (z - 1) * mp.rgamma(z)) - 1) < 1e-16


def test_the_second_opinion_gives_up_on_too_many_oscillations():
    from hyperstokes.kit.integrals import quadrature_of

    with pytest.raises(ArithmeticError, match="oscillates too often"):
        quadrature_of(contour_integral("-i t^2", "1", [1, 9]).core, mp.mpf(1000), most_pieces=20)


def test_a_block_whose_integral_diverges_is_told_so():
    with pytest.raises(ConfigError, match=r"arg_z.*diverges"):
        problem_view("paths", BLOCKS["erfc"] | {"arg_z": 3})


def test_the_map_of_an_end_point():
    """The saddle at 0 is on the way if Re a < 0, and the pole at 2i is under the path if Im a > 2 as well."""
    frame = view("map", "erfc").table
    assert regions_at(frame, 1 + 1j) == regions_at(frame, 0.03 + 2.6j) == ["1 end point"]
    assert regions_at(frame, -0.03 - 2j) == regions_at(frame, -2 + 1.7j) == ["1 saddle + 1 end point"]
    assert regions_at(frame, -2 + 2.3j) == ["1 saddle + 1 end point + 1 pole"]
    heavy = frame[frame.matters == 1]
    assert np.abs(np.real(heavy.point)).max() < 1e-8 and np.ptp(np.imag(heavy.point)) > 6
    assert set(heavy.series) == {"0,1", "0,2"} and set(heavy.active) == {1}
    assert sorted(frame[frame.part == "inside"].series) == ["0", "0,1", "0,1,2"]


def test_an_undecided_line_is_not_labelled_inactive():
    """For a real a the pole is on the path. For an imaginary one it is the larger term, and switches nothing on."""
    block = {"f": "t^2", "g": "1/(t-a)^2", "path": ["-inf", "inf"], "parameters": {"a": "1+i"}}
    (axes,) = problem_view("map", block | {"map": "a", "cells": 12}).plot().axes
    assert {text.get_text() for text in axes.texts} >= {r"$0\to 1$?", r"$1\nrightarrow 0$"}
    assert r"$0\nrightarrow 1$" not in {text.get_text() for text in axes.texts}


def test_smoothing_with_sheets_is_a_long_job():
    def seconds(block):
        return settled_view("smoothing", as_node(block), CATALOGUE)[1]["seconds"]

    assert seconds({"f": "t^3/3 - t"}) < LONG_SECONDS < seconds({"f": "t - log(t)", "g": "1/t"})


def test_a_change_of_sheet_is_a_jump_only_where_it_shows():
    whole = contour_integral("t - log(t)", "1/t", [0, "inf"]).core.family.whole

    def on_sheets(*turns):
        return Weights({whole.landscape.lift(0, (n,)): 1 for n in turns}, [], np.inf)

    z = acb(1, 5)  # each turn multiplies the term by exp(-10 pi)
    assert whole.jumped(on_sheets(0, 1), on_sheets(1), z) == {0}
    assert whole.jumped(on_sheets(0, 1), on_sheets(0), z) == set()


def test_the_map_of_the_incomplete_gamma_function():
    """The saddle is switched on across Im(a - log a) = 0."""
    frame = view("map", "upper gamma").table
    a = frame[frame.matters == 1].point.to_numpy()
    assert np.abs((a - np.log(a)).imag).max() < 1e-8 and a.imag.min() < -2 and a.imag.max() > 2
    assert regions_at(frame, -1 + 1j) == ["1 saddle + 1 end point"] and regions_at(frame, 2 + 1j) == ["1 end point"]


def test_an_active_line_matters_only_where_its_larger_term_is_present():
    """Of the three Stokes lines of Airy's equation, Ai feels those at arg x = +-2 pi/3, and not that at 0."""
    block = {"f": "x t - t^3/3", "path": ["inf exp(-i pi/3)", "inf exp(i pi/3)"], "parameters": {"x": "1+i"}}
    frame = problem_view("map", block | {"map": "x", "cells": 16, "radius": 2}).table
    lines = frame[(frame.part == "stokes_line") & (np.abs(frame.point) > 0.1)]
    assert set(lines.active) == {1} and set(lines.matters) == {0, 1}
    assert np.allclose(np.abs(np.angle(lines.point)), lines.matters * 2 * np.pi / 3, atol=1e-6)
    assert regions_at(frame, -1 + 0j) == ["2 saddles"] and regions_at(frame, 1 - 1j) == ["1 saddle"]


def test_regions_find_a_boundary_that_no_wall_shows_and_outline_a_hole():
    asked = []

    def is_in_disc(node):
        asked.append(node)
        return abs(complex(*node) - (19 + 22j)) < 9.5

    regions = Regions(40, (), is_in_disc)
    assert len(asked) < 400 and all(regions.states[node] == is_in_disc(node) for node in regions.nodes)
    assert [len(list(outlines(region))) for region in regions.components()] == [2, 1]
