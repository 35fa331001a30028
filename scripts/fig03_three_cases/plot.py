"""Figure 3: the three cases of the higher-order Stokes phenomenon."""

from hyperstokes.kit.plot import Canvas, arrowhead, line_style, name_point, strokes

TITLES = (r"$\arg(\sigma_0z)=\pi$", r"$\arg\,\sigma_0=\arg\,\sigma_1$", r"$\arg(\sigma_0z)=\arg(\sigma_1z)=\pi$")
RAYS = {
    "tau0": line_style("blue", linestyle="-", label=r"ray of $\tau_0$"),
    "tau1": line_style("red", linewidth=2.4, linestyle=(0, (2.5, 2)), label=r"ray of $\tau_1$"),
}


def draw(canvas: Canvas) -> None:
    panels = canvas.panels(3, wider=1.35, taller=0.8)
    for axes, title in zip(panels, TITLES, strict=True):
        axes.set(
            aspect="equal", xlim=(-0.25, 1.15), ylim=(-0.17, 1.08), xticks=[], yticks=[], xlabel=r"$\mathrm{Re}\,\tau$"
        )
        axes.set_title(title, fontsize="medium")
        name_point(axes, "0", 0j, -6 - 6j)
    panels[0].set_ylabel(r"$\mathrm{Im}\,\tau$")
    for panel, part, label, points in strokes(canvas):
        axes, end = panels[panel], points[-1]
        if part == "pole":
            axes.plot(points.real, points.imag, "o", color="black", markersize=6, label=r"pole at $\tau_0=z$", zorder=4)
            name_point(axes, "$z$", end, 13 * end / abs(end) * (0.7 - 0.7j))
            continue
        style = (
            RAYS[label]
            if part == "ray"
            else {"color": RAYS["tau1"]["color"] if label == "tau1" else "black", "linewidth": 0.8}
        )
        axes.plot(
            points.real, points.imag, **style | ({"label": "crossing"} if part == "motion" and label == "z" else {})
        )
        arrowhead(axes, end + 0.03 * (end - points[-2]) / abs(end - points[-2]), end - points[-2], style["color"])
    canvas.legend(4)
