"""`plotting.canvas` and `plotting.curves`."""

import json
import sys
from collections.abc import Callable
from pathlib import Path

from hyperstokes import tables
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import LINES, exact_and_error, line_style, ticks_in_pi
from hyperstokes.pictures.curves import Panel as Sweep
from hyperstokes.pictures.legends import UNDER_PANELS
from hyperstokes.pictures.style import RC, styled

__all__ = ["LINES", "RC", "UNDER_PANELS", "Canvas", "Sweep", "exact_and_error", "line_style", "run", "ticks_in_pi"]


def run(draw: Callable[[Canvas], None]) -> None:
    style_file, table, *pictures = map(Path, sys.argv[1:])
    style = json.loads(style_file.read_text())
    with styled(style):
        canvas = Canvas(tables.read(table), style)
        draw(canvas)
    canvas.finish()
    canvas.save(pictures)
    print("drew", *pictures)
