"""The series at one x: its terms for an analysis, and where each singularity that they show comes from."""

from collections.abc import Callable
from typing import NamedTuple

from flint import acb

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.coefficients.singularities import Measured
from hyperstokes.kinds.coefficients.terms import GivenTerms, terms_of
from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.graph import natural_radius, window_for
from hyperstokes.kinds.perturbed.origins import origin_of
from hyperstokes.kinds.perturbed.points import SpecialPoints
from hyperstokes.kinds.perturbed.series import coefficients
from hyperstokes.kinds.perturbed.sources import INFINITY
from hyperstokes.numerics.balls import total

FIRST_COUNT = 48  # of terms for an analysis; each further try has half as many again
LATE_COUNT = 72  # for the singularities
MOST_LINEAR, MOST_NONLINEAR = 250, 110  # terms for a sum; the latter cost far more
BITS_A_TERM = 4  # that the analysis of a list may lose
SHARP = 0.01  # a singularity with a larger relative error is not traced to its origin


def term_counts(equation: PerturbedEquation) -> list[int]:
    """To be tried in turn."""
    counts, most = [FIRST_COUNT], MOST_LINEAR if equation.is_linear else MOST_NONLINEAR
    while counts[-1] * 3 // 2 <= most:
        counts.append(counts[-1] * 3 // 2)
    return counts


def terms_at(
    equation: PerturbedEquation, x: Callable[[], acb], leading: complex | None, count: int, bits: int
) -> GivenTerms:
    """With enough digits for results of so many bits."""
    return terms_of(coefficients(equation, x, leading, count, 2 * bits + BITS_A_TERM * count + 200))


def plain_sum(terms: list[acb], z: acb) -> Measured:
    """Of a series that does not grow like r!. The later half of the terms stands for all that are left out.

    The series may still diverge, more slowly. Then that half is itself the error, so it is counted twice.
    """
    parts = [term / z**r for r, term in enumerate(terms)]
    value = total(parts)
    return Measured(value.mid(), 2 * sum(map(abs, parts[len(parts) // 2 :]), value.rad()))


class Traced(NamedTuple):
    exponent: Measured  # the singulant's, if that is the sharper
    origins: tuple[acb, ...] = ()  # none if they were not found
    multiple: int = 1  # of the singulant from there


def traced(
    equation: PerturbedEquation, points: Callable[[], SpecialPoints], x: acb, first: complex, exponent: Measured
) -> Traced:
    """Of a singularity of the series that starts with `first`, at the present precision."""
    value, error = exponent
    if not error < SHARP * abs(value):
        return Traced(exponent)
    try:
        window = window_for(equation, points(), complex(x), natural_radius(points(), complex(x)))
        origin = origin_of(equation, window, x, first, -complex(value), float(error))
    except RefusalError:  # it has no Stokes graph
        return Traced(exponent)
    if origin is None:
        return Traced(exponent)
    if origin.singulant is not None and origin.singulant.rad() < error:
        exponent = Measured(-origin.singulant.mid(), origin.singulant.rad())
    places = tuple(point.place for point in (*window.points, INFINITY) if complex(point.place) in origin.points)
    return Traced(exponent, places, origin.multiple)
