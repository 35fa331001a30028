"""An equation's Borel sums, as Laplace integrals of the Taylor series of its Borel transforms.

v = x^(-mu_k - 1) w_k is the integral of exp(-x omega) B_k, where B_k is the sum of T_r xi^r / r! and xi is
omega + lambda_k. B_k satisfies the dual of v's equation, by which it is continued along the ray.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.linear.equation import Equation
from hyperstokes.kinds.linear.multipliers import Wronskians
from hyperstokes.kinds.linear.routes import LEAST_RATIO, walk
from hyperstokes.numerics.balls import LN2
from hyperstokes.numerics.operators import borel_series, derivatives_at
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.definition import Method
from hyperstokes.resurgence.plane import Obstacle, Ray, steps, waypoints

RATIOS = (0.4, 0.36)  # a step over the distance to the nearest singularity, in each run
LONGEST_DECAY = 14  # of exp(-z xi) over one step
NEAREST = 1e-9  # that z may be to a singular point, over |z|; routes are laid out in floats


class Patch(NamedTuple):
    start: acb
    step: acb
    polynomial: acb_poly  # on [0, 1]
    integrals: list[acb_poly]  # for v and each derivative, once they are asked for


class Transforms(Method):
    def __init__(self, equation: Equation, run: int) -> None:
        self.equation, self.plane, self.run, self.ratio = equation, equation.plane, run, RATIOS[run]
        self._contours: dict[tuple[int, Ray, float], tuple[list[Patch], Iterator[Patch]]] = {}

    @cached_property
    def _multipliers(self) -> Wronskians:
        return Wronskians(self.equation, self.run)

    def multiplier(self, k: int, j: int) -> acb:
        return self._multipliers.between(k, j)

    def borel_sum(self, k: int, z: Point, ray: Ray) -> acb:
        """With the shift that makes B_k regular, v = x^shift w_k = exp(lambda x) T / x."""
        far = (2 + self.run / 4) * self.equation.rounding_growth
        if not abs(z.value) < far:
            return z.value * self._laplace(k, z.value, ray, 1)[0]
        # The integral converges only beyond the equation's singular points. From there, v is continued along the ray.
        equation, end = self.equation, complex(z.value)
        if any(abs(end - place) < NEAREST * abs(end) for place in equation.singular_points):
            raise RefusalError("z is a singular point of the equation, or within 1e-9 of one")
        start, places = end * far / abs(end), [0, *equation.leading_zeros]
        longest = LONGEST_DECAY / max(max(abs(complex(other)) for other in equation.exponents), 1e-300)
        clear = [abs(end - place) for place in places if abs(end - place) >= NEAREST * abs(end)]
        last_ratio = LEAST_RATIO  # of a last step from `end`, which is a double, to z
        if len(clear) < len(places):
            # z is a zero of the forcing term. Every solution is regular there, so a Taylor series reaches it.
            last_ratio = self.ratio
            end *= 1 + min(longest, self.ratio * min(clear) / 2) / abs(end)
        obstacles = []
        for place in equation.leading_zeros:
            room = min(abs(place - other) for other in (start, end, *places) if other != place)
            obstacles.append(Obstacle(place - start, room / 3, (place / end).imag >= -1e-15))
        route = [start + point for point in waypoints(-end / abs(end), 0, far - abs(end), obstacles)]
        operator = equation.operator(-equation.powers[k] - 1)
        values = self._laplace(k, acb(start), ray, operator.order)
        values = walk(operator, acb(0), [*route[:-1], end], values, places, self.ratio, longest)
        if not (rest := (z.value - end).mid()).is_zero():
            values = operator.advanced(acb(end), rest, values, last_ratio)[1]
        return values[0] * z.value * (equation.exponents[k] * (start - z.value)).exp()

    def _laplace(self, k: int, z: acb, ray: Ray, count: int) -> list[acb]:
        """v and its derivatives, over exp(lambda z)."""
        size = 1.5 ** math.ceil(math.log(float(abs(z)), 1.5))
        key = k, ray, size
        patches, more = self._contours.pop(key, ([], self._patches(k, ray, LONGEST_DECAY / size)))
        totals, exponent = [acb(0)] * count, self.equation.exponents[k]
        for index in range(1 << 30):
            if index == len(patches):
                patches.append(next(more))
            patch = patches[index]
            while len(patch.integrals) < count:
                factor = acb_poly([exponent - patch.start, -patch.step]) ** len(patch.integrals)
                patch.integrals.append(_integrated(patch.polynomial * factor, size * abs(complex(patch.step))))
            spend(count * patch.integrals[0].length() // 4, "the Laplace integral")
            decay = z * (patch.start + patch.step)
            scale, rate = (-decay).exp() * patch.step, (z * patch.step).mid()
            parts = [integral(rate).mid() * scale for integral in patch.integrals[:count]]
            totals = [total + part for total, part in zip(totals, parts, strict=True)]
            negligible = abs(totals[-1].mid()) * arb(2) ** (24 - ctx.prec)
            if decay.real > (ctx.prec - 24) * LN2 and not abs(parts[-1].mid()) > negligible:
                break
        self._contours[key] = patches, more  # not after an interrupt, which ends the generator
        return totals

    def _patches(self, k: int, ray: Ray, longest: float) -> Iterator[Patch]:
        heading, origin = cmath.rect(1, ray.angle), -self.equation.exponents[k]
        dual = self.equation.operator(-self.equation.powers[k] - 1).dual()
        route = waypoints(
            heading, min(longest, self.ratio * self.plane.clearance[k]), math.inf, self.plane.obstacles(k, ray.left)
        )
        here = acb(route[0])
        polynomial = borel_series(partial(self.equation.coefficients, k), here, acb(1), self.ratio, dual.order + 1)
        values = derivatives_at(polynomial, acb(1), here, dual.order)
        yield Patch(acb(0), here, polynomial, [])
        for point in steps(route, heading, self.plane.offsets[k], self.ratio, longest):
            step = point - here
            ratio = abs(complex(step)) / min(abs(complex(here) - place) for place in self.plane.offsets[k])
            polynomial, values = dual.advanced(origin + here, step, values, ratio)
            yield Patch(here, step, polynomial, [])
            here = acb(point)


def _integrated(polynomial: acb_poly, largest: float) -> acb_poly:
    """The integral of exp(c (1 - u)) p(u) over [0, 1], as a series in c, for |c| up to `largest`.

    Its coefficient of c^k is the sum of p_n n! / (n + k + 1)!. Every z on the ray then costs one evaluation.
    """
    count, length = 8, max(polynomial.length(), 1)
    while count < 2 * largest or count * math.log(largest + 1e-300) - math.lgamma(count + 1) > -ctx.prec * LN2:
        count += 8
    spend(4 * (count + length), "the Laplace integral")
    factorials = list(accumulate(range(1, count + length + 1), mul, initial=arb(1)))
    backwards = acb_poly(list(map(mul, polynomial.coeffs(), factorials))[::-1])
    product = backwards * acb_poly([1 / factorial for factorial in factorials[1:]])
    return acb_poly([product[length - 1 + k].mid() for k in range(count)])
