"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

import cmath
from itertools import combinations

from hyperstokes.kit.parameters import Keys, Numbers, Real, Refusal, Resolution, checks


class Parameters(Keys):
    """Figure 1. The Borel plane. The contour goes round the first singularity."""

    singularities = Numbers(["0", "1.6+1.3i", "-1.2+1.9i", "0.7-1.4i", "-2.4-0.9i"], "Branch points", count=(1, 12))
    direction = Real("pi", "Angle in which the cuts run to infinity")


def settle(figure: Resolution) -> None:
    direction, given = figure.real("direction"), [complex(point) for point in figure.values["singularities"]]
    for (i, a), (j, b) in combinations(enumerate(given, 1), 2):
        if a == b:
            raise Refusal("singularities", f"entries {i} and {j} coincide, which is a caustic")
    if on_cut := _on_first_cut(given, direction):
        clear = next(turn / 10 for turn in range(63) if not _on_first_cut(given, turn / 10))
        message = f"entries 1 and {on_cut} lie on one cut, which is a Stokes line"
        raise Refusal("direction singularities", message, {"direction": clear})
    if abs(direction) > checks.LARGEST_ANGLE:
        figure.warn("direction is over two turns", "Angles are in radians", {"direction": f"{direction % 360:g}°"})


def _on_first_cut(points: list[complex], direction: float) -> int | None:
    offsets = ((point - points[0]) * cmath.rect(1, -direction) for point in points[1:])
    return next((j for j, offset in enumerate(offsets, 2) if abs(offset.imag) < 1e-3 * abs(offset)), None)
