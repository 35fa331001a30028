"""For a figure's plot.py.

`line_style`, `ticks_in_pi`, `number` and `symbol` give the shared colours, ticks and labels. `strokes`, `arrowhead` and
`name_point` are for sketches. `Canvas.brief` gives a label a short form, for where it does not fit.
"""

from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import Panel, exact_and_error, line_style, ticks_in_pi
from hyperstokes.pictures.labels import number, symbol
from hyperstokes.pictures.maps import draw_map
from hyperstokes.pictures.plane import arrowhead, borel_plane, crowds, name_point, strokes

__all__ = [
    "Canvas",
    "Panel",
    "arrowhead",
    "borel_plane",
    "crowds",
    "draw_map",
    "exact_and_error",
    "line_style",
    "name_point",
    "number",
    "strokes",
    "symbol",
    "ticks_in_pi",
]
