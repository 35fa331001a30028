"""A study's picture and animation, made of what the figure's own plot.py draws at each value."""

import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.ticker import NullFormatter
from numpy.typing import NDArray
from PIL import Image

from hyperstokes.describing import in_words
from hyperstokes.files import replacing
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import Curve, stokes_lines
from hyperstokes.pictures.labels import parameter_line, symbol, told_apart
from hyperstokes.pictures.sheet import POINTS_PER_INCH, LegendRequest, entries_of
from hyperstokes.pictures.style import styled
from hyperstokes.pictures.ticks import follow_limits, ticks_in_pi
from hyperstokes.pictures.wrapping import literal
from hyperstokes.pipeline.figures.drawing import sketched
from hyperstokes.pipeline.figures.folders import Folder
from hyperstokes.tables import StoredTable
from hyperstokes.tables.studies import as_numbers, members

MOST_PANELS = 12
MOST_NAMED = 8  # values that are ticks of a colour bar, or entries of a legend
LONGEST_NAME = 24  # characters, of a value that is no number
MOST_FITTED_ROWS = 4  # of small multiples on a page of given width, which must not grow much taller than paper
LEAST_PICTURE_WIDTH = 19  # of a one-panel figure among them, in sizes of the font
LONGEST_HEADING = 90  # characters
COLOURS = ListedColormap(colormaps["viridis"](np.linspace(0, 0.88, 256)))  # its yellow end is too pale for lines
WIDE_PICTURE = 1.3  # in widths of a one-panel figure: no more than two such go side by side
LOGARITHMIC_SPREAD = 100  # curves whose peaks differ by more than this factor get a logarithmic axis
FRAME_MILLISECONDS = (40, 800)  # browsers slow down shorter frames
FRAME_DPI = 100
FRAME_KEYS = ("size", "font", "font_size", "palette", "error_strip", "show_warnings")
ANIMATION_SECONDS = 5


class SweptCurve(NamedTuple):
    x: NDArray[Any]
    curve: Curve
    variable: str
    x_label: str
    y_label: str


class Member(NamedTuple):
    """What is kept of one value's picture; its matplotlib figure is not."""

    table: StoredTable
    traces: list[SweptCurve]
    worst_errors: dict[str, float]
    limits: list[tuple[float, ...]]
    size: tuple[float, float]
    briefs: dict[str, str]


def _surveyed(folder: Folder, table: StoredTable, style: dict[str, Any]) -> list[Member]:
    found = []
    for part in members(table):
        canvas = sketched(folder, part, style)
        traces = [
            SweptCurve(p.x, curve, p.variable, p.x_label, p.axes.get_ylabel())
            for p in canvas.sweeps
            for curve in p.curves
        ]
        worst = {label: float(np.max(errors)) for label, errors in canvas.errors.items()}
        limits = [(*axes.get_xlim(), *axes.get_ylim()) for axes in canvas.figure.axes]
        found.append(Member(part, traces, worst, limits, canvas.size, canvas.sheet.briefs))
    return found


class Scale:
    """Where each value of a key lies along an axis: at itself if all are real, and otherwise in turn."""

    def __init__(self, key: str, found: Sequence[Member]) -> None:
        values = [member.table.parameters[key] for member in found]
        numbers = as_numbers(values)
        words = [f"${text}$" for text in told_apart(numbers)] if numbers else _shortened(list(map(in_words, values)))
        self.is_real = numbers is not None and not any(number.imag for number in numbers)
        self.places = np.array(
            [n.real for n in numbers]
            if numbers and self.is_real
            else [list(dict.fromkeys(words)).index(w) for w in words]
        )
        self.label, self.names = f"${symbol(key)}$", dict(zip(self.places.tolist(), words, strict=True))
        self.is_positive = self.is_real and self.places.min() > 0
        low, high = self.places.min(), self.places.max()
        geometric = self.is_positive and high > 4 * low and np.median(self.places) < 0.4 * (low + high)
        self.colours = ScalarMappable((LogNorm if geometric else Normalize)(low, high), COLOURS)

    def mark(self, axis: Any) -> None:
        places = evenly_chosen(sorted(self.names), 6)
        if len(self.names) <= MOST_NAMED or not self.is_real or axis.get_scale() == "log":
            axis.set_ticks(places, [self.names[place] for place in places])
            axis.set_ticks([], minor=True)


def _shortened(words: list[str]) -> list[str]:
    """Long ones are cut, unless that makes two the same."""
    cut = [word if len(word) <= LONGEST_NAME else word[:LONGEST_NAME] + "..." for word in words]
    return list(map(literal, cut if len(set(cut)) == len(set(words)) else words))


def evenly_chosen(items: Sequence[Any], most: int) -> list[Any]:
    return [items[k] for k in sorted(set(np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)))]


