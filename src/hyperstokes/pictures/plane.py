"""Drawing in the complex plane."""

from collections.abc import Iterator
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
