"""Figure 11: the steepest descent paths of the telegraph equation."""

import math

import numpy as np

from hyperstokes.kit.plot import Canvas, arrowhead, line_style, number

PATHS = {
    "path_plus": line_style("red", linestyle="-", label="path through $p=1$"),
    "path_minus": line_style("blue", linestyle=(0, (5, 1.6)), label="path through $p=-1$"),
}
ARROW_RADII = (0.72, 1.9)


def draw(canvas: Canvas) -> None:
    xs, points, panel, part = canvas.table.parameters["x"], canvas["p"], canvas["panel"], canvas["part"]
    columns = len(xs) if len(xs) <= 3 else math.ceil(len(xs) / 2)
    rows = math.ceil(len(xs) / columns)
    canvas.resize(max(1, 0.75 * columns), 0.2 + 0.78 * rows)
    for index, x in enumerate(xs):
        axes, here = canvas.figure.add_subplot(rows, columns, index + 1), panel == index
        pole = points[here & (part == "pole")]
        reach = max(2.0, 1.15 * abs(pole[0]))
        axes.set(aspect="equal", xlim=(-1.5 * reach, reach), ylim=(-reach, reach))
        axes.set(xlabel=r"$\mathrm{Re}\,p$", ylabel=r"$\mathrm{Im}\,p$")
        axes.set_title(f"$x={number(complex(x))}$", fontsize="medium")
        for line in (axes.axhline, axes.axvline):
            line(0, color="0.8", linewidth=0.6, zorder=0)
        for name, style in PATHS.items():
            path = points[here & (part == name)]
            axes.plot(path.real, path.imag, **style)
            for radius in ARROW_RADII:
                k = min(int(np.argmin(abs(abs(path) - radius))), len(path) - 2)
                arrowhead(axes, path[k], path[k + 1] - path[k], style["color"])
        saddles = points[here & np.char.startswith(part, "saddle")]
        axes.plot(
            saddles.real,
            saddles.imag,
            "s",
            color="black",
            markerfacecolor="white",
            markersize=5,
            label="saddle",
            zorder=4,
        )
        axes.plot(pole.real, pole.imag, "o", color="black", markersize=5, label=r"pole $p=-1/\beta$", zorder=4)
    canvas.show_parameters("t")
    canvas.legend(4)
