"""The Stokes geometry: active lines are solid, and inactive ones dotted."""

from typing import Any

import numpy as np

from hyperstokes.kit.plot import Canvas, line_style, symbol

DOTS = (0, (1.2, 1.8))
STYLES: dict[tuple[str, int], dict[str, Any]] = {
    ("stokes_line", 1): line_style("black", label="active Stokes line"),
    ("stokes_line", 0): line_style("black", linewidth=1, linestyle=DOTS, label="inactive Stokes line"),
    ("higher_order_line", 1): line_style("red", linewidth=1.1, linestyle="-", label="higher-order Stokes line"),
    ("higher_order_line", 0): line_style("red", linewidth=0.9, linestyle=DOTS, label="inactive higher-order line"),
    ("turning_point", 1): {"marker": "o", "linestyle": "", "color": "#0040d0", "zorder": 4, "label": "turning point"},
    ("value", 1): {
        "marker": "*",
        "linestyle": "",
        "color": "#00913c",
        "markersize": 10,
        "label": "value in the config",
    },
}
UNDECIDED = line_style("grey", linestyle="-", label="undecided")


def draw(canvas: Canvas) -> None:
    (axes,) = canvas.panels(wider=1.1, taller=1.65)
    numbers, points, parts, active = canvas["stroke"], canvas["point"], canvas["part"], canvas["active"]
    for first in np.unique(numbers, return_index=True)[1]:
        line = points[numbers == numbers[first]]
        axes.plot(line.real, line.imag, **STYLES.get((parts[first], active[first]), UNDECIDED))
    given, radius = canvas.table.parameters, canvas.table.metadata["radius"]
    centre, name = complex(given["centre"]), symbol(given["map"])
    axes.set(
        aspect="equal",
        xlim=(centre.real - radius, centre.real + radius),
        ylim=(centre.imag - radius, centre.imag + radius),
    )
    axes.set(xlabel=rf"$\mathrm{{Re}}\,{name}$", ylabel=rf"$\mathrm{{Im}}\,{name}$")
    canvas.show_problem(f"arg z = {float(given['arg_z']):.4g}")
    canvas.legend(3)
