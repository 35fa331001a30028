"""Figure 8: the remainders of Stirling's series."""

from hyperstokes.kit.plot import Canvas, Panel


def draw(canvas: Canvas) -> None:
    y_label = r"$|\mathrm{e}^{-2\pi\mathrm{i}z}R_N^{(j)}(z)|$"
    panel = Panel(canvas, canvas.panels()[0], "theta", r"$\theta=\arg\,z$", y_label)
    panel.curve(abs(canvas["reciprocal"]), "green", r"$1/\Gamma(z)$,  $j=2$", linestyle="-", linewidth=2.6, alpha=0.65)
    panel.curve(abs(canvas["gamma"]), "red", r"$\Gamma(z)$,  $j=1$")
    panel.cut_off_pole(abs(canvas["reciprocal"]))
    canvas.show_parameters("N", "abs_z")
    canvas.legend(3)
