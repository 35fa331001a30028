"""Curves along a sweep: colours from the captions, with dashes that also tell them apart in grey."""

import math
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hyperstokes.errors import RefusalError
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.palette import LINES, line_style
from hyperstokes.pictures.sheet import STOKES_LABEL
from hyperstokes.pictures.ticks import decades, ticks_in_pi

__all__ = ["LINES", "Curve", "Panel", "exact_and_error", "line_style", "stokes_lines", "ticks_in_pi"]

FEW_POINTS = 30  # up to here each point is marked, since the line between them is not data
MARKERS = 40
SAME_LINE = 0.008  # of the window
NEAR_PI = 0.06  # a sweep over half a turn that stops this close to a pole at pi is shown up to it
ABOVE_NOISE = 4  # an error is drawn where it is this many times the table's own
POLE_HEADROOM = 1.6  # of the regular curves' height
NO_ERROR = (1e-17, 1e-15)  # the range of a strip that has nothing above the noise
LINE_DASHES: tuple[Any, ...] = ("-", (0, (6, 3)), (0, (1.5, 2)), (0, (6, 2, 1.5, 2)))


class Curve(NamedTuple):
    values: NDArray[Any]
    label: str
    style: dict[str, Any]


class Panel:
    """A panel whose horizontal axis is a table's sweep variable, with its Stokes lines marked.

    `strip` is a second panel under it, for `error`. `rows` picks some of the table's rows.
    """

    def __init__(
        self,
        canvas: Canvas,
        axes: Axes,
        variable: str,
        x_label: str,
        y_label: str = "",
        strip: Axes | None = None,
        rows: NDArray[np.bool_] | None = None,
    ) -> None:
        self.axes, self.strip, self.order = axes, strip, np.argsort(canvas[variable], kind="stable")
        if rows is not None:
            self.order = self.order[rows[self.order]]
        self.x, self.variable, self.x_label = canvas[variable][self.order], variable, x_label
        self.curves: list[Curve] = []
        self._canvas = canvas
        canvas.sweeps.append(self)
        low, high = self.x[0], self.x[-1]
        if low == high or len(self.x) <= FEW_POINTS:
            margin = 0.03 * (high - low) or 0.5
            low, high = low - margin, high + margin
        if variable == "theta" and 0 < math.pi - high < NEAR_PI and high - low > 2:
            high = math.pi
        axes.set(xlim=(low, high), ylabel=y_label)
        (strip or axes).set_xlabel(x_label)
        if variable == "theta":
            ticks_in_pi(axes.xaxis, low, high)
        lines = stokes_lines(canvas.table.metadata, low, high)
        dashes = dict(zip(dict.fromkeys(label for _, label in lines), cycle(LINE_DASHES)))
        for panel in filter(None, (axes, strip)):
            panel.grid()
            panel.set_axisbelow(True)
            for at, label in lines:
                panel.axvline(at, color="0.5", linewidth=0.8, linestyle=dashes[label], label=label, zorder=1)

    def curve(self, values: NDArray[Any], colour: str, label: str | None = None, **changes: Any) -> None:
        """`values` is real, with an entry for each row of the table. The colours are those of LINES."""
        self.curves.append(self._plot(self.axes, values, colour, label, changes))

    def error(self, values: NDArray[Any], colour: str, label: str = "error", noise: Any = 0, **changes: Any) -> None:
        """An approximation's error, on the logarithmic strip. It is left out where it is under the table's `noise`."""
        if self.strip is None:
            raise RefusalError("an error needs a strip; see Canvas.panels_with_strips")
        self._canvas.compare(label, values[self.order])
        shown = np.where(values > ABOVE_NOISE * noise, values, np.nan)
        self._plot(self.strip, shown, colour, None, changes | {"gid": "error"})
        self.strip.set_ylabel("error")
        known = np.concatenate([np.asarray(line.get_ydata()) for line in self.strip.lines if line.get_gid() == "error"])
        known = known[np.isfinite(known)]
        decades(self.strip, *((known.min(), known.max()) if known.size else NO_ERROR))

    def _plot(self, axes: Axes, values: NDArray[Any], colour: str, label: str | None, changes: dict[str, Any]) -> Curve:
        if np.iscomplexobj(values):
            raise RefusalError("a curve must be real; draw abs(values), values.real or values.imag")
        marks = {"marker": "o", "markersize": 3} if len(self.x) <= FEW_POINTS else {}
        curve = Curve(values[self.order], label or "", line_style(colour, **marks | changes))
        axes.plot(self.x, curve.values, label=label, **curve.style)
        return curve

    def cut_off_pole(self, regular: NDArray[Any]) -> None:
        """Let a curve that turns up at a pole leave the frame, instead of flattening the regular ones."""
        top = POLE_HEADROOM * regular.max()
        if self.axes.get_ylim()[1] > top > 0.5:
            self.axes.set_ylim(-0.04 * top, top)

    def markers(self, values: NDArray[Any], label: str) -> None:
        """Circles at some of the points, for values that should land on a curve."""
        every = max(1, (len(self.x) - 1) // MARKERS)
        x, y = self.x[::every], values[self.order][::every]
        low, high = self.axes.get_ylim()
        if y.min() < 2 * low - high or y.max() > 2 * high - low:
            self.axes.set_ylim(low, high)  # the curves stay readable, and the legend says what is missing
            label += " (off scale)"
        self.axes.plot(
            x, y, "o", color="black", markerfacecolor="none", markersize=4.5, markeredgewidth=0.7, label=label
        )


def stokes_lines(metadata: dict[str, Any], low: float, high: float) -> list[tuple[float, str]]:
    """The places and labels of the lines in a window. Lines too close to tell apart are one."""
    marked = metadata.get("stokes_lines") or [{"at": metadata.get("stokes_line", math.nan), "label": ""}]
    places: dict[float, list[str]] = {}
    for line in marked:
        if low <= line["at"] <= high:
            at = next((at for at in places if abs(at - line["at"]) < SAME_LINE * (high - low)), line["at"])
            places.setdefault(at, []).append(line["label"])
    if len(places) == 1 and abs(next(iter(places)) - metadata.get("stokes_line", math.inf)) < SAME_LINE * (high - low):
        return [(at, STOKES_LABEL) for at in places]
    return [(at, f"{STOKES_LABEL} {', '.join(labels)}") for at, labels in places.items()]


def exact_and_error(canvas: Canvas, x_label: str, exact_label: str, error_label: str, real_part: bool = False) -> None:
    """The quantity `exact` in black, and its distance from `approx` in red: on the same axes, and in a strip."""
    ((axes, strip),) = canvas.panels_with_strips()
    panel = Panel(canvas, axes, "theta", x_label, "multiplier", strip)
    exact, error = canvas["exact"], abs(canvas["exact"] - canvas["approx"])
    panel.curve(exact.real if real_part else abs(exact), "black", exact_label)
    panel.curve(error, "red", error_label)
    panel.error(error, "red", error_label, canvas.noise("exact", "approx"))
    canvas.legend(3)
