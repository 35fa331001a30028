"""The measured multipliers beside their laws, along the path, with the lines that it crosses."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hyperstokes.kit.plot import Canvas, Panel, number, symbol
from hyperstokes.kit.smoothing import compare_with_law, heading

SAME_PLACE = 0.015  # of the window: a millimetre in a journal's column
LEAST_HEIGHT = 0.2  # of a panel, so that a multiplier that stays put does not look like a step
DASHES: tuple[Any, ...] = ("-", *((0, (dash, 2, *[1.5, 2] * dots)) for dash in (5, 12) for dots in range(3)))
INACTIVE = (0, (1, 2))


def draw(canvas: Canvas) -> None:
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
            draw_marks(panel, marks)
    points = canvas["point"][first]
    z = f"$|z|={number(float(given['abs_z']))}$,  $\\arg z={number(float(given['arg_z']))}$"
    canvas.show_problem(f"${symbol(name)}$ from ${number(points[0])}$ to ${number(points[-1])}$,  {z}")
    canvas.legend(len(parts) + 1)


def horizontal(points: Any, letter: str) -> tuple[str, str]:
    """The part of the parameter that moves most, if it never turns back; otherwise the distance gone."""
    is_real = np.ptp(points.real) >= np.ptp(points.imag)
    steps = np.diff(points.real if is_real else points.imag)
    if not ((steps > 0).all() or (steps < 0).all()):
        return "distance", f"distance along the path of ${letter}$"
    if not points.imag.any():
        return "point_re", f"${letter}$"
    return ("point_re", rf"$\mathrm{{Re}}\,{letter}$") if is_real else ("point_im", rf"$\mathrm{{Im}}\,{letter}$")


def span(counts: Any) -> str:
    return str(counts.min()) if counts.min() == counts.max() else rf"{counts.min()}\text{{–}}{counts.max()}"


def marks_of(crossed: list[dict[str, Any]], variable: str, window: float) -> dict[float, list[dict[str, Any]]]:
    """By their places on the axis. Lines too close to tell apart are one mark."""

    def place(line: dict[str, Any]) -> float:
        return float({"point_re": line["point"][0], "point_im": line["point"][1]}.get(variable, line["distance"]))

    groups: list[list[dict[str, Any]]] = []
    for line in sorted(crossed, key=place):
        if not groups or place(line) - place(groups[-1][-1]) > SAME_PLACE * window:
            groups.append([])
        groups[-1].append(line)
    return {float(np.mean(list(map(place, group)))): group for group in groups}


def draw_marks(axes: Axes, marks: dict[float, list[dict[str, Any]]]) -> None:
    labels = {at: label_of(lines) for at, lines in marks.items()}
    dashes = dict(zip(dict.fromkeys(labels.values()), cycle(DASHES)))
    for at, lines in marks.items():
        dash = dashes[labels[at]] if any(line["active"] for line in lines) else INACTIVE
        is_higher = any(line["part"] == "higher_order_line" for line in lines)
        axes.axvline(at, color="0.5", linewidth=1.6 if is_higher else 0.8, linestyle=dash, label=labels[at], zorder=1)


def label_of(lines: list[dict[str, Any]]) -> str:
    active = [line for line in lines if line["active"]]
    pairs = [rf"${line['series'][0]}\to{line['series'][1]}$" for line in active or lines if len(line["series"]) == 2]
    rows = [",".join(map(str, line["series"])) for line in active or lines if len(line["series"]) == 3]
    if pairs and rows:
        return f"crossing point of ${rows[0]}$"
    text = f"higher-order line ${rows[0]}$" if rows else f"Stokes line {', '.join(pairs)}"
    return text if active else f"{text}, inactive"
