"""A Borel sum from the series' coefficients alone, where a half-plane about 0 holds no singularity of the transform.

B(xi), the sum of T_r xi^r / r!, is then a power series in w = xi / (xi + c), which maps Re(xi / c) > -1/2 to the
unit disc. Term by term, with x = c z and Kummer's U (DLMF 13.4.4),

    T(z) = x times the sum of b_n n! U(n + 1, 1, x),        b_n = the sum of binomial(n, r) T_r c^r / r!.

The terms fall like exp(-2 Re sqrt(n x)). Where z is so large that the asymptotic series itself gets small enough, no
half-plane is needed. Either way the error is estimated from the last terms.
"""

import cmath
import math
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import accumulate, repeat
from operator import mul

from flint import acb, acb_poly, arb, ctx

from hyperstokes.numerics.balls import LN2, total, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.family import Family

NORMALS = 12  # the half-planes to choose from
GUARD_BITS = 32
MOST_TERMS = 5  # for each bit of precision; past it the Laplace integral is quicker
TAIL_BITS = 10  # the last terms, which estimate the error, are enough to gain this many


class SeriesSums:
    def __init__(self, family_at: Callable[[int], Family]) -> None:
        self.family_at = family_at
        self._weights = lru_cache(maxsize=32)(self._weights_for)  # nearby z share them

    def borel_sum(self, family: Family, k: int, z: Point, slack: arb) -> acb | None:
        """Right to the working precision; None where neither series serves."""
        if not (family.has_known_growth and family.plane.others(k)):
            return None
        rough = complex(z.value)
        if (distance := family.plane.clearance[k] * (abs(rough) - family.rounding_growth)) > ctx.prec * LN2:
            value = _settled(
                partial(_asymptotic, family, k, z.value),
                lambda n: n * math.log(distance) - math.lgamma(n + 1),
                int(min(distance, MOST_TERMS * ctx.prec)),
                family.depth,
            )
            if value is not None:
                return value
        if (c := _best_c(family, k, z, slack)) is None:
            return None
        return _settled(
            partial(self._mapped, k, z.value, c, math.log2(1 + abs(c) / family.plane.clearance[k])),
            lambda n: _decay(n, c * rough) - 2 * math.sqrt(n * abs(c) * family.rounding_growth),
            MOST_TERMS * ctx.prec,
            family.depth,
        )

    def _mapped(self, k: int, z: acb, c: complex, loss: float, count: int) -> list[acb]:
        """The b_n cancel `loss` bits for each n. U is the minimal solution of DLMF 13.3.7, so it is found backwards."""
        weights, x = self._weights(k, c, count, max(ctx.prec, GUARD_BITS + int(loss * count))), (z * c).mid()
        here, above, factor, terms = acb(1), acb(0), x + 2 * count - 1, []
        for n in range(count, 0, -1):
            terms.append(weights[n - 1] * here)
            here, above, factor = factor * here - n * n * above, here, factor - 2
        scale = x / here.mid()
        return [term * scale for term in reversed(terms)]

    def _weights_for(self, k: int, c: complex, count: int, bits: int) -> list[acb]:
        """n! b_n."""
        coefficients = self.family_at(bits + GUARD_BITS).coefficients(k, count)
        with ctx.workprec(bits):
            spend(10 * count, "the Borel sum")
            exponential, inverse_squares, squares = _factorials(count, bits)
            powers = accumulate(repeat(acb(c)), mul, initial=acb(1))
            terms = map(acb.mid, map(mul, map(mul, coefficients, inverse_squares), powers))
            product = acb_poly(list(terms)) * exponential
            return [(product[n] * square).mid() for n, square in enumerate(squares)]


def _asymptotic(family: Family, k: int, z: acb, count: int) -> list[acb]:
    return list(map(mul, family.coefficients(k, count), accumulate(repeat(1 / z.mid()), mul, initial=acb(1))))


def _settled(terms_of: Callable[[int], list[acb]], decay: Callable[[int], float], most: int, depth: int) -> acb | None:
    """The sum of terms that should fall like exp(-decay(n)). Powers of n are not foreseen, so it may take more."""
    bits, goal = ctx.prec, ctx.prec + 4
    for _ in range(3):
        head, count = (bisect_left(range(most), wanted * LN2, 1, key=decay) for wanted in (goal, goal + TAIL_BITS))
        if count >= most:
            break
        count = _rounded_up(max(count, head + depth + 4))  # a shorter tail could fall into a gap of the series
        with ctx.workprec(bits + GUARD_BITS):
            spend(4 * count, "the Borel sum")
            terms = terms_of(count)
            largest = max(abs(term.mid()).mid() for term in (*terms[: depth + 4], *terms[::4]))
            error = sum((abs(term.mid()) for term in terms[head:]), largest * count**2 * arb(2) ** -ctx.prec)
            value = widen(total(terms).mid(), error)
        if not value.is_finite() or (accuracy := value.rel_accuracy_bits()) <= 0:
            break
        if accuracy >= bits:
            return value
        goal += bits - accuracy + 6
    return None


def _best_c(family: Family, k: int, z: Point, slack: arb) -> complex | None:
    """The half-plane must lie between the singular directions on either side of the ray, or the sum is another."""
    plane = family.plane
    low, high = plane.wedge(k, z.log.imag, slack)
    if (room := high - low - math.pi) <= 1e-3:
        return None
    places = [plane.offsets[k][j] for j in plane.others(k)]
    slowing, angle = math.sqrt(family.rounding_growth / abs(complex(z.value))), z.arg
    best, fastest = None, 0.0
    for index in range(1, NORMALS):
        normal = -high + math.pi / 2 + room * index / NORMALS
        heading = cmath.rect(1, normal)
        size = 2 * min(-(place / heading).real for place in places)
        rate = math.sqrt(size) * (math.cos((normal + angle) / 2) - slowing)
        if abs(normal + angle) < math.pi and rate > fastest:
            best, fastest = size * heading, rate
    return best


def _decay(n: int, x: complex) -> float:
    """About -log|x n! U(n + 1, 1, x)|, from the roots of its recurrence."""
    root = cmath.sqrt(x / (4 * n))
    return 2 * n * (cmath.asinh(root) + root / (cmath.sqrt(1 + root * root) + root)).real


def _rounded_up(count: int) -> int:
    step = 1 << max(2, count.bit_length() - 5)
    return step * -(-count // step)


@lru_cache(maxsize=32)
def _factorials(count: int, bits: int) -> tuple[acb_poly, list[acb], list[acb]]:
    """The series of exp, 1 / n!^2 and n!^2."""
    factorials = list(accumulate(range(1, count), mul, initial=acb(1)))
    squares = list(map(mul, factorials, factorials))
    return acb_poly([(1 / factorial).mid() for factorial in factorials]), [1 / square for square in squares], squares
