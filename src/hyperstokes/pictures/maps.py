"""A map of Stokes lines, drawn from its table alone. Each kind of line has its own width, so that all show."""

import re
from collections.abc import Iterator
from itertools import cycle
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import Normal, Stroke

from hyperstokes.numerics.polylines import Points, Segments
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.labels import number, symbol
from hyperstokes.pictures.map_labels import Label, Labeller
from hyperstokes.pictures.palette import line_style
from hyperstokes.pictures.plane import arrowhead

IDLE, MATTERING = 2, 3  # with a path, the two kinds of active Stokes line
# A band lies on white, so that neither a tint nor another band changes its colour.
BAND = {"linewidth": 4.2, "solid_capstyle": "butt", "path_effects": [Stroke(foreground="white", alpha=1), Normal()]}
MARK: dict[str, Any] = {"linestyle": "", "zorder": 5, "markersize": 5, "markeredgewidth": 0.9}
HOLLOW = MARK | {"markerfacecolor": "white"}
LIGHT: dict[str, Any] = {"linewidth": 0.6, "alpha": 0.55, "zorder": 1.5}
NUMBERING = re.compile(r" \$k.*| \(\?\)")  # the end of an entry in the legend, which explains the lines' labels
# In the order of the legend. Where two of one part coincide, the first is drawn.
STYLES: dict[tuple[str, int], dict[str, Any]] = {
    ("stokes_line", 1): line_style("black", linewidth=1.1, zorder=3, label=r"active Stokes line $k\to j$"),
    ("stokes_line", MATTERING): line_style("black", linewidth=1.8, zorder=3, label="switching Stokes line"),
    ("stokes_line", IDLE): line_style("black", linewidth=0.6, zorder=3, label="active, switching none"),
    ("stokes_line", 0): line_style("grey", linewidth=2, linestyle=(0, (0.4, 1.1)), label="inactive Stokes line"),
    ("higher_order_line", 1): line_style(
        "red", linestyle="-", alpha=0.4, zorder=1.2, label="higher-order line $k,m,j$", **BAND
    ),
    ("higher_order_line", 0): line_style(
        "red", linestyle=(0, (0.7, 0.7)), alpha=0.2, zorder=1, label="inactive higher-order", **BAND
    ),
    ("auxiliary_line", 1): line_style("blue", linestyle="-", label="auxiliary line", **LIGHT),
    ("auxiliary_line", -1): line_style("blue", linestyle=(0, (3, 2)), label="undecided auxiliary", **LIGHT),
    ("line", -1): line_style("grey", linestyle="-", label="undecided line (?)"),
    ("caustic", 1): line_style("blue", linestyle="-", linewidth=1.5, zorder=3.2, label="caustic"),
    ("maxwell_set", 1): line_style("blue", linewidth=0.9, zorder=3.1, label="equal exponents"),
    ("turning_point", 1): line_style("blue", marker="o", label="turning point", **MARK),
    ("singular_point", 1): line_style("black", marker="x", label="singular point", **MARK | {"markersize": 7}),
    ("virtual_turning_point", 1): line_style("blue", marker="o", label="virtual turning point", **HOLLOW),
    ("crossing", 1): line_style("red", marker="s", label="crossing point", **MARK),
    ("crossing", 0): line_style("red", marker="s", label="inactive crossing", **HOLLOW),
    ("crossing", -1): line_style("grey", marker="s", label="undecided crossing", **HOLLOW),
    ("along", 1): line_style("green", linestyle="-", linewidth=1.3, zorder=4, label="the parameter's path"),
    ("value", 1): line_style("green", marker="*", linestyle="", markersize=9, zorder=4.5),
}
# Pale, so that lines show on them; neighbours in the list differ in lightness too.
TINTS = ("#fff6cf", "#c4def2", "#d9f0cd", "#cdbfe3", "#ffe0bd", "#9fd6cf", "#f1e4f3", "#d5c9a1", "#a9bde6", "#bfd98f")
BLANKS = {"none": "white", "diverges": "0.88", "undecided": "0.7"}
KINDS = {"endpoint": "end point"}
TOGETHER = 0.002  # of the window's width: two lines that are so near coincide
MOSTLY = 0.6  # of a line's points: another that runs along so many shares its label
SHORTEST_LABELLED = 0.05  # of the window's width
TALLEST_LABEL = 3  # lines; a longer one goes into the key, under a letter, with so many names to a row
KEY_DIGITS = 3


