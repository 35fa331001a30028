"""The measured multiplier beside the erfc, and beside the convolved erfc where three exponents line up."""

from hyperstokes.kit.plot import Canvas, Panel

LAWS = {"erfc": "erfc", "convolved": "convolved erfc"}


def draw(canvas: Canvas) -> None:
    parts, line = list(dict.fromkeys(canvas["part"])), canvas.table.metadata["line"]
    if not parts:
        canvas.panels()[0].axis("off")
        canvas.show_problem()
        return
    k, near, far = line["k"], line["near"], line["far"]
    exact, approx = canvas["exact"], canvas["approx"]
    for (axes, strip), part in zip(canvas.panels_with_strips(len(parts), taller=1.1), parts, strict=True):
        x_label = rf"$\theta=\arg((\lambda_{near}-\lambda_{k})z)-\pi$"
        over = f"K_{{{k}{near}}}" + f"K_{{{near}{far}}}" * (part == "convolved")
        panel = Panel(canvas, axes, "theta", x_label, f"multiplier, over ${over}$", strip, canvas["part"] == part)
        panel.curve(exact.real, "black", "measured, real part")
        panel.curve(exact.imag, "grey", "measured, imaginary part", color="#00913c", linestyle="-", linewidth=1)
        panel.curve(approx.real, "red", "law, real part")
        panel.curve(approx.imag, "blue", "law, imaginary part", linewidth=1)
        panel.error(abs(exact - approx), "red", f"error of the {LAWS[part]}", canvas.noise("exact", "approx"))
        axes.set_title(
            f"Series {k} switches on series {near if part == 'erfc' else far}: the {LAWS[part]}", fontsize="medium"
        )
    canvas.show_problem(f"|z| = {float(canvas.table.parameters['abs_z']):g}")
    canvas.legend(5)
