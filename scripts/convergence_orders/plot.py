"""Beyond the paper: the measured orders of convergence of Theorems 9.1 to 9.4."""

from hyperstokes.kit.plot import Canvas, line_style

FORMS = {
    "leading": ("black", "o", "leading terms"),
    "printed": ("red", "s", "with the additional term as printed"),
    "corrected": ("blue", "^", "with the additional term as corrected"),
}


def draw(canvas: Canvas) -> None:
    canvas.resize(1.3, 1.5)
    theorem, form, n0, error, order = (canvas[name] for name in ("theorem", "form", "N0", "error", "order"))
    for axes, name in zip(canvas.figure.subplots(2, 2).flat, dict.fromkeys(theorem), strict=True):
        for key, (colour, marker, label) in FORMS.items():
            rows = (theorem == name) & (form == key)
            if rows.any():
                style = line_style(colour, marker=marker, markersize=4, label=label)
                axes.loglog(n0[rows], error[rows], **style)
                end, text = (
                    (n0[rows][-1], error[rows][-1]),
                    f"{order[rows][-1]:.2f}".replace("-0.00", "0.00").replace("-", "−"),
                )
                lift = 4 * (name == "9.3") * {"leading": 1, "printed": -1}.get(key, 0)
                axes.annotate(text, end, (6, lift), textcoords="offset points", va="center", color=style["color"])
        axes.set(xlabel="$N_0$", ylabel="error, over the theorem's scale", xlim=(0.8 * n0.min(), 2.8 * n0.max()))
        axes.set_title(f"Theorem {name}", fontsize="medium")
        axes.grid()
    canvas.figure.suptitle("The number at the end of each curve is its measured order", fontsize="medium")
    canvas.legend(3)
