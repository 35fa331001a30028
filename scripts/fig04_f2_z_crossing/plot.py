"""Figure 4: the smoothing of F2 across arg(sigma0 z) = pi."""

from hyperstokes.kit.plot import Canvas, exact_and_error


def draw(canvas: Canvas) -> None:
    exact_and_error(
        canvas,
        r"$\theta=\arg\,z$",
        r"$|M|$,  $M=F^{(2)}/(2\pi\mathrm{i}\,\mathrm{e}^{\sigma_0z}z^{N_0}F^{(1)})$",
        r"$|M-\frac{1}{2}\mathrm{erfc}(\alpha_0\sqrt{N_0/2})|$",
    )
    canvas.show_parameters("sigma0", "N0", "sigma1", "N1", "abs_z")
