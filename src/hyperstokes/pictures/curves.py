"""Curves along a sweep: colours from the captions, with dashes that also tell them apart in grey."""

import math
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.labels import pi_multiple

LINES: dict[str, dict[str, Any]] = {
    "black": {"color": "black", "linestyle": "-"},
    "red": {"color": "#d40000", "linestyle": (0, (5, 1.6))},
    "blue": {"color": "#0040d0", "linestyle": (0, (6, 1.5, 1.2, 1.5))},
    "green": {"color": "#00913c", "linestyle": (0, (6, 1.5, 1.2, 1.5))},
    "magenta": {"color": "#e000d0", "linestyle": (0, (1.1, 1.3)), "linewidth": 2.1},
    "grey": {"color": "0.5", "linestyle": (0, (1.1, 1.3)), "linewidth": 1.8},
}
FEW_POINTS = 30  # up to here each point is marked, since the line between them is not data
TICK_DENOMINATORS = (1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024)
MOST_TICKS = 7
MARKERS = 40
MOST_DECADES = 12
SAME_LINE = 0.008  # of the window
LINE_DASHES: tuple[Any, ...] = ("-", (0, (6, 3)), (0, (1.5, 2)), (0, (6, 2, 1.5, 2)))


def line_style(colour: str, **changes: Any) -> dict[str, Any]:
    if colour not in LINES:
        raise ValueError(f"{colour!r} is none of {', '.join(LINES)}; for another colour add color=...")
    return {"linewidth": 1.5} | LINES[colour] | changes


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
        if variable == "theta" and 0 < math.pi - high < 0.06 and high - low > 2:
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
            raise ValueError("an error needs a strip; see Canvas.panels_with_strips")
        self._canvas.compare(label, values[self.order])
        shown = np.where(values > 4 * noise, values, np.nan)
        self._plot(self.strip, shown, colour, None, changes | {"gid": "error"})
        self.strip.set_ylabel("error")
        known = np.concatenate([np.asarray(line.get_ydata()) for line in self.strip.lines if line.get_gid() == "error"])
        known = known[np.isfinite(known)]
        decades(self.strip, *((known.min(), known.max()) if known.size else (1e-17, 1e-15)))

    def _plot(self, axes: Axes, values: NDArray[Any], colour: str, label: str | None, changes: dict[str, Any]) -> Curve:
        if np.iscomplexobj(values):
            raise ValueError("a curve must be real; draw abs(values), values.real or values.imag")
        marks = {"marker": "o", "markersize": 3} if len(self.x) <= FEW_POINTS else {}
        curve = Curve(values[self.order], label or "", line_style(colour, **marks | changes))
        axes.plot(self.x, curve.values, label=label, **curve.style)
        return curve

    def cut_off_pole(self, regular: NDArray[Any]) -> None:
        """Let a curve that turns up at a pole leave the frame, instead of flattening the regular ones."""
        top = 1.6 * regular.max()
        if self.axes.get_ylim()[1] > top > 0.5:
            self.axes.set_ylim(-0.04 * top, top)

    def markers(self, values: NDArray[Any], label: str) -> None:
        every = max(1, (len(self.x) - 1) // MARKERS)
        x, y = self.x[::every], values[self.order][::every]
        low, high = self.axes.get_ylim()
        if y.min() < 2 * low - high or y.max() > 2 * high - low:
            self.axes.set_ylim(low, high)  # the curves stay readable, and the legend says what is missing
            label += " (off scale)"
        self.axes.plot(
            x, y, "o", color="black", markerfacecolor="none", markersize=4.5, markeredgewidth=0.7, label=label
        )


def ticks_in_pi(axis: Any, low: float, high: float) -> None:
    """Ticks at the finest round multiples of pi that do not crowd the axis."""
    chosen: list[float] = []
    for step in (4.0, 2.0, *(1 / denominator for denominator in TICK_DENOMINATORS)):
        first, last = math.ceil(low / math.pi / step - 1e-4), math.floor(high / math.pi / step + 1e-4)
        if last - first + 1 > MOST_TICKS:
            break
        chosen = [k * step * math.pi for k in range(first, last + 1)]
        if len(chosen) >= 5:
            break
    if len(chosen) >= 2:
        axis.set_ticks(chosen, [f"${pi_multiple(tick, TICK_DENOMINATORS[-1])}$" for tick in chosen])


def decades(strip: Axes, low: float, high: float) -> None:
    """A logarithmic scale with three or four ticks, which spans the values, down to MOST_DECADES under the top."""
    top = math.ceil(math.log10(high) + 0.05)
    step = max(1, math.ceil(min(top - math.log10(low), MOST_DECADES) / 3))
    ticks = range(top, max(math.floor(math.log10(low)), top - MOST_DECADES) - step, -step)
    strip.set_yscale("log")
    strip.set_ylim(10.0 ** ticks[-1], 3 * 10.0**top)
    strip.set_yticks([10.0**tick for tick in ticks], [f"$10^{{{tick}}}$" for tick in ticks])
    strip.minorticks_off()


def stokes_lines(metadata: dict[str, Any], low: float, high: float) -> list[tuple[float, str]]:
    """The places and labels of the lines in a window. Lines too close to tell apart are one."""
    marked = metadata.get("stokes_lines") or [{"at": metadata.get("stokes_line", math.nan), "label": ""}]
    places: dict[float, list[str]] = {}
    for line in marked:
        if low <= line["at"] <= high:
            at = next((at for at in places if abs(at - line["at"]) < SAME_LINE * (high - low)), line["at"])
            places.setdefault(at, []).append(line["label"])
    if len(places) == 1 and abs(next(iter(places)) - metadata.get("stokes_line", math.inf)) < SAME_LINE * (high - low):
        return [(at, "Stokes line") for at in places]
    return [(at, f"Stokes line {', '.join(labels)}") for at, labels in places.items()]


def exact_and_error(canvas: Canvas, x_label: str, exact_label: str, error_label: str, real_part: bool = False) -> None:
    """The quantity `exact` in black, and its distance from `approx` in red: on the same axes, and in a strip."""
    ((axes, strip),) = canvas.panels_with_strips()
    panel = Panel(canvas, axes, "theta", x_label, "multiplier", strip)
    exact, error = canvas["exact"], abs(canvas["exact"] - canvas["approx"])
    panel.curve(exact.real if real_part else abs(exact), "black", exact_label)
    panel.curve(error, "red", error_label)
    panel.error(error, "red", error_label, canvas.noise("exact", "approx"))
    canvas.legend(3)
