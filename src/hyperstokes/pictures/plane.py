"""Drawing in the complex plane."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from numpy.typing import NDArray

from hyperstokes.pictures.canvas import Canvas


class Stroke(NamedTuple):
    """A marker or a line, as a sketch's table holds it."""

    panel: int
    part: str
    label: str
    points: NDArray[np.complex128]


def strokes(canvas: Canvas) -> Iterator[Stroke]:
    """The markers and lines of a sketch's table."""
    numbers, points, columns = canvas["stroke"], canvas["point"], canvas.table.columns
    for first in np.unique(numbers, return_index=True)[1]:
        yield Stroke(
            columns["panel"][first], columns["part"][first], columns["label"][first], points[numbers == numbers[first]]
        )


def arrowhead(axes: Axes, at: complex, heading: complex, colour: Any) -> None:
    """A head with its tip at a point, and no shaft."""
    tail = at - 1e-3 * np.ptp(axes.get_xlim()) * heading / abs(heading)
    arrow = FancyArrowPatch(
        (tail.real, tail.imag),
        (at.real, at.imag),
        arrowstyle="-|>",
        mutation_scale=14,
        color=colour,
        shrinkA=0,
        shrinkB=0,
        linewidth=0.8,
        zorder=3,
    )
    arrow.set_in_layout(False)
    axes.add_artist(arrow)


def exponent_axes(canvas: Canvas, middle: complex, half_width: float, lines: list[str], lines_in_a_panel: int) -> Axes:
    """A square of the exponents' plane, beside lines of text."""
    axes, listing = canvas.panels(2, wider=1.5, taller=max(1, 0.2 + len(lines) / lines_in_a_panel))
    listing.axis("off")
    listing.text(0.02, 0.5, "\n".join(lines), va="center", linespacing=1.35)
    xlim, ylim = ((part - half_width, part + half_width) for part in (middle.real, middle.imag))
    axes.set(aspect="equal", xlim=xlim, ylim=ylim, xlabel=r"$\mathrm{Re}\,\lambda$", ylabel=r"$\mathrm{Im}\,\lambda$")
    return axes


def crowds(numbered: Iterable[tuple[int, complex]], distance: float) -> dict[complex, list[int]]:
    """The numbers of the points that share a label, by the first of those points."""
    groups: dict[complex, list[int]] = {}
    for n, point in numbered:
        groups.setdefault(next((other for other in groups if abs(other - point) < distance), point), []).append(n)
    return groups


def name_point(axes: Axes, text: str, at: complex, offset: complex, colour: Any = "black") -> None:
    """Text beside a point; the offset is in points."""
    axes.annotate(
        text,
        (at.real, at.imag),
        (offset.real, offset.imag),
        textcoords="offset points",
        ha="center",
        va="center",
        color=colour,
    )
