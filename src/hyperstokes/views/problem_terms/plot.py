"""The size of each term, and the true error at the end of each level."""

import math

import numpy as np
from matplotlib.axes import Axes

from hyperstokes.kit.plot import Canvas, line_style, number

COLOURS = ("black", "red", "blue", "green", "magenta", "orange", "teal")
MARKERS = "os^Dv<>"  # so that the stages differ in grey too
MOST_ACROSS = 4
MOST_TRUNCATIONS = 4  # in a title


def draw(canvas: Canvas) -> None:
    levels = np.unique(canvas["level"])
    across = len(levels) if len(levels) <= MOST_ACROSS else math.ceil(len(levels) / 2)
    down = math.ceil(len(levels) / across)
    canvas.resize(max(1, 0.3 + 0.36 * across), 0.35 + 0.8 * down)
    panels = canvas.figure.subplots(down, across, sharey=True, squeeze=False)
    for axes, level in zip(panels.flat, levels, strict=False):
        draw_level(canvas, axes, level)
    for axes in panels.flat[len(levels) :]:
        axes.remove()
    for axes in panels[:, 0]:
        axes.set_ylabel("modulus")
    modulus, angle = (number(float(canvas.table.parameters[key])) for key in ("abs_z", "arg_z"))
    canvas.show_problem(rf"series {canvas.table.metadata['series']},  $|z|={modulus}$,  $\arg\,z={angle}$")
    canvas.legend(6)


def draw_level(canvas: Canvas, axes: Axes, level: int) -> None:
    rows, stage, size = np.flatnonzero(canvas["level"] == level), canvas["stage"], abs(canvas["term"])
    kept = []
    for n in np.unique(stage[rows]):
        own = rows[stage[rows] == n]
        kept.append(str(len(own)))
        shown = own[size[own] > 4 * canvas["term_err"][own]]
        label = f"terms with $F^{{({n})}}$" if n else "terms of the series"
        style = line_style(COLOURS[n], linestyle="", marker=MARKERS[n], markersize=2.6, markeredgewidth=0, label=label)
        axes.plot(shown - rows[0], size[shown], **style)
    error, noise, estimate = (abs(canvas[name][rows[-1]]) for name in ("error", "error_err", "estimate"))
    if error > 4 * noise:
        axes.axhline(error, color="0.3", linewidth=1, label="true error of the whole sum")
        result = f"error ${number(float(f'{error:.1e}'))}$"
    else:
        result = f"error under ${number(float(f'{5 * noise:.0e}'))}$"
    if estimate:
        axes.plot(len(rows), estimate, "o", color="0.3", markerfacecolor="white", label="stated error")
    if len(kept) > MOST_TRUNCATIONS:
        kept[2:-1] = [r"\ldots"]
    axes.set_title(f"Level {level}: $N={','.join(kept)}$\n{result}", fontsize="medium")
    axes.set(yscale="log", xlabel="terms taken", xlim=(-1 - 0.03 * len(rows), 1 + 1.06 * len(rows)))
    axes.locator_params(axis="x", nbins=4, integer=True)
    axes.grid()
