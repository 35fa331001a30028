"""The exponents, with an arrow from each to those adjacent to it, beside the table of multipliers."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from numpy.typing import NDArray

from hyperstokes.kit.plot import Canvas, crowds, exponent_axes, line_style, name_point, number

MOST_LISTED = 30
LINES_IN_A_PANEL = 17
HALF_A_DIGIT = 2.5  # of a subscript, in points
CROWDED = 0.2  # of half the window: exponents this close share a label


def draw(canvas: Canvas) -> None:
    k, j, exponents = canvas["k"], canvas["j"], canvas["exponent"][canvas["k"] == canvas["j"]]
    lines = [*series_lines(canvas), "", *multiplier_lines(canvas)]
    drawn = exponents[shown(canvas)]
    middle = complex(*((part.max() + part.min()) / 2 for part in (drawn.real, drawn.imag)))
    half_width = 1.35 * max(abs((drawn - middle).real).max(), abs((drawn - middle).imag).max()) or 1
    axes = exponent_axes(canvas, middle, half_width, lines, LINES_IN_A_PANEL)
    draw_exponents(axes, shown(canvas), drawn, half_width)
    colour, adjacent = line_style("blue")["color"], adjacent_rows(canvas)
    for row in adjacent:
        ends = ((exponents[n].real, exponents[n].imag) for n in (k[row], j[row]))
        bend = f"arc3,rad={-0.3 if canvas['between'][row] else -0.1}"
        shape = {"arrowstyle": "-|>", "mutation_scale": 12, "connectionstyle": bend, "shrinkA": 4, "shrinkB": 4}
        axes.add_patch(FancyArrowPatch(*ends, color=colour, linewidth=0.9, **shape))  # type: ignore[arg-type]
    if adjacent.size:
        axes.plot([], [], color=colour, linewidth=0.9, label=r"from $k$ to an adjacent $j$:  $K_{kj}\neq0$")
    canvas.show_problem()
    canvas.legend(2)


def shown(canvas: Canvas) -> list[int]:
    """An infinite family shows only its first series."""
    return list(canvas.table.metadata.get("shown") or np.unique(canvas["k"]))


def adjacent_rows(canvas: Canvas) -> NDArray[np.intp]:
    is_shown = np.isin(canvas["k"], shown(canvas)) & np.isin(canvas["j"], shown(canvas))
    return np.flatnonzero(is_shown & (canvas["multiplier"] != 0))


def draw_exponents(axes: Axes, numbers: list[int], exponents: NDArray[np.complex128], half_width: float) -> None:
    axes.plot(exponents.real, exponents.imag, "o", color="black", markersize=5, label="exponent", zorder=3)
    groups = crowds(zip(numbers, exponents, strict=True), CROWDED * half_width)
    sides = np.array([1j, -1j, 1, -1, 0.8 + 0.8j, -0.8 + 0.8j, 0.8 - 0.8j, -0.8 - 0.8j])
    for place, members in groups.items():
        # The side that is farthest in angle from the arrows to the others; a long label stands further aside.
        arrows = np.array([other - place for other in groups if other != place] or [-1j])
        clear = np.minimum(np.abs(np.angle(sides[:, None] / arrows)).min(axis=1), 1.5)
        outwards, subscript = sides[clear.argmax()], ",".join(map(str, members))
        offset = 15 * outwards + HALF_A_DIGIT * (len(subscript) - 1) * outwards.real
        centre = np.mean([exponents[numbers.index(n)] for n in members])
        name_point(axes, rf"$\lambda_{{{subscript}}}$", complex(centre), offset)


def series_lines(canvas: Canvas) -> list[str]:
    own = canvas["k"] == canvas["j"]
    exponents, powers = canvas["exponent"][own], canvas["power"][own]
    lines = [rf"$\lambda_{{{n}}}={short(exponents[n])}$,   $\mu_{{{n}}}={short(powers[n])}$" for n in shown(canvas)]
    if more := len(exponents) - len(lines):
        lines.append(f"and {more} more series in the table")
    return lines


def multiplier_lines(canvas: Canvas) -> list[str]:
    k, j, multiplier = canvas["k"], canvas["j"], canvas["multiplier"]
    adjacent, lines = adjacent_rows(canvas), []
    comma = "," if k.max() > 9 else ""
    for row in adjacent[:MOST_LISTED]:
        side = "   (passing on the left)" if canvas["between"][row] else ""
        lines.append(f"$K_{{{k[row]}{comma}{j[row]}}}={short(multiplier[row])}${side}")
    if len(adjacent) > MOST_LISTED:
        return [*lines, f"and {len(adjacent) - MOST_LISTED} more in the table"]
    bounds = canvas["multiplier_err"][(multiplier == 0) & (k != j)]
    if not canvas.table.metadata.get("has_all_multipliers", True):
        return [*lines, "other $K$ of these are 0, or not computed"]
    if bounds.size:
        size = f"is under ${number(float(f'{2 * bounds.max():.0e}'))}$" if bounds.any() else "is 0"
        lines.append(f"every other $K$ {size}" if adjacent.size else f"every $K$ {size}")
    return lines


def short(value: complex) -> str:
    """Without a part that is only rounding."""
    return number(complex(*(part if abs(part) > 1e-14 * abs(value) else 0 for part in (value.real, value.imag))))
