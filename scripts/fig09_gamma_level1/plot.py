"""Figure 9: the remainders of the level 1 expansions, on top of the two limits of F2."""

import numpy as np

from hyperstokes.kit.plot import Canvas, Panel


def draw(canvas: Canvas) -> None:
    y_label = r"$|\mathrm{e}^{-4\pi\mathrm{i}z}R_N^{(j)}(z)|$"
    panel = Panel(canvas, canvas.panels(taller=1.05)[0], "theta", r"$\theta=\arg\,z$", y_label)
    panel.curve(abs(canvas["gamma"]), "red", r"$\Gamma(z)$,  $j=3$", linewidth=2.6, linestyle=(0, (3, 1)), zorder=3)
    panel.curve(
        abs(canvas["reciprocal"]), "green", r"$1/\Gamma(z)$,  $j=4$", linewidth=2.6, linestyle=(0, (1, 1)), zorder=3
    )
    limits = abs(canvas["f2_minus"]), abs(canvas["f2_plus"])
    panel.curve(limits[0], "black", r"scaled $|F^{(2)}|$, from each side", linewidth=0.9)
    panel.curve(limits[1], "black", linewidth=0.9)
    panel.cut_off_pole(np.maximum(*limits))
    # Past the line Gamma has poles of its own, which F2 does not describe.
    canvas.compare("error of F2 for 1/Gamma", abs(abs(canvas["reciprocal"]) - limits[1]))
    canvas.show_parameters("N", "abs_z")
    canvas.legend(2)
