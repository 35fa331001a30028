"""Labels beside lines, placed when the picture is drawn: only then are the sizes of the panel and the type known."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text
from numpy.typing import NDArray

from hyperstokes.numerics.polylines import Points
from hyperstokes.pictures.sheet import POINTS_PER_INCH
from hyperstokes.pictures.wrapping import extent

# In points.
INK = 1.5  # half the width of an ordinary line, with some room
MARKER = 5  # likewise, of a marker
GAP = 3.2  # between the middle of a line and its label, which clears a band
ALONE = 12  # a label with no other line so near belongs plainly to its own
SPACING = 2  # of the places that are tried
LINE_HEIGHT = 1.2  # in sizes of the font


class Label(NamedTuple):
    text: Text
    places: Points  # a line to stand beside, or with `is_inside` points to stand on, the best first
    is_inside: bool = False


class Labeller(Artist):
    """Each label in turn gets the clearest place that is left. One with no room is hidden."""

    zorder = -1  # before any text is drawn

    def __init__(self, labels: Sequence[Label], lines: Sequence[Points], markers: Points) -> None:
        super().__init__()
        self.labels, self.lines, self.markers = labels, lines, markers
        self._placed_for: Any = None
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        assert isinstance(self.axes, Axes)
        size = np.array(self.axes.bbox.size) * POINTS_PER_INCH / self.axes.figure.dpi
        state = size.round(1).tolist(), self.axes.axis(), [label.text.get_fontsize() for label in self.labels]
        if state != self._placed_for and size.min() > 1:
            self._placed_for = state
            self._place(self.axes, size)

    def _place(self, axes: Axes, size: NDArray[np.float64]) -> None:
        to_frame = axes.transData - axes.transAxes

        def on_page(values: Points) -> Points:
            return (to_frame.transform(np.c_[values.real, values.imag]) * size) @ np.array([1, 1j])  # type: ignore[no-any-return]

        page = _Page(size)
        for line in self.lines:
            page.cover(_spaced(on_page(line), 1, size), INK + INK * 1j)
        page.cover(on_page(self.markers), MARKER + MARKER * 1j)
        for text, places, is_inside in self.labels:
            half = _half_size(text)
            if is_inside:
                free = on_page(places)[page.is_free(on_page(places), half)]
                place = free[0] if len(free) else None
            else:
                place = page.beside(_spaced(on_page(places), SPACING, size), half)
            text.set_visible(place is not None)
            if place is not None:
                page.cover(np.array([place]), half + 1.5 + 1j)
                x, y = to_frame.inverted().transform(np.array([place.real, place.imag]) / size)
                text.set_position((x, y))


class _Page:
    """Which square points of the panel are taken."""

    def __init__(self, size: NDArray[np.float64]) -> None:
        self.size, self.taken = complex(*size), np.zeros(np.ceil(size).astype(int), bool)

    def _corners(self, centres: Points, half: complex) -> list[Any]:
        spans = zip((np.real, np.imag), self.taken.shape, strict=True)
        return [part(centres + way * half).round().clip(0, end).astype(int) for part, end in spans for way in (-1, 1)]

    def cover(self, centres: Points, half: complex) -> None:
        for left, right, low, high in zip(*self._corners(centres, half), strict=True):
            self.taken[left:right, low:high] = True

    def ink(self, centres: Points, half: complex) -> Any:
        sums = np.pad(self.taken.cumsum(0).cumsum(1), (1, 0))
        left, right, low, high = self._corners(centres, half)
        return sums[right, high] - sums[left, high] - sums[right, low] + sums[left, low]

    def is_free(self, centres: Points, half: complex) -> Any:
        offsets, room = centres - self.size / 2, self.size / 2 - half - (2 + 2j) * INK
        return (abs(offsets.real) < room.real) & (abs(offsets.imag) < room.imag) & (self.ink(centres, half) == 0)

    def beside(self, line: Points, half: complex) -> complex | None:
        if len(line) < 2:
            return None
        normals = 1j * np.exp(1j * np.angle(np.gradient(line)))
        shifts = normals * (abs(normals.real) * half.real + abs(normals.imag) * half.imag + GAP)
        places = np.concatenate([line + shifts, line - shifts])
        # What is around the label, less a little for each step from the middle of the line.
        crowding = self.ink(places, half + ALONE + ALONE * 1j) + 60 * np.tile(abs(np.linspace(-1, 1, len(line))), 2)
        is_free = self.is_free(places, half)
        return complex(places[is_free][crowding[is_free].argmin()]) if is_free.any() else None


def _half_size(text: Text) -> complex:
    lines = text.get_text().split("\n")
    width = max(extent(line, text.get_fontproperties(), True)[0] for line in lines)
    return complex(width, len(lines) * LINE_HEIGHT * float(text.get_fontsize())) / 2


def _spaced(line: Points, spacing: float, size: NDArray[np.float64]) -> Points:
    """Points at equal distances along it, within the panel."""
    lengths = np.concatenate([[0], abs(np.diff(line)).cumsum()])
    count = min(int(lengths[-1] / spacing) + 2, int(20 * size.sum()))
    points = np.interp(np.linspace(0, lengths[-1], count), lengths, line)
    return points[(points.real >= 0) & (points.real <= size[0]) & (points.imag >= 0) & (points.imag <= size[1])]  # type: ignore[no-any-return]
