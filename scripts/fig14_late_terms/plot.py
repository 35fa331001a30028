"""Figure 14: the smoothing of the late terms."""

from hyperstokes.kit.plot import Canvas, exact_and_error


def draw(canvas: Canvas) -> None:
    error_label = r"$|Q+\mathrm{erfc}(\gamma\sqrt{(S-1/2)/2})-1|$"
    exact_and_error(canvas, r"$\theta=\arg\,\beta$", r"$\mathrm{Re}\,Q$", error_label, real_part=True)
    canvas.show_parameters("r", "S", "abs_beta")
