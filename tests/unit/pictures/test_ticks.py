"""Tick labels stand apart and say where they are, on any page and however narrow their range."""

import math

import pytest
from matplotlib.figure import Figure

import hyperstokes
from hyperstokes import tables
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.style import styled
from hyperstokes.pictures.ticks import ticks_in_pi
from hyperstokes.pipeline.config.calls import style_of

from legibility import COLUMN, assert_legible, assert_ticks_legible

pytestmark = pytest.mark.filterwarnings("error::hyperstokes.pictures.fitting.FitWarning")


def finished(draw, **keys):
    with styled(style := style_of(keys)):
        draw(canvas := Canvas(tables.StoredTable({}, {"parameters": {}}), style))
    canvas.finish()
    return canvas.figure


@pytest.mark.parametrize(
    ("centre", "radius", "settings", "style"),
    [
        (1 + 3j, 1e-6, {"aspect": "equal"}, {}),
        (-3, 2e-14, {"aspect": "equal"}, {}),
        (-937.8 + 1e15j, 1e3, {}, COLUMN),
        (-1e-40 + 7e-30j, 1e-43, {}, {"font": "cm"}),
        (-1.2345678 - 1.2345678j, 1e-11, {}, {"size": [2.5, 3]}),
        (9e6 + 1j, 1e-4, {"xscale": "log", "yscale": "log"}, {}),
        (60 + 60j, 35, {"xscale": "log", "yscale": "log"}, {"size": [2.5, 2]}),
        (-805 + 50j, 20, {"xscale": "symlog", "yscale": "symlog"}, COLUMN),
    ],
)
def test_a_window_far_from_the_origin(centre, radius, settings, style):
    def draw(canvas):
        (axes,) = canvas.panels()
        across, up = ((part - radius, part + radius) for part in (centre.real, centre.imag))
        axes.set(**settings, xlim=across, ylim=up, xlabel="across", ylabel="up")

    assert_ticks_legible(finished(draw, **style))


@pytest.mark.parametrize("zooms", [2, 4, 7, 11])
def test_a_sweep_that_is_zoomed_tenfold_again_and_again(zooms):
    ends = {"from": f"{1.57 - 10.0**-zooms:.14f}", "to": f"{1.57 + 10.0**-zooms:.14f}", "points": 3}
    zoomed = hyperstokes.figure("ordinary_stokes", theta=ends)
    assert_ticks_legible(zoomed.plot(title=False, legend=False))
    own = Figure(figsize=(4, 3), layout="constrained")
    assert_ticks_legible(zoomed.plot(ax=own.subplots(), legend=False, show_warnings=False))


def test_long_labels_of_a_surface_do_not_meet():
    def draw(canvas):
        canvas.resize(1, 1.25)
        axes = canvas.figure.add_subplot(projection="3d")
        axes.set(xlim=(1.000001, 1.000002), ylim=(-2.00001, -2), zlim=(3, 3.0001), xlabel="x", ylabel="y", zlabel="z")

    assert_legible(finished(draw), 152.4, 11)


def test_multiples_of_pi_that_doubles_cannot_hold_are_decimals():
    def draw(canvas):
        (axes,) = canvas.panels()
        ticks_in_pi(axes.xaxis, *axes.set_xlim(1e9 * math.pi, (1e9 + 3) * math.pi))

    assert_ticks_legible(finished(draw))


def test_labels_are_fitted_on_a_page_of_the_figures_own_size():
    def draw(canvas):
        for axes in canvas.panels(2, wider=1):
            axes.set_xticks([0, 0.01, 0.02, 0.5, 1])
            axes.set(yticks=[0.5], xlabel="a label that is a good deal longer than either of the two panels is wide")
        canvas.figure.suptitle(",  ".join(f"$N_{{{k}}}={k}.125$" for k in range(14)))

    assert_legible(finished(draw), 152.4, 11)
