"""Figure 1: the Borel plane."""

import cmath

from hyperstokes.kit.plot import Canvas, arrowhead, line_style, name_point, strokes


def draw(canvas: Canvas) -> None:
    (axes,) = canvas.panels()
    heading = cmath.rect(1, float(canvas.table.parameters["direction"]))
    sketch = list(strokes(canvas))
    contour = sketch[-1].points
    radius = abs(contour[1] - sketch[0].points[0])
    # The window ends before the cuts do, so that they run out of it.
    shown = [*(stroke.points[0] for stroke in sketch[:-1]), contour[1] + (contour[0] - contour[1]) / 3]
    margin = 0.16 * max(abs(a - b) for a in shown for b in shown) + radius
    for limit, parts in ((axes.set_xlim, [p.real for p in shown]), (axes.set_ylim, [p.imag for p in shown])):
        limit(min(parts) - margin, max(parts) + margin)
    axes.set(aspect="equal", xticks=[], yticks=[], xlabel=r"$\mathrm{Re}\,t$", ylabel=r"$\mathrm{Im}\,t$")
    for _, part, label, points in sketch:
        if part == "singularity":
            axes.plot(points.real, points.imag, "o", color="black", markersize=5, label="singularity", zorder=3)
            at = points[0] - (radius * heading if label == "0" else 0)
            name_point(axes, r"$\lambda_k$" if label == "0" else rf"$\lambda_{{j_{{{label}}}}}$", at, -13 * heading)
        elif part == "cut":
            axes.plot(points.real, points.imag, color="0.35", linewidth=1, linestyle=(0, (4, 2)), label="branch cut")
    style = line_style("blue", linestyle="-")
    axes.plot(contour.real, contour.imag, label=r"contour $\gamma_k$", **style)
    along = (contour[0] - contour[1]) / 5
    arrowhead(axes, contour[1] + along, -heading, style["color"])
    arrowhead(axes, contour[-2] + along, heading, style["color"])
    canvas.legend(3)
