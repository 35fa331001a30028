"""Figure 10: the two sides of (6.4) for the nonlinear ODE."""

import numpy as np

from hyperstokes.kit.plot import Canvas, Panel


def draw(canvas: Canvas) -> None:
    remainder, f1_term, f2_term = canvas["remainder"], canvas["f1_term"], canvas["f2_term"]
    error, noise = remainder - f1_term - f2_term, canvas.noise("remainder", "f1_term", "f2_term")
    parts = {"real part": np.real, "imaginary part": np.imag}
    for (axes, strip), (name, part) in zip(canvas.panels_with_strips(2), parts.items(), strict=True):
        panel = Panel(canvas, axes, "t", r"$t=\mathrm{Im}\,z$", name, strip)
        panel.curve(part(remainder), "black", "solution less its level 1 expansion")
        panel.curve(part(f1_term), "blue", "step from the $F^{(1)}$ terms")
        panel.curve(part(f2_term), "red", "ghost from the $F^{(2)}$ terms")
        if part is np.real:
            panel.curve(abs(error), "grey", "what the step and the ghost miss")
            panel.error(abs(error), "grey", "absolute error", noise)
        else:
            panel.error(abs(error) / abs(remainder), "grey", "relative error", noise / abs(remainder))
        strip.set_ylabel("absolute\nerror" if part is np.real else "relative\nerror")
    canvas.show_parameters("re_z", "N0", "N1", "N2")
    canvas.legend(3)
