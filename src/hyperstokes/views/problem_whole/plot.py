"""The moduli of the integral and of its contributions."""

import math
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from hyperstokes.kit.plot import Canvas, line_style, number, ticks_in_pi

Reals = NDArray[np.float64]
COLOURS = ("red", "blue", "green", "orange", "teal")
DASHES = {"saddle": (5, 2), "endpoint": (5, 1.5, 1, 1.5), "pole": (1, 1.4), "branch": (3, 1.2, 1, 1.2, 1, 1.2)}
STAGGER = 3.6  # between the dashes of successive series, so that two of equal size both show
NAMES = {"saddle": "saddle", "endpoint": "end point", "pole": "pole", "branch": "branch point"}
GAP = 0.08  # between angles that are not neighbours in the sweep
SHORTEST = 3  # angles in a stretch that shows as a line


def draw(canvas: Canvas) -> None:
    (axes,) = canvas.panels(wider=1.1, taller=1.15)
    part, theta, series = canvas["part"], canvas["theta"], canvas["series"]
    with np.errstate(divide="ignore"):
        sizes = np.log10(np.abs(canvas["value"])) + canvas["shift"] / math.log(10)
    own = part == "value"
    if own.any():
        style = line_style("grey", linestyle="-", linewidth=4, alpha=0.6, label="the integral")
        axes.plot(*broken(theta[own], sizes[own], canvas["jump"][own] == 1), **style)
    else:
        axes.set_title("The integral converges for no range of $\\arg z$", fontsize="medium")
    for k, colour in zip(np.unique(series[series >= 0]), cycle(COLOURS)):
        own = series == k
        kind = str(part[own][0])
        style = line_style(colour, linestyle=(STAGGER * k, DASHES[kind]), linewidth=1.3, label=f"{NAMES[kind]} {k}")
        draw_contribution(axes, *broken(theta[own], sizes[own], canvas["jump"][own] == 1), style)
    stored, noise, shift = complex(canvas["value"][0]), canvas.noise("value")[0], int(canvas["shift"][0])
    value = complex(*(part if abs(part) > noise else 0 for part in (stored.real, stored.imag)))
    shown = rf"({number(value)})\,\mathrm{{e}}^{{{shift}}}" if shift else number(value)
    axes.plot(theta[:1], sizes[:1], "o", color="black", markersize=5, clip_on=False, zorder=5, label=f"$I={shown}$")
    axes.set(xlabel=r"$\arg z$", ylabel=r"$\log_{10}$ of the modulus")
    if np.ptp(theta) > 0:
        ticks_in_pi(axes.xaxis, float(theta.min()), float(theta.max()))
    canvas.show_problem(rf"$|z|={number(float(canvas.table.parameters['abs_z']))}$")
    canvas.legend(3)


def draw_contribution(axes: Axes, theta: Reals, sizes: Reals, style: dict[str, Any]) -> None:
    """Stretches too short for a dash are dots. They can be lower by any factor, so they do not set the limits."""
    stretches = np.cumsum(np.isnan(theta))
    is_short = np.bincount(stretches, np.isfinite(theta))[stretches] < SHORTEST
    axes.plot(theta, np.where(is_short, np.nan, sizes), **style)
    axes.add_artist(Line2D(theta[is_short], sizes[is_short], color=style["color"], linestyle="", marker=".", ms=3))


def broken(theta: Reals, sizes: Reals, has_jumped: NDArray[np.bool_]) -> tuple[Reals, Reals]:
    """With a break at each jump, and wherever angles are missing."""
    gaps = np.flatnonzero((np.diff(theta) > GAP) | has_jumped[1:]) + 1
    return np.insert(theta, gaps, np.nan), np.insert(sizes, gaps, np.nan)
