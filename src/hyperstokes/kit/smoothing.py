"""For the plot.py of a view that sets a problem's measured multiplier beside its law."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import Panel

__all__ = ["Lines", "compare_with_law", "draw_law", "draw_marks", "heading", "horizontal", "marks_of", "span"]

Lines = list[dict[str, Any]]  # that a path crosses, each with its part, active, point and distance
SAME_PLACE = 0.015  # of the window: a millimetre in a journal's column
DASHES: tuple[Any, ...] = ("-", *((0, (dash, 2, *[1.5, 2] * dots)) for dash in (5, 12) for dots in range(3)))
INACTIVE = (0, (1, 2))
_LAWS = {"erfc": "erfc", "convolved": "convolved erfc", "terminant": "erfc of (4.5)"}


def compare_with_law(canvas: Canvas, panel: Panel, part: str) -> None:
    """`draw_law`, over the multipliers of the table's `line`."""
    line = canvas.table.metadata["line"]
    over = _multiplier(line["k"], line["near"]) + ("" if part == "erfc" else _multiplier(line["near"], line["far"]))
    panel.axes.set_ylabel(f"multiplier, over ${over}$")
    draw_law(canvas, panel, part)


def draw_law(canvas: Canvas, panel: Panel, part: str) -> None:
    """The columns `exact` and `approx`, and their distance in the strip."""
    exact, approx = canvas["exact"], canvas["approx"]
    panel.curve(exact.real, "black", "measured, real part")
    panel.curve(exact.imag, "green", "measured, imaginary part", linestyle="-", linewidth=1)
    panel.curve(approx.real, "red", "law, real part")
    panel.curve(approx.imag, "blue", "law, imaginary part", linewidth=1)
    panel.error(abs(exact - approx), "magenta", f"error of the {_LAWS[part]}", canvas.noise("exact", "approx"))
    assert panel.strip is not None
    panel.strip.lines[-1].set_label("distance of the two")


def heading(canvas: Canvas, part: str, truncations: Sequence[object]) -> str:
    """What is switched on, by which law, and with how many terms."""
    line = canvas.table.metadata["line"]
    switched = f"series {line['near' if part == 'erfc' else 'far']}"
    if part == "terminant":
        switched = f"the $F^{{(1)}}$ of {switched}"
    counts = "".join(f",  $N_{n}={count}$" for n, count in enumerate(truncations))
    return f"Series {line['k']} switches on {switched}\n{_LAWS[part]}{counts}"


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
    """Their range, as mathtext."""
    return str(counts.min()) if counts.min() == counts.max() else rf"{counts.min()}\text{{–}}{counts.max()}"


def marks_of(crossed: Lines, variable: str, window: float) -> dict[float, Lines]:
    """By their places on the axis. Lines too close to tell apart are one mark."""

    def place(line: dict[str, Any]) -> float:
        return float({"point_re": line["point"][0], "point_im": line["point"][1]}.get(variable, line["distance"]))

    groups: list[Lines] = []
    for line in sorted(crossed, key=place):
        if not groups or place(line) - place(groups[-1][-1]) > SAME_PLACE * window:
            groups.append([])
        groups[-1].append(line)
    return {float(np.mean(list(map(place, group)))): group for group in groups}


def draw_marks(axes: Axes, marks: dict[float, Lines], label_of: Callable[[Lines], str]) -> None:
    """A vertical line for each of the `marks_of`."""
    labels = {at: label_of(lines) for at, lines in marks.items()}
    dashes = dict(zip(dict.fromkeys(labels.values()), cycle(DASHES)))
    for at, lines in marks.items():
        dash = dashes[labels[at]] if any(line["active"] for line in lines) else INACTIVE
        is_higher = any(line["part"] == "higher_order_line" for line in lines)
        axes.axvline(at, color="0.5", linewidth=1.6 if is_higher else 0.8, linestyle=dash, label=labels[at], zorder=1)


def _multiplier(k: int, j: int) -> str:
    return f"K_{{{k},{j}}}" if max(k, j) > 9 else f"K_{{{k}{j}}}"
