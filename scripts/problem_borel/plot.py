"""The exponents, with an arrow from each to those adjacent to it, beside the table of multipliers."""

import numpy as np
from matplotlib.patches import FancyArrowPatch

from hyperstokes.kit.plot import Canvas, line_style, name_point, number

MOST_LISTED = 30


def draw(canvas: Canvas) -> None:
    k, j, multiplier = canvas["k"], canvas["j"], canvas["multiplier"]
    exponents, powers, adjacent = canvas["exponent"][k == j], canvas["power"][k == j], np.flatnonzero(multiplier)
    lines = [
        rf"$\lambda_{n}={short(a)}$,   $\mu_{n}={short(b)}$"
        for n, (a, b) in enumerate(zip(exponents, powers, strict=True))
    ]
    lines += [""] + [
        f"$K_{{{k[row]}{j[row]}}}={short(multiplier[row])}$" + "   (passing on the left)" * bool(canvas["between"][row])
        for row in adjacent[:MOST_LISTED]
    ]
    more = len(adjacent) - MOST_LISTED
    lines.append(
        f"and {more} more in the table" if more > 0 else "every other $K$ is 0" if len(adjacent) else "every $K$ is 0"
    )
    axes, listing = canvas.panels(2, wider=1.5, taller=max(1, 0.2 + len(lines) / 17))
    listing.axis("off")
    listing.text(0.02, 0.5, "\n".join(lines), va="center", linespacing=1.35)
    middle = complex(*((part.max() + part.min()) / 2 for part in (exponents.real, exponents.imag)))
    reach = 1.35 * max(abs((exponents - middle).real).max(), abs((exponents - middle).imag).max()) or 1
    axes.set(
        aspect="equal", xlim=(middle.real - reach, middle.real + reach), ylim=(middle.imag - reach, middle.imag + reach)
    )
    axes.set(xlabel=r"$\mathrm{Re}\,\lambda$", ylabel=r"$\mathrm{Im}\,\lambda$")
    axes.plot(exponents.real, exponents.imag, "o", color="black", markersize=5, label="exponent", zorder=3)
    colour = line_style("blue")["color"]
    for row in adjacent:
        ends = ((exponents[n].real, exponents[n].imag) for n in (k[row], j[row]))
        bend = f"arc3,rad={-0.3 if canvas['between'][row] else -0.1}"
        axes.add_patch(
            FancyArrowPatch(
                *ends,
                arrowstyle="-|>",
                mutation_scale=12,
                connectionstyle=bend,
                color=colour,
                linewidth=0.9,
                shrinkA=4,
                shrinkB=4,
            )
        )
    axes.plot([], [], color=colour, linewidth=0.9, label=r"from $k$ to an adjacent $j$:  $K_{kj}\neq0$")
    for place in dict.fromkeys(exponents):
        outwards = (place - middle) / abs(place - middle) if abs(place - middle) > 0.2 * reach else 1j
        name_point(axes, ", ".join(rf"$\lambda_{n}$" for n in np.flatnonzero(exponents == place)), place, 15 * outwards)
    canvas.show_problem()
    canvas.legend(2)


def short(value: complex) -> str:
    """Without a part that is only rounding."""
    return number(complex(*(part if abs(part) > 1e-14 * abs(value) else 0 for part in (value.real, value.imag))))
