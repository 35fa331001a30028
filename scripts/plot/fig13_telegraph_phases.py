"""Figure 13: the two arguments of the telegraph equation's F2."""

from hyperstokes.plotting.canvas import Canvas, run
from hyperstokes.plotting.curves import Sweep, ticks_in_pi


def draw(canvas: Canvas) -> None:
    panel = Sweep(canvas, canvas.panels()[0], "theta", r"$\theta=\arg\,x$", "argument")
    panel.curve(canvas["arg_sigma0_z"], "red", r"$\arg(\sigma_0z)$", linestyle="-")
    panel.curve(canvas["arg_sigma1_z"], "blue", r"$\arg(\sigma_1z)$")
    ticks_in_pi(panel.axes.yaxis, *panel.axes.get_ylim())
    canvas.show_parameters("t", "abs_x")
    canvas.legend(3)


if __name__ == "__main__":
    run(draw)
