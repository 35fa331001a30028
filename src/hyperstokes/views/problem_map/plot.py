"""The Stokes geometry. Each kind of line has its own width, so that lines which coincide all show."""

from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from hyperstokes.kit.plot import Canvas, line_style, number, symbol

Points = NDArray[np.complex128]
Box = tuple[complex, complex]  # its centre, and half its extent, over the width of the window
BAND = {"linewidth": 5, "solid_capstyle": "butt", "zorder": 1}
STYLES: dict[tuple[str, int], dict[str, Any]] = {
    ("stokes_line", 1): line_style("black", linewidth=1.2, zorder=3, label=r"Stokes line: $k\to j$ switches $j$ on"),
    ("stokes_line", 0): line_style("grey", linewidth=2.4, linestyle=(0, (0.4, 1.1)), label="inactive Stokes line"),
    ("higher_order_line", 1): line_style(
        "red", linestyle="-", alpha=0.35, label="higher-order line: $k,m,j$ in a row", **BAND
    ),
    ("higher_order_line", 0): line_style(
        "red", linestyle=(0, (0.7, 0.7)), alpha=0.18, label="inactive higher-order line", **BAND
    ),
    ("turning_point", 1): line_style("blue", marker="o", linestyle="", zorder=5, label="turning point"),
    ("value", 1): line_style("green", marker="*", linestyle="", markersize=11, zorder=5),
}
# With a path, the lines that change its contributions stand out from the other active ones.
MATTERING = line_style("black", linewidth=2, zorder=3, label="active Stokes line, switching a term")
IDLE = line_style("black", linewidth=0.6, zorder=3, label="active Stokes line, switching none")
# Pale, so that lines show on them; neighbours in the list differ in lightness too.
TINTS = ("#fff6cf", "#c4def2", "#d9f0cd", "#cdbfe3", "#ffe0bd", "#9fd6cf", "#f1e4f3", "#d5c9a1", "#a9bde6", "#bfd98f")
BLANKS = {"none": "white", "diverges": "0.88", "undecided": "0.7"}
UNDECIDED = line_style("grey", linestyle="-", label="undecided line (?)")
LABEL = 0.055 + 0.0205j  # half the extent of one line of a label, over the width of the window
QUESTION_MARK = 0.008  # half its width, likewise


class MapLine(NamedTuple):
    part: str
    active: int
    series: list[str]
    points: Points
    matters: bool | None  # None without a path
    contributions: str

    @property
    def is_decided(self) -> bool:
        return self.active in (0, 1)


def draw(canvas: Canvas) -> None:
    (axes,) = canvas.panels(wider=1.1, taller=1.7)
    given, radius = canvas.table.parameters, canvas.table.metadata["radius"]
    centre, name, lines = complex(given["centre"]), symbol(given["map"]), lines_of(canvas)
    regions = [line for line in lines if line.contributions]
    lines = [line for line in lines if not line.contributions]
    shade(axes, [line for line in regions if line.part == "region"])
    for line in sorted(lines, key=lambda line: not line.matters):
        style = style_of(line)
        if line.part == "value":
            style = style | {"label": f"${name}={number(line.points[0])}$, where the series are numbered"}
        axes.plot(line.points.real, line.points.imag, **style)
    axes.set(
        aspect="equal",
        xlim=(centre.real - radius, centre.real + radius),
        ylim=(centre.imag - radius, centre.imag + radius),
    )
    axes.set(xlabel=rf"$\mathrm{{Re}}\,{name}$", ylabel=rf"$\mathrm{{Im}}\,{name}$")
    label_lines(axes, lines, centre, 2 * radius, label_regions(axes, regions, lines, centre, 2 * radius))
    canvas.show_problem(rf"$\arg z={number(float(given['arg_z']))}$")
    canvas.legend(2)


def style_of(line: MapLine) -> dict[str, Any]:
    if (line.part, line.active) == ("stokes_line", 1) and line.matters is not None:
        return MATTERING if line.matters else IDLE
    return STYLES.get((line.part, line.active), UNDECIDED)


def shade(axes: Axes, outlines: list[MapLine]) -> None:
    tints = cycle(TINTS)
    for text in sorted({line.contributions for line in outlines}):
        colour = BLANKS.get(text) or next(tints)
        loops = [np.c_[line.points.real, line.points.imag] for line in outlines if line.contributions == text]
        path = Path.make_compound_path(*(Path(loop, closed=True) for loop in loops))
        axes.add_artist(PathPatch(path, facecolor=colour, linewidth=0, zorder=0, in_layout=False))
        label = "the integral is 0" if text == "none" else text
        axes.plot([], [], "s", markersize=10, color=colour, markeredgecolor="0.5", markeredgewidth=0.4, label=label)


