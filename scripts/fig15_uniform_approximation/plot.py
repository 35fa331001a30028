"""Figure 15: the terms of Theorem 9.3 (left), and its scaled error (right)."""

import math

from hyperstokes.kit.plot import Canvas, Panel

X_LABEL = r"$\theta=\arg(\sigma_0z)-\pi$"


def draw(canvas: Canvas) -> None:
    left, right = canvas.panels(2)
    terms = Panel(canvas, left, "theta", X_LABEL, r"real part, over $(2\pi)^2$")
    for name, colour, label in (
        ("exact", "black", "scaled $F^{(2)}$"),
        ("approx_f1", "blue", "term with $F^{(1)}$"),
        ("approx_erfc", "red", "term with the convolved erfc"),
    ):
        terms.curve(canvas[name].real / math.tau**2, colour, label)
    error = Panel(canvas, right, "theta", X_LABEL, r"scaled error  $|R^{(1)}|\,|N_1|^{1/2}/\,|\mathbf{Erfc}|$")
    error.curve(canvas["scaled_error"], "black")
    canvas.compare("error of Theorem 9.3", abs(canvas["exact"] - canvas["approx_f1"] - canvas["approx_erfc"]))
    right.set_ylim(bottom=0)
    canvas.show_parameters("sigma0", "N0", "sigma1", "N1", "abs_z")
    canvas.legend(4)