def _columns(count: int) -> int:
    """Up to three; four panels make a square."""
    return 2 if count == 4 else min(count, 3)


def study_picture(folder: Folder, table: StoredTable, style: dict[str, Any]) -> Canvas:
    found, keys = _surveyed(folder, table, style), table.metadata["vary"]
    with styled(style):
        canvas = Canvas(table, style)
        canvas.figure.set_layout_engine("constrained")
        canvas.sheet.briefs |= found[0].briefs
        if len({len(member.traces) for member in found}) == 1 and found[0].traces:
            omitted = _overlay(canvas, found, *(Scale(key, found) for key in keys))
        else:
            omitted = _small_multiples(canvas, folder, found)
        fixed = {key: value for key, value in table.parameters.items() if as_numbers([value])}
        title = "\n".join(filter(None, [parameter_line(fixed), omitted]))
        if title:
            canvas.figure.suptitle(title, fontsize="medium")
    canvas.finish()
    canvas.applied.report("the study")
    return canvas


def _overlay(canvas: Canvas, found: list[Member], first: Scale, second: Scale | None = None) -> str:
    """A panel for each curve of the figure; with two keys, the main curve in a panel for each value of the second."""
    everyone = list(range(len(found)))
    if second is None:
        groups = {"": everyone}
        panels = [(trace.curve.label or trace.y_label, index, everyone) for index, trace in enumerate(found[0].traces)]
    else:
        groups = {
            f"{second.label} = {name}": [k for k in everyone if second.places[k] == place]
            for place, name in second.names.items()
        }
        panels = [(title, 0, rows) for title, rows in groups.items()]
    shown, has_error = evenly_chosen(panels, MOST_PANELS), bool(found[0].worst_errors)
    count = len(shown) + 1 if has_error else len(shown)
    across = _columns(count)
    down = math.ceil(count / across)
    canvas.resize(0.4 + 0.7 * across, 0.25 + 0.8 * down)
    axes = [canvas.figure.add_subplot(down, across, k + 1) for k in range(count)]
    has_legend = _wants_legend(canvas, first)
    for panel, (title, index, rows) in zip(axes, shown, strict=False):
        _curves(panel, [found[k] for k in rows], index, first.colours.to_rgba(first.places[rows]))
        panel.set_title(title, fontsize="medium")
        if title in found[0].worst_errors:
            canvas.sheet.own_heights.add(panel)
        if has_legend:
            for line, place in zip(panel.lines, first.places[rows], strict=False):
                line.set_label(f"{first.label} = {first.names[place]}")
    if has_legend:
        canvas.sheet.legends.append(LegendRequest(entries_of(axes[:1]), MOST_NAMED))
    else:
        bar = canvas.figure.colorbar(first.colours, ax=axes, label=first.label, pad=0.02, aspect=20 * down)
        first.mark(bar.ax.yaxis)
    if has_error:
        _errors(axes[-1], found, first, dict(evenly_chosen(list(groups.items()), 5)))
    return f"{len(shown)} of the {len(panels)} panels are shown" if len(shown) < len(panels) else ""


def _wants_legend(canvas: Canvas, scale: Scale) -> bool:
    """In place of the colour bar, if the style speaks of a legend's place or of its entries."""
    style = canvas.style
    keys = [key for key in ("colours", "labels", "line_width") if isinstance(style.get(key), list)]
    if isinstance(style.get("legend"), str):
        keys.append("legend")
    if len(scale.names) > MOST_NAMED:
        for key in keys:
            canvas.applied.doubt(
                key, f"over {MOST_NAMED} values keep their colour bar, so it does not reach the curves"
            )
        return False
    return bool(keys)


def _curves(axes: Axes, found: list[Member], index: int, colours: Any) -> None:
    traces = [member.traces[index] for member in found]
    for trace, colour in zip(traces, colours, strict=True):
        marks = {"marker": "o", "markersize": 3} if "marker" in trace.curve.style else {}
        axes.plot(trace.x, trace.curve.values, color=colour, linewidth=1.4 if len(traces) < 15 else 0.8, **marks)  # type: ignore[arg-type]
    axes.set(xlabel=traces[0].x_label, ylabel=traces[0].y_label)
    axes.grid()
    peaks = [np.abs(trace.curve.values).max() for trace in traces]
    if min(trace.curve.values.min() for trace in traces) >= 0 and max(peaks) > LOGARITHMIC_SPREAD * min(peaks) > 0:
        axes.set(yscale="log", ylim=(min(peaks) / 1000, max(peaks) * 3))
    low, high = axes.get_xlim()
    if traces[0].variable == "theta":
        ticks_in_pi(axes.xaxis, low, high)
    # Only a line that stays put as the key varies.
    for at in set.intersection(*({round(at, 4) for at, _ in stokes_lines(m.table.metadata, low, high)} for m in found)):
        axes.axvline(at, color="0.5", linewidth=0.8, zorder=1)