class MapLine(NamedTuple):
    """A line, a marker or an outline."""

    part: str
    active: int
    series: list[str]
    points: Points
    matters: bool | None  # None without a path
    contributions: str

    @property
    def kind(self) -> tuple[str, int]:
        if (self.part, self.active) == ("stokes_line", 1) and self.matters is not None:
            return self.part, MATTERING if self.matters else IDLE
        return (self.part, self.active) if (self.part, self.active) in STYLES else ("line", -1)

    @property
    def name(self) -> str:
        """A struck arrow says that nothing is switched on, which is not known of an undecided line."""
        joint = {"higher_order_line": ",", "maxwell_set": "="}.get(
            self.part, r"\to " if self.active else r"\nrightarrow "
        )
        return f"${joint.join(self.series)}$" + ("?" if self.active < 0 else "")


def draw_map(canvas: Canvas) -> Axes:
    """The panel and its legend, from a table that `store_map` made. The title is left to the caller."""
    (axes,) = canvas.panels(wider=1.1, taller=1.9)
    frame, strokes = _Frame(canvas), list(_strokes(canvas))
    frame.set_up(axes)
    lines = [line for line in strokes if not line.contributions]
    drawn: dict[str, list[Points]] = {}
    is_numbered = any(line.series for line in lines)
    for kind, style in STYLES.items():
        if own := [line.points for line in lines if line.kind == kind]:
            points = np.concatenate(own) if "marker" in style else _once(own, drawn.setdefault(kind[0], []), frame)
            if np.isfinite(points).any():
                label = frame.named(own[0][0]) if kind[0] == "value" else style["label"]
                label = label if is_numbered or kind[0] == "value" else NUMBERING.sub("", label)
                axes.plot(points.real, points.imag, **style)[0].set_label(label)
    for path in (line.points for line in lines if line.part == "along" and len(set(line.points)) > 1):
        arrowhead(axes, path[-1], path[-1] - path[path != path[-1]][-1], STYLES["along", 1]["color"])
    _shade(axes, [line for line in strokes if line.part == "region"])
    _key(axes, canvas.table.metadata.get("key", []), {k for line in strokes for k in line.series})
    labels = [*_region_labels(axes, strokes, frame), *_line_labels(axes, lines, frame)]
    markers = np.array([line.points[0] for line in lines if len(line.points) == 1], complex)
    axes.add_artist(Labeller(labels, [line.points for line in lines if len(line.points) > 1], markers))
    canvas.legend(2)
    return axes


class _Frame:
    def __init__(self, canvas: Canvas) -> None:
        given, metadata = canvas.table.parameters, canvas.table.metadata
        if window := metadata.get("window"):
            self.names, self.centre, self.radii = window["names"], complex(*window["centre"]), window["radii"]
        else:  # a table of version 0.3.0 or before
            self.names, self.centre, self.radii = [given["map"]], complex(given["centre"]), [metadata["radius"]] * 2

    def scaled(self, values: Points) -> Points:
        """From the centre, over the window's width and height."""
        offsets = values - self.centre
        return (offsets.real / self.radii[0] + 1j * offsets.imag / self.radii[1]) / 2  # type: ignore[no-any-return]

    def set_up(self, axes: Axes) -> None:
        (across, up), letters = self.radii, list(map(symbol, self.names))
        x, y = letters if len(letters) == 2 else (rf"\mathrm{{{part}}}\,{letters[0]}" for part in ("Re", "Im"))
        axes.set(xlabel=f"${x}$", xlim=(self.centre.real - across, self.centre.real + across))
        axes.set(ylabel=f"${y}$", ylim=(self.centre.imag - up, self.centre.imag + up), aspect=across / up)

    def named(self, value: complex) -> str:
        parts = [value.real, value.imag] if len(self.names) == 2 else [value]
        return ", ".join(f"${symbol(name)}={number(part)}$" for name, part in zip(self.names, parts, strict=True))


def _strokes(canvas: Canvas) -> Iterator[MapLine]:
    numbers, points, columns = canvas["stroke"], canvas["point"], canvas.table.columns
    for first in np.unique(numbers, return_index=True)[1]:
        yield MapLine(
            columns["part"][first],
            columns["active"][first],
            list(filter(None, columns["series"][first].split(","))) if "series" in columns else [],
            points[numbers == numbers[first]],
            bool(columns["matters"][first]) if "matters" in columns else None,
            columns["contributions"][first] if "contributions" in columns else "",
        )


def _once(lines: list[Points], drawn: list[Points], frame: _Frame) -> Points:
    """As one broken line, less what is `drawn` already, to which they are added. Two on each other match no legend."""
    pieces = []
    for line in lines:
        scaled = frame.scaled(line)
        is_covered = Segments.of(drawn).distances(scaled) < TOGETHER
        is_idle = is_covered & np.r_[True, is_covered[:-1]] & np.r_[is_covered[1:], True]
        pieces += [np.where(is_idle, complex(np.nan, np.nan), line), np.array([complex(np.nan, np.nan)])]
        drawn += [] if is_covered.all() else [scaled]
    return np.concatenate(pieces)


