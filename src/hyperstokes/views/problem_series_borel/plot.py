"""The exponents in their error discs, beside their values to the digits that hold."""

import math

import numpy as np
from matplotlib.patches import Circle

from hyperstokes.kit.plot import Canvas, crowds, exponent_axes, line_style, name_point, number, symbol

MOST_LISTED = 6
MOST_DIGITS = 10
ORIGIN_DIGITS = 4
LINES_IN_A_PANEL = 15
CROWDED = 0.12  # of half the window: exponents this close share a label
VISIBLE = 0.02  # of half the window


def draw(canvas: Canvas) -> None:
    own = (canvas["k"] == canvas["j"]) & (canvas["k"] > 0)
    exponents, errors, lines = canvas["exponent"][own], canvas["exponent_err"][own], listed(canvas)
    half_width = 1.3 * max(abs(exponents) + errors, default=1)
    axes = exponent_axes(canvas, 0j, half_width, lines, LINES_IN_A_PANEL)
    axes.plot([0], [0], "+", color="black", markersize=8, label="the given series")
    axes.plot(exponents.real, exponents.imag, "o", color="black", markersize=3.5, label="exponent", zorder=3)
    colour = line_style("blue")["color"]
    for exponent, error in zip(exponents, errors, strict=True):
        axes.add_patch(Circle((exponent.real, exponent.imag), error, facecolor=colour, edgecolor=colour, alpha=0.35))
    label = "error disc" if (errors > VISIBLE * half_width).any() else "error disc (under the dot)"
    axes.plot([], [], "o", color=colour, alpha=0.35, markersize=9, label=label)
    for place, members in crowds(enumerate(exponents, 1), CROWDED * half_width).items():
        beside = 15j if abs(place.real) > abs(place.imag) else 18
        name_point(axes, rf"$\lambda_{{{','.join(map(str, members))}}}$", place, beside)
    canvas.show_problem()
    canvas.legend(3)


def listed(canvas: Canvas) -> list[str]:
    k, j, lines = canvas["k"], canvas["j"], []
    for n in range(1, min(j.max(), MOST_LISTED) + 1):
        named = (("exponent", rf"\lambda_{{{n}}}", n), ("power", rf"\mu_{{{n}}}", n), ("multiplier", f"K_{{0{n}}}", 0))
        for name, letter, row_k in named:
            rows = np.flatnonzero((k == row_k) & (j == n) & np.isfinite(canvas[f"{name}_err"]))
            known = [f"${letter}={held(canvas[name][row], canvas[f'{name}_err'][row])}$" for row in rows]
            lines += known or [f"${letter}$ is undetermined"]
        lines += [*origin(canvas, n), ""]
    if j.max() > MOST_LISTED:
        return [*lines, f"and {j.max() - MOST_LISTED} more in the table"]
    return lines[:-1] or ["No singularity stands out of these terms."]


def origin(canvas: Canvas, n: int) -> list[str]:
    """Where singularity n comes from. Only an equation with a variable can say."""
    metadata = canvas.table.metadata
    if "variable" not in metadata:
        return []
    points, multiple = (metadata["origins"][n - 1][key] for key in ("points", "multiple"))
    if not points:
        return ["its origin was not found"]
    places = " and ".join(f"${number(complex(*point), ORIGIN_DIGITS)}$" for point in points)
    lines = [f"from ${symbol(metadata['variable'])}=${places}".replace("$$", "")]
    lines += ["through a crossing of lines"] if points[1:] else []
    return lines + ([f"as {multiple} times that singulant"] if multiple > 1 else [])


def held(value: complex, error: float) -> str:
    """The digits that hold, with the error; or the first of them, and dots."""
    size = max(abs(value), error)
    power = math.floor(math.log10(size)) if not 1e-3 < size < 1e4 and abs(value) > error else 0
    value, error = value / 10.0**power, error / 10.0**power
    places = max(0, -math.ceil(math.log10(2 * error)))
    if (largest := max(abs(value.real), abs(value.imag))) > error:  # its first digit tells something
        places = max(places, -math.floor(math.log10(largest)))
    is_cut = places > MOST_DIGITS
    shown = min(places, MOST_DIGITS)

    def text(part: float) -> str:
        digits = f"{part:.{shown}f}"
        if is_cut and abs(float(digits) - part) <= error:
            return digits.rstrip("0").rstrip(".")
        return digits + r"\ldots" if is_cut else digits

    parts = [text(value.real)] if round(value.real, shown) else []
    parts += [text(value.imag) + r"\,\mathrm{i}"] if round(value.imag, shown) else []
    if not is_cut:
        error += abs(value - complex(round(value.real, shown), round(value.imag, shown)))
    order = math.floor(math.log10(error))
    leading = math.ceil(error / 10.0**order)
    if leading == 10:
        leading, order = 1, order + 1
    bound = f"{leading * 10.0**order:g}" if order > -4 else rf"{leading}{{\times}}10^{{{order}}}"
    whole = ("+".join(parts).replace("+-", "-") or "0") + rf"\pm{bound}"
    return rf"({whole})\times10^{{{power}}}" if power else whole
