"""The measured multiplier beside the erfc, and beside the convolved erfc where three exponents line up."""

from hyperstokes.kit.plot import Canvas, Panel, number

LAWS = {"erfc": "erfc", "convolved": "convolved erfc"}


def draw(canvas: Canvas) -> None:
    parts, line = list(dict.fromkeys(canvas["part"])), canvas.table.metadata["line"]
    if not parts:
        canvas.panels()[0].axis("off")
        canvas.show_problem()
        return
    k, near, far = line["k"], line["near"], line["far"]
    exact, approx = canvas["exact"], canvas["approx"]
    for (axes, strip), part in zip(canvas.panels_with_strips(len(parts), taller=1.15), parts, strict=True):
        x_label = rf"$\theta=\arg((\lambda_{{{near}}}-\lambda_{{{k}}})z)-\pi$"
        switched, over = near, multiplier(k, near)
        if part == "convolved":
            switched, over = far, over + multiplier(near, far)
        panel = Panel(canvas, axes, "theta", x_label, f"multiplier, over ${over}$", strip, canvas["part"] == part)
        panel.curve(exact.real, "black", "measured, real part")
        panel.curve(exact.imag, "green", "measured, imaginary part", linestyle="-", linewidth=1)
        panel.curve(approx.real, "red", "law, real part")
        panel.curve(approx.imag, "blue", "law, imaginary part", linewidth=1)
        panel.error(abs(exact - approx), "magenta", f"error of the {LAWS[part]}", canvas.noise("exact", "approx"))
        strip.lines[-1].set_label("distance of the two")
        kept = canvas.table.metadata.get("truncations", {}).get(part, [])
        truncations = "".join(f",  $N_{n}={count}$" for n, count in enumerate(kept))
        axes.set_title(f"Series {k} switches on series {switched}\n{LAWS[part]}{truncations}", fontsize="medium")
    canvas.show_problem(f"$|z|={number(float(canvas.table.parameters['abs_z']))}$")
    canvas.legend(6)


def multiplier(k: int, j: int) -> str:
    return f"K_{{{k},{j}}}" if max(k, j) > 9 else f"K_{{{k}{j}}}"