def _errors(axes: Axes, found: list[Member], scale: Scale, groups: dict[str, list[int]]) -> None:
    labels = list(found[0].worst_errors)
    series = (
        [(label, label, groups[""]) for label in labels]
        if "" in groups
        else [(title, labels[-1], rows) for title, rows in groups.items()]
    )
    for (title, label, rows), marker in zip(series, "os^vD", strict=False):
        x, y = scale.places[rows], np.array([found[k].worst_errors[label] for k in rows])
        usable = y > 0
        name = title if len(series) > 1 else "largest on the curve"
        (points,) = axes.plot(x[usable], y[usable], marker, markersize=4, label=name)
        if scale.is_positive and len(set(x[usable])) > 1:
            slope, intercept = np.polyfit(np.log(x[usable]), np.log(y[usable]), 1)
            ends = np.array([x.min(), x.max()])
            axes.plot(ends, np.exp(intercept) * ends**slope, color=points.get_color(), linewidth=0.9)
            points.set_label(f"{name}; slope {slope:.2f}".replace("slope -", "slope −"))
    axes.set(xscale="log" if scale.is_positive else "linear", yscale="log", xlabel=scale.label, ylabel="worst error")
    axes.set_title(
        labels[-1] if len(labels) == 1 or "" not in groups else "errors of the approximations", fontsize="medium"
    )
    axes.margins(x=0.06)
    scale.mark(axes.xaxis)
    if np.ptp(np.log10(axes.get_ylim())) > 1.5:
        axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid()
    axes.legend(fontsize="small")


def _small_multiples(canvas: Canvas, folder: Folder, found: list[Member]) -> str:
    shown = evenly_chosen(found, MOST_PANELS)
    (width, height), (unit_width, unit_height) = np.max([member.size for member in shown], axis=0), canvas.size
    across = min(len(shown), 2) if width > WIDE_PICTURE * unit_width else _columns(len(shown))
    if page := canvas.style.get("width"):
        ems = page * POINTS_PER_INCH / float(canvas.style["font_size"])
        across = max(1, min(across, int(ems / (LEAST_PICTURE_WIDTH * width / unit_width))))
        shown = evenly_chosen(found, across * MOST_FITTED_ROWS)
    down = math.ceil(len(shown) / across)
    canvas.resize(across * width / unit_width, down * height / unit_height * 1.08)
    canvas.sheet.parts_across = across
    for member, place in zip(shown, canvas.figure.subfigures(down, across, squeeze=False).flat, strict=False):
        canvas.sheet.parts.append(sketched(folder, member.table, canvas.style, place).sheet)
        place.suptitle(
            member.table.metadata["label"][:LONGEST_HEADING], fontsize="medium", weight="bold", parse_math=False
        )
    return f"{len(shown)} of the {len(found)} values are shown" if len(shown) < len(found) else ""


def animate(folder: Folder, table: StoredTable, style: dict[str, Any], path: Path) -> None:
    """The figure's own picture at each value, on axes that stay still."""
    found = _surveyed(folder, table, style)
    frames: list[Any] = []
    # The keys for single panels, and the page's size, describe the study's still picture.
    frame_style = {key: style[key] for key in FRAME_KEYS if key in style} | {"dpi": min(style["dpi"], FRAME_DPI)}
    steady = found[0].traces and len({len(member.limits) for member in found}) == 1
    limits = np.array([member.limits for member in found]) if steady else np.zeros((1, 0, 4))
    for member in found:
        canvas = sketched(folder, member.table, frame_style)
        with styled(style):
            for axes, low, high in zip(canvas.figure.axes, limits.min(0), limits.max(0), strict=False):
                axes.set(xlim=(low[0], high[1]), ylim=(low[2], high[3]))
                follow_limits(axes.xaxis)
            if not canvas.figure.get_suptitle():
                canvas.figure.suptitle(
                    member.table.metadata["label"][:LONGEST_HEADING], fontsize="medium", parse_math=False
                )
        canvas.finish()
        canvas.write(buffer := io.BytesIO(), "png")
        frame = Image.open(buffer).convert("RGB")
        frames.append((frame.resize(frames[0].size) if frames else frame).quantize(128))
    pause = int(np.clip(1000 * ANIMATION_SECONDS // len(frames), *FRAME_MILLISECONDS))
    with replacing(path) as scratch:
        comment = Canvas(table, style).mark
        frames[0].save(scratch, "GIF", save_all=True, append_images=frames[1:], duration=pause, loop=0, comment=comment)
