"""The measured multiplier, in the band of its error, beside the erfc."""

from hyperstokes.kit.plot import Canvas, Panel, number

VISIBLE = 0.003


def draw(canvas: Canvas) -> None:
    if not canvas["theta"].size:
        canvas.show_only("The multiplier or the remainder\nhas too few digits to show it.")
        return
    line, exact, approx, error = canvas.table.metadata["line"], canvas["exact"], canvas["approx"], canvas["exact_err"]
    ((axes, strip),) = canvas.panels_with_strips(taller=1.1)
    x_label = rf"$\theta=\arg(\lambda_{{{line['j']}}}z)-\pi$"
    panel = Panel(canvas, axes, "theta", x_label, f"multiplier, over $K_{{0{line['j']}}}$", strip)
    panel.curve(exact.real, "black", "measured, real part")
    panel.curve(exact.imag, "green", "measured, imaginary part", linestyle="-", linewidth=1)
    panel.curve(approx.real, "red", "erfc, real part")
    panel.curve(approx.imag, "blue", "erfc, imaginary part", linewidth=1)
    if error.max() > VISIBLE:
        limits = axes.get_ylim()
        for part, label in ((exact.real, "error of the measurement"), (exact.imag, None)):
            low, high = (part - error)[panel.order], (part + error)[panel.order]
            axes.fill_between(panel.x, low, high, color="0.8", linewidth=0, label=label, zorder=0)
        axes.set_ylim(limits)
    panel.error(abs(exact - approx), "magenta", "error of the erfc", canvas["exact_err"] / 10)
    strip.lines[-1].set_label("distance of the two")
    remarks = [f"$|z|={number(float(canvas.table.parameters['abs_z']))}$,  $N={line['kept']}$"]
    if line["others"]:
        remarks.append("Equally near exponents add to the remainder")
    canvas.show_problem(*remarks)
    canvas.legend(3)
