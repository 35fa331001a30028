"""Figure 12: the ghost in the telegraph equation (left), and the approximation of its F2 (right)."""

from hyperstokes.plotting.canvas import Canvas, run
from hyperstokes.plotting.curves import Sweep


def draw(canvas: Canvas) -> None:
    left, right = (
        Sweep(canvas, axes, "theta", r"$\theta=\arg\,x$", "real part, over the pole contribution")
        for axes in canvas.panels(2, taller=1.2)
    )
    f2_term, approx_f1, approx_erfc = canvas["f2_term"], canvas["approx_f1"], canvas["approx_erfc"]
    left.curve(f2_term.real, "red", "$F^{(2)}$ term")
    left.curve(canvas["f1_dominant"].real, "blue", "dominant $F^{(1)}$ term")
    left.curve(canvas["f1_subdominant"].real, "magenta", "subdominant $F^{(1)}$ term")
    left.curve(canvas["total"].real, "black", "their sum $T$")
    left.markers(canvas["residual"].real, "residual of the solution")
    right.curve(f2_term.real, "red", "$F^{(2)}$ term")
    right.curve(approx_f1.real, "blue", "term with $F^{(1)}$")
    right.curve(approx_erfc.real, "black", "term with the convolved erfc")
    right.curve(abs(f2_term - approx_f1 - approx_erfc), "magenta", "absolute error")
    for panel, title in ((left, "The terms of (7.5)"), (right, "The approximation (7.6)")):
        panel.axes.set_title(title, fontsize="medium")
        canvas.legend_under(panel.axes, 2)
    canvas.show_parameters("t", "abs_x", "N0_plus", "N0_minus")


if __name__ == "__main__":
    run(draw)
