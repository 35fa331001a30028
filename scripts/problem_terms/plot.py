"""The size of each term, and the true error at the end of each level."""

import math

import numpy as np

from hyperstokes.kit.plot import Canvas, number

STAGES = ("black", "#d40000", "#0040d0", "#00913c", "#b800aa", "#c77700", "#007f8c")


def draw(canvas: Canvas) -> None:
    level, stage, size, error = canvas["level"], canvas["stage"], abs(canvas["term"]), abs(canvas["error"])
    levels = np.unique(level)
    across = len(levels) if len(levels) <= 4 else math.ceil(len(levels) / 2)
    down = math.ceil(len(levels) / across)
    canvas.resize(max(1, 0.3 + 0.36 * across), 0.3 + 0.8 * down)
    panels = canvas.figure.subplots(down, across, sharey=True, squeeze=False)
    for axes, n in zip(panels.flat, levels, strict=False):
        rows = np.flatnonzero(level == n)
        for m in np.unique(stage[rows]):
            shown = rows[(stage[rows] == m) & (size[rows] > 4 * canvas["term_err"][rows])]
            label = f"terms with $F^{{({m})}}$" if m else "terms of the series"
            axes.plot(shown - rows[0], size[shown], ".", color=STAGES[m], markersize=3, label=label)
        last = rows[-1]
        is_known = error[last] > 4 * (noise := canvas["error_err"][last])
        if is_known:
            axes.axhline(error[last], color="0.3", linewidth=1, label="true error of the whole sum")
        if canvas["estimate"][last]:
            axes.plot(
                len(rows), canvas["estimate"][last], "o", color="0.3", markerfacecolor="white", label="its estimate"
            )
        result = (
            f"error ${number(float(f'{error[last]:.1e}'))}$"
            if is_known
            else f"error under ${number(float(f'{5 * noise:.0e}'))}$"
        )
        axes.set_title(f"Level {n}: {result}", fontsize="medium")
        axes.set(yscale="log", xlabel="terms taken", xlim=(-1 - 0.03 * len(rows), 1 + 1.06 * len(rows)))
        axes.locator_params(axis="x", nbins=4, integer=True)
        axes.grid()
    for axes in panels.flat[len(levels) :]:
        axes.remove()
    for axes in panels[:, 0]:
        axes.set_ylabel("modulus")
    given = canvas.table.parameters
    series = canvas.table.metadata["series"]
    canvas.show_problem(f"series {series}, |z| = {float(given['abs_z']):g}, arg z = {float(given['arg_z']):.4g}")
    canvas.legend(6)
