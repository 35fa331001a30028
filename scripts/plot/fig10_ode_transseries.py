"""Figure 10: the two sides of (6.4) for the nonlinear ODE."""

import numpy as np

from hyperstokes.plotting.canvas import Canvas, run
from hyperstokes.plotting.curves import Sweep


def draw(canvas: Canvas) -> None:
    remainder, f1_term, f2_term = canvas["remainder"], canvas["f1_term"], canvas["f2_term"]
    for axes, part, name in zip(canvas.panels(2), (np.real, np.imag), ("real part", "imaginary part"), strict=True):
        panel = Sweep(canvas, axes, "t", r"$t=\mathrm{Im}\,z$", name)
        panel.curve(part(remainder), "black", "left side of (6.4)")
        panel.curve(part(f1_term), "blue", "$F^{(1)}$ terms")
        panel.curve(part(f2_term), "red", "$F^{(2)}$ terms")
        if part is np.real:
            panel.curve(abs(remainder - f1_term - f2_term), "grey", "absolute error")
    canvas.show_parameters("re_z", "N0", "N1", "N2")
    canvas.legend(5)


if __name__ == "__main__":
    run(draw)
