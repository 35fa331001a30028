"""From a figure's table to its picture."""

from collections.abc import Collection
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes

from hyperstokes import tables
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.hosting import HiddenFigure, finish_in_host
from hyperstokes.pictures.style import GUEST, styled
from hyperstokes.pipeline.figures.folders import Folder


def sketched(folder: Folder, table: tables.StoredTable, style: dict[str, Any], within: Any = None) -> Canvas:
    """Drawn, but not yet laid out, so that more can be added. `within` is a subfigure to draw in."""
    draw = folder.part("plot", "draw")
    with styled(style), folder.blamed():
        canvas = Canvas(table, style, within)
        draw(canvas)
    return canvas


def drawn(folder: Folder, table: tables.StoredTable, style: dict[str, Any], given: Collection[str] = ()) -> Canvas:
    """A key that does not suit the picture draws a warning; or ConfigError, if it is one of a call's `given`."""
    canvas = sketched(folder, table, style)
    with folder.blamed():
        canvas.finish()
    canvas.applied.report(folder.name, given)
    return canvas


def drawn_into(
    host: Axes, panel: int, folder: Folder, table: tables.StoredTable, style: dict[str, Any], given: dict[str, Any]
) -> None:
    """One panel, in the caller's axes and under the caller's settings of matplotlib. `given` is a part of `style`."""
    with rc_context(GUEST), folder.blamed():
        canvas = Canvas(table, style, HiddenFigure(host, panel))
        folder.part("plot", "draw")(canvas)
        applied = finish_in_host(canvas, style, given)
    applied.report(folder.name, given)