def _shade(axes: Axes, outlines: list[MapLine]) -> None:
    tints = cycle(TINTS)
    for text in sorted({line.contributions for line in outlines}):
        colour = BLANKS.get(text) or next(tints)
        loops = [np.c_[line.points.real, line.points.imag] for line in outlines if line.contributions == text]
        path = Path.make_compound_path(*(Path(loop, closed=True) for loop in loops))
        axes.add_artist(PathPatch(path, facecolor=colour, linewidth=0, zorder=0, in_layout=False))
        label = "the integral is 0" if text == "none" else re.sub(r"\b1 ", "", text) if "+" in text else text
        axes.plot([], [], "s", markersize=9, color=colour, markeredgecolor="0.5", markeredgewidth=0.4, label=label)


def _key(axes: Axes, key: list[dict[str, Any]], used: set[str]) -> None:
    for entry in (entry for entry in key if str(entry["series"]) in used):
        value = _rounded(complex(*entry["value"])) if entry["value"] else r"\infty"
        _entry(axes, str(entry["series"]), f"{KINDS.get(entry['kind'], entry['kind'])} ${entry['symbol']}={value}$")


def _rounded(value: complex) -> str:
    """A part that is lost beside the other is left out."""
    real, imag = (part if abs(part) > abs(value) / 10 ** (KEY_DIGITS + 1) else 0 for part in (value.real, value.imag))
    return number(complex(real, imag), KEY_DIGITS)


def _entry(axes: Axes, name: str, meaning: str) -> None:
    axes.plot([], [], linestyle="", color="black", label=f"{name}: {meaning}")


def _text(axes: Axes, text: str, colour: Any) -> Any:
    options: dict[str, Any] = {"ha": "center", "va": "center", "zorder": 4, "in_layout": False, "visible": False}
    return axes.text(0, 0, text, color=colour, fontsize="small", **options)


def _region_labels(axes: Axes, strokes: list[MapLine], frame: _Frame) -> Iterator[Label]:
    """The series that contribute, at the region's innermost point or as near to it as there is room."""
    edges = Segments.of(frame.scaled(line.points) for line in strokes if line.part == "region")
    rings = np.r_[0, (np.linspace(0.2, 1, 5)[:, None] * np.exp(1j * np.arange(12) * np.pi / 6)).ravel()]
    for line in (line for line in strokes if line.part == "inside" and line.series):
        offsets = 1.4 * edges.distances(frame.scaled(line.points[0])) * rings
        places = line.points[0] + offsets.real * frame.radii[0] + 1j * offsets.imag * frame.radii[1]
        yield Label(_text(axes, rf"$\{{{','.join(line.series)}\}}$", line_style("blue")["color"]), places, True)


def _line_labels(axes: Axes, lines: list[MapLine], frame: _Frame) -> Iterator[Label]:
    """Lines that coincide share a label. If they are too many, it leaves out the inactive ones."""
    named = [line for line in lines if len(line.series) > 1 and len(line.points) > 1]
    named.sort(key=lambda line: (not line.matters, not line.active, -len(line.points)))
    scaled = [frame.scaled(line.points) for line in named]
    done, letters = set[int](), dict[str, str]()
    for index, line in enumerate(named):
        if index in done:
            continue
        covers = [Segments.of([other]).distances(scaled[index]) < TOGETHER for other in scaled]
        group = [n for n, cover in enumerate(covers) if cover.mean() > MOSTLY]
        shared = np.flatnonzero(np.all([covers[n] for n in group], axis=0))
        members = list({named[n].name: named[n] for n in group}.values())
        if len(members) >= TALLEST_LABEL:
            members = [member for member in members if member.active]
        if not members or abs(np.diff(scaled[index][shared])).sum() < SHORTEST_LABELLED:
            continue
        done.update(group)
        parts = {member.part for member in members}
        colour = STYLES[parts.pop(), 1]["color"] if len(parts) == 1 else "black"
        text = "\n".join(member.name for member in members)
        if len(members) > TALLEST_LABEL:
            names = sorted(member.name for member in members)
            listed = ";\n".join(";  ".join(names[n : n + TALLEST_LABEL]) for n in range(0, len(names), TALLEST_LABEL))
            if listed not in letters and len(letters) < len(ascii_lowercase):
                letters[listed] = f"({ascii_lowercase[len(letters)]})"
                _entry(axes, letters[listed], listed)
            text = letters.get(listed, "")
        if text:
            yield Label(_text(axes, text, colour), line.points[shared[0] : shared[-1] + 1])