def label_regions(axes: Axes, regions: list[MapLine], lines: list[MapLine], centre: complex, width: float) -> list[Box]:
    """The series that contribute, where there is room inside. Returns the boxes that they take."""
    drawn = (np.concatenate([line.points for line in (*regions, *lines) if line.part != "inside"]) - centre) / width
    boxes: list[Box] = []
    for line in regions:
        if line.part == "inside" and any(line.series):
            at = line.points[0]
            place, extent = (at - centre) / width, complex(0.012 + 0.016 * len(line.series), 1.1 * LABEL.imag)
            if within(place, 0.5 + 0.5j - extent) and not within(place - drawn, extent + 0.004j).any():
                text = rf"$\{{{','.join(line.series)}\}}$"
                colour = line_style("blue")["color"]
                axes.text(at.real, at.imag, text, color=colour, fontsize="small", ha="center", va="center", zorder=4)
                boxes.append((place, extent))
    return boxes


def lines_of(canvas: Canvas) -> list[MapLine]:
    numbers, points, columns = canvas["stroke"], canvas["point"], canvas.table.columns
    return [
        MapLine(
            columns["part"][first],
            columns["active"][first],
            columns["series"][first].split(",") if "series" in columns else [],
            points[numbers == numbers[first]],
            bool(columns["matters"][first]) if "matters" in columns else None,
            columns["contributions"][first] if "contributions" in columns else "",
        )
        for first in np.unique(numbers, return_index=True)[1]
    ]


def label_lines(axes: Axes, lines: list[MapLine], centre: complex, width: float, taken: list[Box]) -> None:
    """Lines that coincide share a label. It stands beside them, where it is clearest; with no room, it is left out."""
    scaled = [line._replace(points=(line.points - centre) / width) for line in lines]
    groups: list[list[MapLine]] = []
    for line in sorted(scaled, key=lambda line: (not line.matters, -line.active, -len(line.points))):
        if len(line.series) > 1:
            if not (own := next((group for group in groups if coincide(group[0].points, line.points)), [])):
                groups.append(own)
            own.append(line)
    drawn = np.concatenate([line.points for line in scaled])
    markers = taken + [(line.points[0], 0.02 + 0.02j) for line in scaled if len(line.points) == 1]
    for group in groups:
        is_decided = all(line.is_decided for line in group)
        extent = complex(LABEL.real + (0 if is_decided else QUESTION_MARK), LABEL.imag * len(group))
        if (place := clearest_place(group[0].points, extent, drawn, markers)) is not None:
            markers.append((place, extent))
            at, colour = centre + width * place, STYLES.get((group[0].part, 1), UNDECIDED)["color"]
            text = "\n".join(map(label_of, group))
            colour = colour if len(group) == 1 else "black"
            axes.text(at.real, at.imag, text, color=colour, fontsize="small", ha="center", va="center", zorder=4)


def label_of(line: MapLine) -> str:
    """A struck arrow says that nothing is switched on, which is not known of an undecided line."""
    doubt = "" if line.is_decided else "?"
    if line.part == "higher_order_line":
        return f"${','.join(line.series)}${doubt}"
    arrow = r"\nrightarrow" if line.active == 0 else r"\to"
    return f"${line.series[0]}{arrow} {line.series[1]}${doubt}"


def clearest_place(points: Points, extent: complex, drawn: Points, boxes: list[Box]) -> complex | None:
    """For a label beside these points: in the window, and off the `drawn` points and the boxes."""
    normals = 1j * np.exp(1j * np.angle(np.gradient(points)))
    shifts = normals * (abs(normals.real) * extent.real + abs(normals.imag) * extent.imag + 0.008)
    feet, places = np.tile(points, 2), np.concatenate([points + shifts, points - shifts])
    is_free = within(places, 0.5 + 0.5j - extent) & ~within(places[:, None] - drawn, 0.9 * extent).any(axis=1)
    for middle, other in boxes:
        is_free &= ~within(places - middle, extent + other)
    others = drawn[np.abs(drawn[:, None] - points).min(axis=1) > 0.004]
    clearance = np.abs(feet[:, None] - others).min(axis=1, initial=0.12)
    merit = np.where(is_free, clearance - 0.02 * np.abs(feet - points[len(points) // 2]), -np.inf)
    return complex(places[merit.argmax()]) if is_free.any() else None


def within(offsets: Points, extent: complex) -> NDArray[np.bool_]:
    return (abs(offsets.real) < extent.real) & (abs(offsets.imag) < extent.imag)


def coincide(line: Points, other: Points) -> bool:
    distances = np.abs(line[:, None] - other)
    return bool(max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 0.015)
