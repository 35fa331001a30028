"""A picture for the page: its image, with pinned curves under it, and the places and values of what is drawn."""

import base64
import io
import warnings
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from hyperstokes import tables
from hyperstokes.explorer.maps import steering
from hyperstokes.explorer.typesetting import typeset
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import ticks_in_pi
from hyperstokes.pictures.fitting import FitWarning
from hyperstokes.pictures.style import styled
from hyperstokes.pipeline.figures.catalogue import Figure
from hyperstokes.pipeline.figures.drawing import sketched
from hyperstokes.pipeline.parameters.keys import Sweep, grid

SCREEN = {"dpi": 160, "width": None, "height": None}  # a manuscript's page size is for the PDF alone
SCREEN_WIDTH = 7.5  # inches; the page has about 720 pixels, so a wider picture is fitted to keep its type large
PINNED = {"alpha": 0.22, "linewidth": 3.5, "zorder": 1.5, "gid": "pinned"}
MOST_READ_POINTS = 2001  # of a curve; more than a screen has pixels across a panel
PLACE_DIGITS = 5  # of a place, as a fraction of the picture


class DrawnCurve(NamedTuple):
    x: NDArray[Any]
    y: NDArray[Any]
    colour: Any


Curves = list[list[DrawnCurve]]  # by panel


def on_screen(
    figure: Figure, table: tables.StoredTable, style: dict[str, Any], pin: Curves, is_zoomed: bool
) -> tuple[dict[str, Any], Curves]:
    natural = sketched(figure.folder, table, style | SCREEN)
    curves = [[DrawnCurve(p.x, curve.values, curve.style["color"]) for curve in p.curves] for p in natural.sweeps]
    overlaid, choices = bool(pin) and len(pin) == len(curves), [natural]
    if natural.size[0] > SCREEN_WIDTH and all(axes.get_aspect() == "auto" for axes in natural.sheet.panels):
        page = {"width": SCREEN_WIDTH, "height": natural.size[1]}
        choices.insert(0, sketched(figure.folder, table, style | SCREEN | page))
    with figure.folder.blamed(), warnings.catch_warnings(action="ignore", category=FitWarning):
        for canvas in choices:
            if overlaid:
                _underlay(canvas, pin, is_zoomed)
            canvas.finish()
            if not canvas.misfit:
                break
        canvas.figure.savefig(image := io.BytesIO(), format="png", pil_kwargs={"compress_level": 1})
    flat = [axes for axes in canvas.figure.axes if axes.name == "rectilinear" and axes.axison and axes.get_visible()]
    message = {
        "picture": base64.b64encode(image.getvalue()).decode(),
        "warnings": [*table.metadata["warnings"], *canvas.applied.messages(figure.name)],
        "overlaid": overlaid,
        "panels": [panel for axes in flat if (panel := _panel(figure, canvas, axes))["curves"]],
    }
    return message, curves


def _underlay(canvas: Canvas, pin: Curves, is_zoomed: bool) -> None:
    """The axes widen to hold the pinned curves, unless the sweep was chosen."""
    with styled(canvas.style):
        for panel, curves in zip(canvas.sweeps, pin, strict=True):
            for x, y, colour in curves:
                low, high = panel.axes.get_xlim()
                if is_zoomed:
                    within = slice(max(0, int(np.searchsorted(x, low)) - 1), int(np.searchsorted(x, high)) + 1)
                    panel.axes.plot(x[within], y[within], color=colour, **PINNED)
                else:
                    panel.axes.plot(x, y, color=colour, **PINNED)
                    panel.axes.set_xlim(min(low, x[0]), max(high, x[-1]))
            if panel.variable == "theta":
                ticks_in_pi(panel.axes.xaxis, *panel.axes.get_xlim())


def _panel(figure: Figure, canvas: Canvas, axes: Axes) -> dict[str, Any]:
    """Places are fractions of the picture, from its upper left corner."""
    sweep = next((panel for panel in canvas.sweeps if axes in (panel.axes, panel.strip)), None)
    (left, bottom), (right, top) = _places(axes, axes.bbox.get_points())
    lines = [line for line in axes.lines if line.get_transform() == axes.transData and line.get_visible()]
    found = {
        "box": {"left": left, "right": right, "top": top, "bottom": bottom},
        "variable": sweep.variable if sweep else None,
        "x_label": typeset((sweep.x_label if sweep else axes.get_xlabel()) or "x"),
        "y_label": typeset(max(other.get_ylabel() for other in axes.get_shared_y_axes().get_siblings(axes)) or "y"),
        "curves": [curve for line in lines if (curve := _curve(axes, line))["x"]],
        "map": steering(canvas.table, axes),
    }
    if sweep and isinstance(figure.keys.get(sweep.variable), Sweep) and sweep.variable in canvas.table.parameters:
        points = len(grid(canvas.table.parameters[sweep.variable]))
        found["zoom"] = {"limits": list(axes.get_xlim()), "points": points} if axes.get_xscale() == "linear" else None
    return found


def _curve(axes: Axes, line: Line2D) -> dict[str, Any]:
    """Its own points, and nothing between them."""
    points = np.asarray(line.get_xydata())
    points = points[:: max(1, -(-len(points) // MOST_READ_POINTS))]
    places = _places(axes, axes.transData.transform(points))
    usable, label = np.isfinite(places).all(axis=1), str(line.get_label())
    if line.get_gid() == PINNED["gid"]:
        label = "pinned"
    return {
        "label": None if label.startswith("_") else typeset(label),
        "colour": to_hex(line.get_color()),
        "x": points[usable, 0].tolist(),
        "y": points[usable, 1].tolist(),
        "places": places[usable].tolist(),
    }


def _places(axes: Axes, pixels: NDArray[Any]) -> NDArray[Any]:
    width, height = axes.get_figure(root=True).bbox.size  # type: ignore[union-attr]
    return np.round(np.column_stack([pixels[:, 0] / width, 1 - pixels[:, 1] / height]), PLACE_DIGITS)
