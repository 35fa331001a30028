"""The grid loses a curve near a point where two roots meet. It is followed on from there, in shrinking steps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, islice

import numpy as np

from hyperstokes.numerics.zero_curves import Evaluate, Found, Test, followed

MOST_STEPS = 100
DOUBTFUL = 1.5  # cells, from a turning point
ARRIVED = 1 / 50  # of a cell, from a turning point
Extensions = tuple[list[Found], list[Found]]  # outwards from a curve's first point, and from its last


@dataclass
class Gaps:
    evaluate: Evaluate
    turning_points: Sequence[complex]
    centre: complex
    radius: float
    step: float

    def cut(self, curves: Iterable[list[Found]]) -> list[list[Found]]:
        """Near a turning point the grid may also join curves that belong to different roots. A cut is no curve."""
        pieces = (list(piece) for curve in curves for is_clear, piece in groupby(curve, self._is_clear) if is_clear)
        return [piece for piece in pieces if len(piece) > 1]

    def closing(self, curves: list[list[Found]], test: Test) -> list[Extensions]:
        """Each loose end goes on to a turning point, to another loose end, or out of the window."""
        found: list[Extensions] = [([], []) for _ in curves]
        loose = [
            (curve[::direction], extensions[side])
            for curve, extensions in zip(curves, found, strict=True)
            for side, direction in ((0, -1), (1, 1))
            if curve[0].point != curve[-1].point and self._is_inside(curve[::direction][-1].point)
        ]
        while loose:
            curve, extension = loose.pop()
            before = next((f for f in reversed(curve) if abs(f.point - curve[-1].point) > self.step / 10), curve[0])
            for point in islice(followed(self.evaluate, test, before, curve[-1], self._length), MOST_STEPS):
                extension.append(point)
                met = (n for n, (other, _) in enumerate(loose) if self._continues(point, other[-1]))
                if (other := next(met, None)) is not None:
                    extension.append(loose.pop(other)[0][-1])
                    break
                if self._distance(point.point) < ARRIVED * self.step or not self._is_inside(point.point):
                    break
            last = (extension or curve)[-1]
            if self._distance(last.point) < ARRIVED * self.step:
                nearest = min(self.turning_points, key=lambda turning: abs(turning - last.point))
                extension.append(last._replace(point=nearest, error=ARRIVED * self.step))
        return found

    def _is_clear(self, found: Found) -> bool:
        return found.is_zero and self._distance(found.point) > DOUBTFUL * self.step

    def _is_inside(self, point: complex) -> bool:
        return max(abs((point - self.centre).real), abs((point - self.centre).imag)) < self.radius

    def _distance(self, point: complex) -> float:
        return min((abs(point - turning) for turning in self.turning_points), default=np.inf)

    def _length(self, point: complex) -> float:
        """So short that no root moves as far as to its neighbour."""
        return min(self.step / 3, self._distance(point) / 4)

    def _continues(self, point: Found, end: Found) -> bool:
        """Whether that loose end is just ahead, and belongs to the same roots."""
        if abs(end.point - point.point) > self._length(point.point):
            return False
        moves = np.abs(point.roots[:, None] - end.roots[None, :]).min(axis=1)
        marks = self.evaluate(point.point)[0]
        room = np.sort(np.abs(point.roots[:, None] - marks[None, :]), axis=1)[:, 1]
        return bool((moves < room / 2).all())
