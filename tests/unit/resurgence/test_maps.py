"""Maps against closed forms: their special points, the plane of two real parameters, their keys and their pictures."""

from functools import cache

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from mpmath import mp

from hyperstokes import ConfigError, RefusalError, linear_ode, saddle_integral
from hyperstokes.kinds.integral.integral_map import IntegralMap
from hyperstokes.pipeline.figures.second_opinion import review
from hyperstokes.pipeline.interactive import problem_view
from hyperstokes.tables import StoredTable

from legibility import COLUMN, assert_legible

BNR = "i (t^4/4 + 3 t^2/2) - x t"
BLOCKS = {
    "bnr": {"f": BNR, "parameters": {"x": "1+i"}, "map": "x", "along": {"x": ["1+3i", "-5+3i"]}},
    "pearcey": {"f": "-i (t^4/4 + x t^2/2 + y t)", "path": ["-inf", "inf"], "parameters": {"x": -3, "y": 1}}
    | {"map": ["x", "y"], "centre": [1, 0], "radius": [5, 9]},
    "piled": {"f": "p (1 + i x) + i p (1 - p^2)", "g": "p/(1 - p^2)", "path": ["0", "inf exp(i pi/6)"]}
    | {"parameters": {"x": "1/2+i/4"}, "map": "x"},
}


@cache
def view(name):
    return problem_view("map", BLOCKS[name] | {"cells": 20})


def rows(name, part):
    return view(name).table.query("part == @part")


def values(points, kind):
    return [point.value for point in points if point.kind == kind]


def test_the_special_points_of_berk_nevins_and_roberts_are_within_their_errors_and_typed_to_40_digits():
    frame, texts = view("bnr").table, view("bnr").table.attrs["points"]
    with mp.workdps(60):
        height = mp.sqrt(5 + 3 * mp.sqrt(3))
        known = {"turning_point": [-2, 2], "virtual_turning_point": [0], "crossing": [-1j * height, 1j * height]}
        assert sorted(entry["part"] for entry in texts) == sorted(part for part in known for _ in known[part])
        for entry in texts:
            (row,) = frame[frame.stroke == entry["stroke"]].itertuples()
            typed = mp.mpmathify(entry["parameters"]["x"].replace("i", "j"))
            exact = min(known[row.part], key=lambda value: abs(value - typed))
            assert abs(typed - exact) < 1e-39 and abs(exact - row.point) <= row.point_err < 4e-16


def test_the_new_stokes_line_is_active_from_the_crossing_point_exactly():
    axis = rows("bnr", "stokes_line").loc[lambda frame: abs(np.real(frame.point)) < 1e-9]
    heights, crossing = abs(np.imag(axis.point)), np.sqrt(5 + 3 * np.sqrt(3))
    assert [heights[axis.active == 0].max(), heights[axis.active == 1].min()] == pytest.approx([crossing] * 2, abs=1e-9)
    for row in rows("bnr", "crossing").itertuples():
        k, _, j = row.series.split(",")
        beyond = axis[(axis.active == 1) & (np.imag(axis.point) / row.point.imag > 1.01)]
        assert row.active == 1 and set(beyond.series) == {f"{k},{j}"}


def test_points_come_to_the_caller_s_precision_at_any_arg_z_and_multiplicity():
    """Here x^2 takes the place of x, so the virtual turning point is a double zero."""
    with mp.workdps(100):
        found = saddle_integral("i (t^4/4 + c t^2/2) - x^2 t", x=1 + 1j, c="1/3").map_points("x", arg_z="1/7", cells=24)
        assert values(found, "virtual_turning_point") == [0]
        assert [abs(27 * x**4 - mp.mpf(4) / 27) < 1e-99 for x in values(found, "turning_point")] == [True] * 4
        assert len(values(found, "crossing")) == 4
        for x in values(found, "crossing"):
            saddles = mp.polyroots([-x * x, 1j / mp.mpf(3), 0, 1j], extraprec=100, asc=True)
            phases = [((1j * (t**4 / 4 + t**2 / 6) - x * x * t) * mp.expj(mp.mpf(1) / 7)).imag for t in saddles]
            assert max(phases) - min(phases) < 1e-99


def test_an_equation_s_turning_points_are_where_its_exponents_meet():
    with mp.workdps(50):
        found = linear_ode("w''' + 2 w' + (x + 1/z) w = 0", x=1).map_points("x", cells=12)
        assert [abs(27 * x**2 + 32) < 1e-48 for x in values(found, "turning_point")] == [True] * 2


def test_two_real_parameters_may_have_isolated_points_and_scales_of_their_own():
    problem = saddle_integral("i (t^4/4 + 3 t^2/2) - (x + 100 i y) t", x=1, y="0.01")
    found = problem.map_points(["x", "y"], radius=[4, 0.05], cells=20)
    assert values(found, "turning_point") == [(-2, 0), (2, 0)]
    assert abs(100 * values(found, "crossing")[1][1] - mp.sqrt(5 + 3 * mp.sqrt(3))) < 1e-15


@pytest.mark.parametrize(
    ("part", "square"), [("caustic", -4 / 27), ("stokes_line", (5 + 3 * np.sqrt(3)) / 27), ("maxwell_set", 0)]
)
def test_pearcey_s_curves_are_within_their_errors(part, square):
    """Each is y^2 = square x^3."""
    own = rows("pearcey", part)
    x, y = np.real(own.point), abs(np.imag(own.point))
    height = np.sqrt(np.maximum(square * x**3, 0))
    assert (abs(y - height) <= own.point_err * np.hypot(1, 1.5 * np.sqrt(abs(square * x)))).all()
    assert np.median(own.point_err) < 1e-4 and abs(own.point).min() < 0.15 and abs(x).max() > 4


