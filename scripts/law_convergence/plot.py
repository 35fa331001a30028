"""The law's worst error over the sides against N, with the fitted slopes."""

import numpy as np

from hyperstokes.kit.plot import Canvas, line_style

STYLES = zip(("black", "red", "blue", "green", "magenta", "grey"), "os^vDp", strict=True)
LOOKS = [line_style(colour, marker=marker, markersize=4.5, linestyle="") for colour, marker in STYLES]


def draw(canvas: Canvas) -> None:
    (axes,) = canvas.panels(taller=1.25)
    error, scales = abs(canvas["exact"] - canvas["law"]), np.unique(canvas["scale"])
    n0 = scales * float(canvas.table.parameters["N"][0])
    for level, look in zip(np.unique(canvas["level"]), LOOKS, strict=False):
        worst = np.array([error[(canvas["level"] == level) & (canvas["scale"] == scale)].max() for scale in scales])
        slope, intercept = np.polyfit(np.log(n0), np.log(worst), 1)
        axes.loglog(n0, worst, label=f"level {level}, slope ${slope:.2f}$", **look)
        axes.loglog(n0, np.exp(intercept) * n0**slope, color=look["color"], linewidth=0.8)
    axes.set(xlabel="$N_0$", ylabel="error of the law, on its worst sides", xlim=(0.8 * n0[0], 1.25 * n0[-1]))
    axes.set_xticks(n0[:: 1 + len(n0) // 8], [f"{n:g}" for n in n0[:: 1 + len(n0) // 8]])
    axes.set_xticks([], minor=True)
    axes.grid()
    canvas.show_parameters("N", "offsets")
    canvas.legend(3)
