"""Figure 13: the two arguments of the telegraph equation's F2."""

from hyperstokes.kit.plot import Canvas, Panel, ticks_in_pi


def draw(canvas: Canvas) -> None:
    panel = Panel(canvas, canvas.panels()[0], "theta", r"$\theta=\arg\,x$", "argument")
    panel.curve(canvas["arg_sigma0_z"], "red", r"$\arg(\sigma_0z)$", linestyle="-")
    panel.curve(canvas["arg_sigma1_z"], "blue", r"$\arg(\sigma_1z)$")
    ticks_in_pi(panel.axes.yaxis, *panel.axes.get_ylim())
    canvas.show_parameters("t", "abs_x")
    canvas.legend(3)
