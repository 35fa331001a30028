"""Lines in the complex plane that are straight from each point to the next."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
PARALLEL = 1e-4  # the sine of an angle at which two segments run together, and do not cross


class Segments(NamedTuple):
    starts: Points
    stops: Points

    @classmethod
    def of(cls, lines: Iterable[Any]) -> "Segments":
        """A line of one point is a segment of no length."""
        own = [np.resize(np.asarray(line, complex), max(2, len(line))) for line in lines]
        nothing = np.zeros(0, complex)
        return cls(*(np.concatenate([nothing, *(line[part] for line in own)]) for part in (np.s_[:-1], np.s_[1:])))

    def feet(self, points: Any) -> Points:
        """For each point, along a new last axis, the nearest point of each segment."""
        ways = self.stops - self.starts
        shares = ((np.asarray(points)[..., None] - self.starts) / np.where(ways, ways, 1)).real
        return self.starts + shares.clip(0, 1) * ways  # type: ignore[no-any-return]

    def distances(self, points: Any) -> Any:
        """From each point to the nearest segment.

        >>> Segments.of([[0, 2], [5j]]).distances([1 + 1j, 3, 4.5j]).tolist()
        [1.0, 1.0, 0.5]
        """
        return abs(self.feet(points) - np.asarray(points)[..., None]).min(axis=-1, initial=np.inf)

    def nearest(self, point: complex) -> tuple[int, complex]:
        """The nearest segment's place, and its nearest point."""
        feet = self.feet(point)
        index = int(abs(feet - point).argmin())
        return index, complex(feet[index])


def crossings(first: Points, second: Points) -> Iterator[tuple[int, int, complex]]:
    """The places of two segments that cross, and where. From a + s u = b + t v, by cross products with u and v.

    >>> list(crossings(np.array([-1, 1, 3]), np.array([2 - 1j, 2 + 1j])))
    [(1, 0, (2+0j))]
    """
    u, v, gap = np.diff(first)[:, None], np.diff(second), second[:-1] - first[:-1, None]
    turn = (u.conj() * v).imag
    with np.errstate(all="ignore"):
        s, t = (gap.conj() * v).imag / turn, (gap.conj() * u).imag / turn
    meet = (abs(turn) > PARALLEL * abs(u * v)) & (s >= 0) & (s < 1) & (t >= 0) & (t < 1)
    for i, j in np.argwhere(meet).tolist():
        yield i, j, complex(first[i] + s[i, j] * u[i, 0])
