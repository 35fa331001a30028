"""For a figure's plot.py.

`line_style`, `ticks_in_pi`, `number` and `symbol` give the shared colours, ticks and labels. `strokes`, `arrowhead` and
`name_point` are for sketches, and `exponent_axes` and `crowds` for a Borel plane.
`Canvas.brief` gives a label a short form, for where it does not fit.
"""

from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import Panel, exact_and_error, line_style, ticks_in_pi
from hyperstokes.pictures.labels import number, symbol
from hyperstokes.pictures.maps import draw_map
from hyperstokes.pictures.plane import arrowhead, crowds, exponent_axes, name_point, strokes

__all__ = [
    "Canvas",
    "Panel",
    "arrowhead",
    "crowds",
    "draw_map",
    "exact_and_error",
    "exponent_axes",
    "line_style",
    "name_point",
    "number",
    "strokes",
    "symbol",
    "ticks_in_pi",
]
