"""For a figure's plot.py."""

from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import Panel, exact_and_error, line_style, ticks_in_pi
from hyperstokes.pictures.labels import number, symbol
from hyperstokes.pictures.maps import draw_map
from hyperstokes.pictures.plane import arrowhead, name_point, strokes

__all__ = [
    "Canvas",
    "Panel",
    "arrowhead",
    "draw_map",
    "exact_and_error",
    "line_style",
    "name_point",
    "number",
    "strokes",
    "symbol",
    "ticks_in_pi",
]
