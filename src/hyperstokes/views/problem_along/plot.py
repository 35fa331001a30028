"""The measured multipliers beside their laws, along the path, with the lines that it crosses."""

import warnings
from typing import Any

import numpy as np

from hyperstokes.kit.plot import Canvas, Panel, number, symbol
from hyperstokes.kit.smoothing import compare_with_law, draw_marks, heading, horizontal, marks_of, span

LEAST_HEIGHT = 0.2  # of a panel, so that a multiplier that stays put does not look like a step


def draw(canvas: Canvas) -> None:
    for reason in canvas.table.metadata.get("omissions", []):  # the picture has room only for their number
        warnings.warn(reason, RuntimeWarning, stacklevel=1)
    parts, given = list(dict.fromkeys(canvas["part"])), canvas.table.parameters
    if "terminant" in parts:  # no exponential is switched on there
        parts = ["terminant"]
    if not parts:
        canvas.panels()[0].axis("off")
        canvas.show_problem()
        return
    (name,) = given["along"]
    first = canvas["part"] == parts[0]
    variable, x_label = horizontal(canvas["point"][first], symbol(name))
    marks = marks_of(canvas.table.metadata["crossed"], variable, np.ptp(canvas[variable]))
    for (axes, strip), part in zip(canvas.panels_with_strips(len(parts), taller=1.15), parts, strict=True):
        rows = canvas["part"] == part
        compare_with_law(canvas, Panel(canvas, axes, variable, x_label, strip=strip, rows=rows), part)
        axes.set_title(heading(canvas, part, [span(canvas["N0"][rows])]), fontsize="medium")
        low, high = axes.get_ylim()
        if high - low < LEAST_HEIGHT:
            axes.set_ylim((low + high - LEAST_HEIGHT) / 2, (low + high + LEAST_HEIGHT) / 2)
        for panel in (axes, strip):
            draw_marks(panel, marks, label_of)
    points = canvas["point"][first]
    z = f"$|z|={number(float(given['abs_z']))}$,  $\\arg z={number(float(given['arg_z']))}$"
    canvas.show_problem(f"${symbol(name)}$ from ${number(points[0])}$ to ${number(points[-1])}$,  {z}")
    canvas.legend(len(parts) + 1)


def label_of(lines: list[dict[str, Any]]) -> str:
    active = [line for line in lines if line["active"]]
    pairs = [rf"${line['series'][0]}\to{line['series'][1]}$" for line in active or lines if len(line["series"]) == 2]
    rows = [",".join(map(str, line["series"])) for line in active or lines if len(line["series"]) == 3]
    if pairs and rows:
        return f"crossing point of ${rows[0]}$"
    text = f"higher-order line ${rows[0]}$" if rows else f"Stokes line {', '.join(pairs)}"
    return text if active else f"{text}, inactive"
