"""The t-plane, in the manner of figure 11."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hyperstokes.kit.plot import Canvas, arrowhead, line_style, name_point, number, symbol

LINES: dict[tuple[str, bool], dict[str, Any]] = {
    ("path", False): line_style("blue", linestyle="-", linewidth=3.2, alpha=0.45, zorder=2, label="the path"),
    ("descent", True): line_style("red", linestyle="-", linewidth=1.6, zorder=3, label="descent, contributing"),
    ("descent", False): line_style("black", linestyle="-", linewidth=0.7, label="descent, other"),
    ("cut", False): line_style("orange", linestyle=(0, (0.25, 0.5)), linewidth=6, zorder=1, label="cut of $g$"),
    ("ascent", False): line_style("grey", linestyle=(0, (1, 2)), linewidth=0.9, label="ascent"),
}
MARKERS = {
    "saddle": ("s", "saddle"),
    "endpoint": ("D", "end point"),
    "pole": ("o", "pole of $g$"),
    "branch": ("^", "branch point of $g$"),
    "singular": ("x", "singular point of $f$"),
}
VALLEYS = {"0.93": "below the largest term", "0.84": "below every point"}
LABEL_OFFSET = 10  # points
# In widths of the window, as they are in a narrow column:
LABEL_DISTANCE = 0.05  # from a marker to its label
LABEL_ROOM = 0.05  # that a label needs from the next, and from the frame


class Drawn(NamedTuple):
    part: str
    series: int
    weight: complex
    points: NDArray[np.complex128]
    heights: NDArray[np.float64]


def draw(canvas: Canvas) -> None:
    (axes,) = canvas.panels(wider=1.1, taller=1.45)
    left, right, bottom, top = canvas.table.metadata["window"]
    axes.set(aspect="equal", xlim=(left, right), ylim=(bottom, top))
    name = symbol(canvas.table.metadata["variable"])
    axes.set(xlabel=rf"$\mathrm{{Re}}\,{name}$", ylabel=rf"$\mathrm{{Im}}\,{name}$")
    *strokes, grid = strokes_of(canvas)
    lines = [stroke for stroke in strokes if stroke.part not in MARKERS]
    for line in sorted(lines, key=lambda line: list(LINES).index(style_key(line))):
        axes.plot(line.points.real, line.points.imag, **LINES[style_key(line)])
        if line.part == "path" or style_key(line) == ("descent", True):
            draw_arrows(axes, line, right - left)
    markers = [stroke for stroke in strokes if stroke.part in MARKERS and is_inside(axes, stroke.points)[0]]
    drawn = np.concatenate([along(line.points, (right - left) / 150) for line in lines if line.part != "ascent"])
    for marker in sorted(markers, key=lambda marker: bool(marker.weight)):
        at = marker.points[0]
        axes.plot(at.real, at.imag, **marker_style(marker.part, bool(marker.weight)), zorder=5)
    label_markers(axes, markers, drawn, right - left)
    for part in dict.fromkeys(marker.part for marker in markers):
        axes.plot([], [], **marker_style(part, False), label=MARKERS[part][1])
    for marker in (marker for marker in markers if marker.weight.imag):
        label = f"weight of {marker.series}: ${number(marker.weight, 3)}$"
        axes.plot([], [], **marker_style(marker.part, True), label=label)
    shade_valleys(axes, grid, [marker for marker in markers if marker.part != "singular"])
    canvas.show_problem(rf"$\arg z={number(float(canvas.table.parameters['arg_z']))}$")
    canvas.legend(2)


def strokes_of(canvas: Canvas) -> list[Drawn]:
    numbers, columns = canvas["stroke"], canvas.table.columns
    points, heights = canvas["t"], canvas["height"]
    weights = canvas["weight" if "weight" in columns else "complex_weight"].tolist()
    return [
        Drawn(columns["part"][first], columns["series"][first], weights[first], points[own], heights[own])
        for first in np.unique(numbers, return_index=True)[1]
        for own in [numbers == numbers[first]]
    ]


def style_key(line: Drawn) -> tuple[str, bool]:
    return line.part, line.part == "descent" and bool(line.weight)


def is_inside(axes: Axes, points: NDArray[np.complex128], margin: float = 0) -> NDArray[np.bool_]:
    (left, right), (bottom, top) = ((low + margin, high - margin) for low, high in (axes.get_xlim(), axes.get_ylim()))
    return (left < points.real) & (points.real < right) & (bottom < points.imag) & (points.imag < top)


def along(points: NDArray[np.complex128], step: float) -> NDArray[np.complex128]:
    """The same line, in equal steps."""
    lengths = np.r_[0, np.cumsum(np.abs(np.diff(points)))]
    return np.interp(np.linspace(0, lengths[-1], int(min(lengths[-1] / step, 5000)) + 2), lengths, points)


def draw_arrows(axes: Axes, line: Drawn, width: float) -> None:
    points = along(line.points, width / 200)
    inside = np.flatnonzero(is_inside(axes, points[:-1]))
    shares = (0.12, 0.88) if line.part == "path" else (0.55,)
    for k in inside[[int(share * len(inside)) for share in shares]] if len(inside) > 8 else []:
        arrowhead(axes, points[k + 1], points[k + 1] - points[k], LINES[style_key(line)]["color"])


def marker_style(part: str, contributes: bool) -> dict[str, Any]:
    face = LINES["descent", True]["color"] if contributes else "white"
    return {"marker": MARKERS[part][0], "linestyle": "", "color": "black", "markerfacecolor": face, "markersize": 5.5}


def label_markers(axes: Axes, markers: list[Drawn], drawn: NDArray[np.complex128], width: float) -> None:
    """Each on its clearest side, and those that contribute first. A label with no room is only in the table."""
    ways, taken = np.exp(1j * np.linspace(0.4, 0.4 + math.tau, 16, endpoint=False)), list[complex]()
    obstacles = np.concatenate([drawn, *(marker.points for marker in markers)])
    for marker in sorted((marker for marker in markers if marker.series >= 0), key=lambda marker: not marker.weight):
        places = marker.points[0] + LABEL_DISTANCE * width * ways
        is_free = is_inside(axes, places, LABEL_ROOM * width / 2)
        is_free &= np.abs(places[:, None] - np.array(taken)).min(axis=1, initial=np.inf) > LABEL_ROOM * width
        if is_free.any():
            best = np.where(is_free, np.abs(places[:, None] - obstacles).min(axis=1), -1).argmax()
            # The arrows give the sign of a real weight, unless several series share the paths.
            has_arrows = marker.part != "pole" and sum(other.points[0] == marker.points[0] for other in markers) == 1
            times = abs(marker.weight) if has_arrows and not marker.weight.imag else marker.weight
            is_bare = times in (0, 1) or bool(times.imag)  # the legend has room for a complex weight
            text = f"${marker.series}$" if is_bare else rf"${marker.series}\,({{\times}}{{{number(times, 3)}}})$"
            longer = 0 if is_bare else 1.7 * ways[best].real
            name_point(axes, text, marker.points[0], LABEL_OFFSET * (ways[best] + longer))
            taken += [places[best] + share * longer * LABEL_DISTANCE * width for share in (0, 1, 2)]


def shade_valleys(axes: Axes, grid: Drawn, markers: list[Drawn]) -> None:
    side = math.isqrt(len(grid.points))
    points, heights = grid.points.reshape(side, side), grid.heights.reshape(side, side)
    marked = [float(marker.heights[0]) for marker in markers] or [float(np.median(heights))]
    largest = min((float(marker.heights[0]) for marker in markers if marker.weight), default=max(marked))
    for level, (colour, label) in zip((largest, max(marked)), VALLEYS.items(), strict=True):
        is_same = colour == "0.93" and math.isclose(largest, max(marked), abs_tol=1e-9)
        if heights.max() > level and not is_same:
            axes.contourf(points.real, points.imag, heights, [level, heights.max()], colors=[colour], zorder=0)
            axes.plot([], [], color=colour, linestyle="-", linewidth=8, solid_capstyle="butt", label=label)
