"""Curves along a sweep: colours from the captions, with dashes that also tell them apart in grey."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hyperstokes.plotting.canvas import Canvas
from hyperstokes.plotting.labels import pi_multiple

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


def line_style(colour: str, **changes: Any) -> dict[str, Any]:
    return {"linewidth": 1.5} | LINES[colour] | changes


class Sweep:
    """A panel whose horizontal axis is a table's sweep variable."""

    def __init__(self, canvas: Canvas, axes: Axes, variable: str, x_label: str, y_label: str = "") -> None:
        self.axes, self.order = axes, np.argsort(canvas[variable], kind="stable")
        self.x = canvas[variable][self.order]
        low, high = self.x[0], self.x[-1]
        if low == high or len(self.x) <= FEW_POINTS:
            margin = 0.03 * (high - low) or 0.5
            low, high = low - margin, high + margin
        if variable == "theta" and 0 < math.pi - high < 0.06 and high - low > 2:
            high = math.pi
        axes.set(xlim=(low, high), xlabel=x_label, ylabel=y_label)
        axes.grid()
        axes.set_axisbelow(True)
        line = canvas.table.metadata["stokes_line"]
        if variable == "theta":
            ticks_in_pi(axes.xaxis, low, high)
        if low <= line <= high:
            axes.axvline(line, color="0.55", linewidth=0.8, label="Stokes line", zorder=1)

    def curve(self, values: NDArray[Any], colour: str, label: str | None = None, **changes: Any) -> None:
        marks = {"marker": "o", "markersize": 3} if len(self.x) <= FEW_POINTS else {}
        self.axes.plot(self.x, values[self.order], label=label, **line_style(colour, **marks | changes))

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


def exact_and_error(canvas: Canvas, x_label: str, exact_label: str, error_label: str, real_part: bool = False) -> None:
    """The picture of figures 2, 4, 5 and 14: a multiplier in black, and its distance from an erfc in red."""
    panel = Sweep(canvas, canvas.panels()[0], "theta", x_label, "multiplier")
    exact = canvas["exact"]
    panel.curve(exact.real if real_part else abs(exact), "black", exact_label)
    panel.curve(abs(exact - canvas["approx"]), "red", error_label)
    canvas.legend(3)
