"""How small a Stokes multiplier can be without being zero. A zero is judged against this."""

import math

from flint import arb

from hyperstokes.numerics.balls import LN2, log_size
from hyperstokes.resurgence.family import Family

FIRST_TERMS = 64  # in which a large parameter shows; twice as many while they still grow
MOST_TERMS = 1024
LEVEL = 20  # late terms that fall by less than exp(LEVEL) over half the terms have a singularity behind them


def natural_size(family: Family, k: int, j: int) -> arb:
    """|lambda_jk^mu_jk|, which is how K_kj changes with the unit of z."""
    return abs(family.plane.singulant(k, j).power(family.powers[j] - family.powers[k]))


def hidden_bits(family: Family, k: int, j: int) -> int:
    """By how many bits K_kj may lie below its natural size.

    A shift of z by a multiplies it by exp(lambda_jk a), and shows as a singular point or as a hump in the Borel
    transform's coefficients. A large mu_jk divides it by a gamma function. A small perturbation shows in late terms.
    """
    distance = abs(family.plane.offsets[k][j])
    shift = distance * family.rounding_growth
    gamma = math.lgamma(1 + abs(complex(family.powers[j] - family.powers[k])))
    sizes = _transform_sizes(family, k, distance, FIRST_TERMS)
    middle, late = max(sizes[FIRST_TERMS // 4 : FIRST_TERMS // 2]), max(sizes[-FIRST_TERMS // 4 :])
    perturbation = max(0.0, -late) if late > middle - LEVEL else 0.0
    humps = max(shift, _hump(family, k) + _hump(family, j))
    return math.ceil((humps + gamma + perturbation + _other_singularities(family, k, j)) / LN2)


def _other_singularities(family: Family, k: int, j: int) -> float:
    """Each other exponent puts in a factor: the ratio of its distances from the two, to about its power."""
    plane, total = family.plane, 0.0
    for m in family.adjacency.other_singularities(k, j):
        power = max(abs(complex(family.powers[m] - family.powers[end])) for end in (k, j))
        total += power * abs(math.log(abs(plane.offsets[k][m] / plane.offsets[j][m])))
    return total


def _hump(family: Family, k: int) -> float:
    """The logarithm of the largest term of the Borel transform's series, at its nearest singularity."""
    count = FIRST_TERMS
    while True:
        sizes = _transform_sizes(family, k, family.plane.clearance[k], count)
        if max(sizes) < max(sizes[: count // 2]) + LEVEL or count >= MOST_TERMS:
            return max(sizes)
        count *= 2


def _transform_sizes(family: Family, k: int, radius: float, count: int) -> list[float]:
    """log |T_r radius^r / r!|."""
    return [
        log_size(coefficient) + r * math.log(radius) - math.lgamma(r + 1)
        for r, coefficient in enumerate(family.coefficients(k, count))
    ]