def test_pearcey_s_regions():
    for row in rows("pearcey", "inside").itertuples():
        x, y = row.point.real, row.point.imag
        count = 3 if 27 * y**2 < -4 * x**3 else 1 if 27 * y**2 < (5 + 3 * np.sqrt(3)) * x**3 else 2
        assert row.contributions.startswith(f"{count} saddle") and len(row.series.split(",")) == count
    assert set(rows("pearcey", "inside").contributions) == {"1 saddle", "2 saddles", "3 saddles"}


def test_a_saddle_that_passes_through_a_pole_makes_a_caustic():
    """The saddles are at p^2 = x/t, so they meet at x = 0, and one is on the pole at x = t."""
    block = {"f": "-i (p x - p^3 t/3)", "g": "1/(p - 1)", "parameters": {"x": 2, "t": 1}, "map": "x, t"}
    frame = problem_view("map", block | {"centre": [0, 2], "radius": [5, 1.5], "cells": 20}).table
    slopes = {}
    for (part, _), own in frame[frame.part != "value"].groupby(["part", "stroke"]):
        (slope,) = set((np.real(own.point) / np.imag(own.point)).round(5))
        slopes[slope] = part
    assert slopes == {0: "caustic", 1: "caustic", 0.25: "maxwell_set"}


@pytest.mark.parametrize("factor", ["x", "exp(log(x + 5)) - 5", "sqrt(x^2)"])
def test_airy_s_lines_are_within_their_errors_whether_or_not_the_fit_holds(factor):
    block = {"f": f"({factor}) t - t^3/3", "parameters": {"x": "1+i"}, "map": "x", "cells": 12, "radius": 2}
    lines = problem_view("map", block).table.query("part == 'stokes_line'")
    x = lines.point.to_numpy()
    x = np.sqrt(x**2) if "sqrt" in factor else x
    assert len(x) > 10 and (abs(x) * abs(np.sin(1.5 * np.angle(x))) / 1.5 <= lines.point_err).all()


@pytest.mark.parametrize("name", ["bnr", "pearcey"])
def test_the_second_opinion_agrees_and_sees_a_point_that_is_moved(name):
    def verdicts(table):
        return {row["verdict"] for row in review(view(name)._folder, table, "")}

    table = view(name)._table
    assert verdicts(table) == {"agrees"}
    moved = table.columns | {"point_re": [value + 1e-8 for value in table.columns["point_re"]]}
    assert "failed" in verdicts(StoredTable(moved, table.metadata))


def test_the_formulas_are_evaluated_at_few_points(monkeypatch):
    asked, coefficients = [], IntegralMap._coefficients
    monkeypatch.setattr(IntegralMap, "_coefficients", lambda *given: asked.append(1) or coefficients(*given))
    problem_view("map", {"f": "x t - t^3/3", "g": "1/(1 + x t)", "parameters": {"x": 2j}, "map": "x", "cells": 40})
    assert len(asked) < 400


def test_pairs_and_triples_select_lines_and_their_points():
    whole = view("bnr").table
    frame = problem_view("map", BLOCKS["bnr"] | {"cells": 20, "pairs": [[1, 0]], "triples": "none"}).table
    assert set(frame.part) == {"value", "along", "turning_point", "stokes_line", "crossing"}
    assert list(frame[frame.part == "stokes_line"].point) == list(whole[whole.series.isin(["0,1", "1,0"])].point)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pairs": [[0, 3]]}, "series 0, 1, 2"),
        ({"triples": [[0, 1, 1]]}, "3 different series"),
        ({"map": ["x", "x"]}, "different parameters"),
        ({"map": ["x", "y"]}, "must name one of"),
        ({"map": ["x", "c"]}, "real values"),
        ({"radius": [1, -1]}, "positive"),
    ],
)
def test_bad_keys_are_refused(keys, message):
    with pytest.raises(ConfigError, match=message):
        problem_view("map", {"f": "t^4/4 + c t^2 - x t", "parameters": {"x": "1+i", "c": 1}, "map": "x"} | keys)
    with pytest.raises(RefusalError, match="there are x"):
        saddle_integral(BNR, x=1).map_points("y")


def test_the_picture_has_its_key_and_the_whole_path_of_along():
    figure = view("bnr").plot(**COLUMN)
    assert list(rows("bnr", "along").point) == [1 + 3j, -5 + 3j] and figure.axes[0].get_xlim()[0] < -5
    for entry, series in zip(view("bnr").table.attrs["key"], saddle_integral(BNR, x=1 + 1j).series, strict=True):
        assert complex(*entry["value"]) == pytest.approx(complex(series.saddle))
    assert "1: saddle $t=0.352-0.305\\mathrm{i}$" in [text.get_text() for text in figure.legends[0].get_texts()]


def test_coinciding_lines_are_legible_in_a_column_and_keep_the_legend_s_colour():
    figure = view("piled").plot(**COLUMN, dpi=200)
    assert_legible(figure, 84, 6.4)
    (axes,) = figure.axes
    labels = [text.get_text() for text in axes.texts if text.get_visible()]
    assert len(labels) > 10 and max(label.count("\n") for label in labels) < 3
    FigureCanvasAgg(figure).draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())[::-1, :, :3] / 255
    band = next(line for line in axes.lines if line.get_label().startswith("higher-order"))
    colour = 1 - band.get_alpha() * (1 - np.array(to_rgb(band.get_color())))
    places = axes.transData.transform(band.get_xydata()[np.isfinite(band.get_xdata())]).astype(int)
    assert np.median(abs(pixels[places[:, 1], places[:, 0]] - colour).max(axis=1)) < 0.01
