"""From the table to the picture. No mathematics belongs here."""

from hyperstokes.kit.plot import Canvas, Panel


def draw(canvas: Canvas) -> None:
    panel = Panel(canvas, canvas.panels()[0], "theta", r"$\theta=\arg\,z$", "multiplier")
    panel.curve(canvas["multiplier"].real, "black", "real part")
    panel.curve(canvas["multiplier"].imag, "red", "imaginary part")
    canvas.show_parameters("sigma", "N", "abs_z")
    canvas.legend(3)
