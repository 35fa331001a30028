"""Figure 5: the smoothing of F2 across arg sigma0 = arg sigma1."""

from hyperstokes.kit.plot import Canvas, exact_and_error


def draw(canvas: Canvas) -> None:
    exact_and_error(
        canvas,
        r"$\theta=\arg\,\sigma_0$",
        r"$|M|$,  $M=F^{(2)}/(2\pi\mathrm{i}\,F^{(1)})$",
        r"$|M+\frac{1}{2}\mathrm{erfc}(\gamma\sqrt{N_1/2})|$",
    )
    canvas.show_parameters("abs_sigma0", "N0", "sigma1", "N1", "z")
