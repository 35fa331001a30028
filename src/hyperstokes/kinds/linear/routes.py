"""Routes from one singularity of the Borel plane to another, and Taylor steps along a route."""

from collections.abc import Sequence
from itertools import islice

from flint import acb

from hyperstokes.numerics.operators import Operator
from hyperstokes.resurgence.plane import Plane, steps

REACH = 0.6  # of the series about a singularity, over its radius of convergence: those of near neighbours then meet
HEIGHTS = (0.3, -0.3, 0.5, -0.5)  # of the triangles that are tried, over their base; positive to the left
CLEAR = 1e-6  # of a triangle's base: anything nearer to the triangle counts as inside it
LEAST_RATIO = 1e-5  # a step that is shorter still takes as many terms


def shortest_route(plane: Plane, k: int, j: int, ratio: float) -> list[complex]:
    """From the reach of k to that of j, as offsets from k; equivalent to `plane.route`, and often in fewer steps.

    That route hugs what is in its way, where steps are short. The other two sides of a triangle keep further off.
    """
    end, places = plane.offsets[k][j], plane.offsets[k]
    first, last = REACH * plane.clearance[k], REACH * plane.clearance[j]
    if first + last >= abs(end):
        return [end * first / (first + last)]
    best = plane.route(k, j, REACH)
    fewest = len(list(steps(best, None, places, ratio, abs(end))))
    for height in HEIGHTS:
        apex = end * complex(0.5, height)
        if abs(apex) > max(first, last) and _is_empty(plane, k, j, height):
            route = [first * apex / abs(apex), apex, end + last * (apex - end) / abs(apex - end)]
            count = len(list(islice(steps(route, None, places, ratio, abs(end)), fewest)))
            if count < fewest:
                best, fewest = route, count
    return best


def _is_empty(plane: Plane, k: int, j: int, height: float) -> bool:
    """Whether this triangle on the segment from k to j holds no singularity. One on the segment is to its right."""
    for m in set(plane.others(k)) & set(plane.others(j)):
        place = plane.offsets[k][m] / plane.offsets[k][j]
        is_left = plane.turn(plane.differences[k][j], plane.differences[k][m]) > 0
        if is_left == (height > 0) and abs(place.imag) < abs(height) * (1 - abs(2 * place.real - 1)) + CLEAR:
            return False
    return True


def walk(
    operator: Operator,
    origin: acb,
    route: Sequence[complex],
    values: list[acb],
    places: Sequence[complex],
    ratio: float,
    longest: float,
) -> list[acb]:
    """A solution's derivatives at the end of a route from those at its start. Both it and `places` are offsets."""
    here = route[0]
    for point in steps(route, None, places, ratio, longest):
        share = abs(point - here) / min(abs(here - place) for place in places)
        values, here = operator.advanced(origin + here, acb(point) - here, values, max(share, LEAST_RATIO))[1], point
    return values
