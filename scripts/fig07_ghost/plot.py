"""Figure 7: the ghost."""

from hyperstokes.kit.plot import Canvas, Panel


def draw(canvas: Canvas) -> None:
    panel = Panel(canvas, canvas.panels()[0], "theta", r"$\theta=\arg\,z$", "multiplier")
    panel.curve(
        abs(canvas["exact"]), "black", r"$|F^{(2)}/(2\pi\mathrm{i}\,\mathrm{e}^{(\sigma_0+\sigma_1)z}z^{N_0+N_1})|$"
    )
    canvas.show_parameters("sigma0", "N0", "sigma1", "N1", "abs_z")
    canvas.legend(2)
