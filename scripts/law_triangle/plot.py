"""The law's value at the centre of level 3, over the triangle of N0 : N1 : N2."""

import numpy as np
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from hyperstokes.kit.plot import Canvas, name_point

CORNERS = np.array([0, 1, 0.5 + 0.75**0.5 * 1j])


def draw(canvas: Canvas) -> None:
    canvas.resize(1.4, 1.65)
    places = CORNERS @ np.array([canvas[f"N{j}"] for j in range(3)])
    for axes, sides in zip(canvas.figure.subplots(2, 2).flat, dict.fromkeys(canvas["sides"]), strict=True):
        here = places[canvas["sides"] == sides]
        values = canvas["law"][canvas["sides"] == sides]
        levels = MaxNLocator(8).tick_values(values.min(), values.max())
        arguments = Triangulation(here.real, here.imag, triangles(canvas.table.parameters["steps"])), values
        filled = axes.tricontourf(*arguments, levels, cmap="Blues" if levels[-1] > 1e-9 else "Reds_r")
        axes.tricontour(*arguments, levels, colors="0.25", linewidths=0.4, linestyles="-")
        canvas.figure.colorbar(filled, ax=axes, shrink=0.85, pad=0.04)
        axes.fill(CORNERS.real, CORNERS.imag, fill=False, linewidth=0.8)
        axes.plot(CORNERS.mean().real, CORNERS.mean().imag, "+", color="black", markersize=8, label="$N_0=N_1=N_2$")
        for j, corner in enumerate(CORNERS):
            name_point(axes, f"$N_{j}$", corner, 19 * (corner - CORNERS.mean()))
        axes.set(aspect="equal", xlim=(-0.1, 1.1), ylim=(-0.08, 0.98))
        axes.set_title(f"sides $({sides[0]}1,\\,{sides[1]}1)$", fontsize="medium")
        axes.axis("off")
    canvas.figure.suptitle(
        "The smoothing law at the centre of level 3; in each corner one order dominates", fontsize="medium"
    )
    canvas.legend(1)


def triangles(steps: int) -> list[list[int]]:
    """Those of the lattice, by row of the table; Delaunay's would join distant points along the curved edges."""
    row = {point: k for k, point in enumerate((i, j) for i in range(steps + 1) for j in range(steps + 1 - i))}
    corners = [[(i + flip, j + flip), (i + 1, j), (i, j + 1)] for i, j in row for flip in (0, 1)]
    return [[row[point] for point in triangle] for triangle in corners if all(point in row for point in triangle)]
