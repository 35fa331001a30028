"""The grid loses a curve near a point where two roots meet. It is followed on from there, in shrinking steps."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from hyperstokes.numerics.polylines import Segments
from hyperstokes.numerics.zero_curves import Evaluate, Found, Test, advanced

MOST_STEPS = 100
DOUBTFUL = 1.5  # cells, from a turning point
ARRIVED = 1 / 50  # of a cell, from a turning point


@dataclass(eq=False)
class _End:
    """A curve's loose end, which grows at the front or at the back."""

    curve: list[Found]
    is_front: bool

    @property
    def inwards(self) -> list[Found]:
        return self.curve if self.is_front else self.curve[::-1]

    @property
    def tip(self) -> Found:
        return self.curve[0 if self.is_front else -1]

    def grow(self, found: Found) -> None:
        self.curve.insert(0 if self.is_front else len(self.curve), found)


@dataclass
class Gaps:
    evaluate: Evaluate
    meetings: Segments  # where roots meet: turning points, and curves of them
    centre: complex
    radius: float
    step: float

    def mended(self, curves: Iterable[list[Found]], test: Test) -> list[list[Found]]:
        """Each loose end goes on to a turning point, to another loose end, or out of the window."""
        pieces = [piece for curve in curves for piece in self._cut(curve)]
        ends = [_End(piece, side) for piece in pieces if piece[0].point != piece[-1].point for side in (True, False)]
        loose = [end for end in ends if self._is_inside(end.tip.point)]
        for _ in range(MOST_STEPS):
            if not loose:
                break
            tips = [end.tip for end in loose]
            aheads = np.array([self._heading(end) * self._length(end.tip.point) for end in loose])
            onward = dict(zip(loose, advanced(self.evaluate, test, tips, aheads), strict=True))
            for end, found in onward.items():
                if end in loose and not (found and self._grows(end, found, loose)):
                    loose.remove(end)
        return pieces

    def _cut(self, curve: list[Found]) -> list[list[Found]]:
        """Near a turning point the grid may also join curves that belong to different roots. A cut is no curve."""
        is_far = self.meetings.distances([found.point for found in curve]) > DOUBTFUL * self.step
        runs = groupby(zip(curve, is_far, strict=True), lambda pair: pair[0].is_zero and pair[1])
        pieces = ([found for found, _ in run] for is_clear, run in runs if is_clear)
        return [piece for piece in pieces if len(piece) > 1]

    def _grows(self, end: _End, found: Found, loose: list[_End]) -> bool:
        """Whether it is still loose with this point. Another end that it meets is so no longer."""
        end.grow(found)
        if self.meetings.distances(found.point) < ARRIVED * self.step:
            _, turning = self.meetings.nearest(found.point)
            end.grow(found._replace(point=turning, error=ARRIVED * self.step, is_zero=False))
            return False
        length = self._length(found.point)
        near = (other for other in loose if other is not end and abs(other.tip.point - found.point) < length)
        if met := next((other for other in near if self._has_same_roots(found, other.tip)), None):
            end.grow(met.tip)
            loose.remove(met)
            return False
        return self._is_inside(found.point)

    def _heading(self, end: _End) -> complex:
        """From far enough back for two grid points that all but coincide not to matter."""
        tip, least = end.tip.point, self._length(end.tip.point) / 3
        before = next((found for found in end.inwards if abs(found.point - tip) > least), end.inwards[-1])
        return (tip - before.point) / abs(tip - before.point)

    def _is_inside(self, point: complex) -> bool:
        return max(abs((point - self.centre).real), abs((point - self.centre).imag)) < self.radius

    def _length(self, point: complex) -> float:
        """So short that no root moves as far as to its neighbour."""
        return float(min(self.step / 3, self.meetings.distances(point) / 4))

    def _has_same_roots(self, point: Found, other: Found) -> bool:
        moves = np.abs(point.roots[:, None] - other.roots[None, :]).min(axis=1)
        marks = self.evaluate(point.point)[0]
        room = np.sort(np.abs(point.roots[:, None] - marks[None, :]), axis=1)[:, 1]
        return bool((moves < room / 2).all())
