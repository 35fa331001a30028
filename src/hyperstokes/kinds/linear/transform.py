"""An equation's Borel sums, as Laplace integrals of the Taylor series of its Borel transforms.

u = T(z) / z is the integral of exp(-z xi) B(xi), where B is the sum of T_r xi^r / r!. B satisfies the dual of u's
equation, by which it is continued along the ray. The integral converges only beyond the equation's singular points; a
sum nearer to 0 is continued inwards from there, by u's own equation.
"""

from __future__ import annotations

import cmath
import logging
import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import chain, count
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.linear.equation import Equation
from hyperstokes.kinds.linear.multipliers import Wronskians
from hyperstokes.numerics.balls import LN2, whole_bits
from hyperstokes.numerics.operators import LaplaceIntegral, Operator, borel_series
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.taylor import Patch, jets_of
from hyperstokes.numerics.work import affordable
from hyperstokes.resurgence.definition import Method
from hyperstokes.resurgence.plane import Obstacle, Ray, steps, waypoints

RATIOS = (0.4, 0.36)  # a step over the distance to the nearest singularity, in each run
STARTS = (2.0, 2.25)  # the least |z| of a Laplace integral over that of the farthest singular point, in each run
STEP_BITS = 1 / 8  # the share of the precision by which an exponential may change over one step
SPARE_BITS = 24  # the first run's guard bits, which the tail of the integral need not reach
SIZE_STEP = 1.5  # moduli of z within this factor share their patches
NEAREST = 1e-9  # that z may be to a singular point, over |z|; routes are laid out in floats
ON_THE_RAY = 1e-15  # a singular point within this angle of z is passed on the side that the slack gives
INWARD_COST = 40  # operations for each coefficient of the recurrence while an exponent changes by 1, in both runs

log = logging.getLogger(__name__)


class Stretch(NamedTuple):
    """The part of a Laplace integral over one patch of B."""

    patch: Patch
    integrals: list[LaplaceIntegral]  # for each Taylor coefficient of u, once it is asked for


class Transforms(Method):
    def __init__(self, equation: Equation, run: int) -> None:
        self.equation, self.plane, self.run, self.ratio = equation, equation.plane, run, RATIOS[run]
        self._contours: dict[tuple[int, Ray, float], tuple[list[Stretch], Iterator[Patch]]] = {}
        self._sharper = lru_cache(maxsize=8)(self._at_precision)

    def _at_precision(self, bits: int) -> Transforms:
        equation = self.equation.sharper(bits)
        assert isinstance(equation, Equation)
        return Transforms(equation, self.run)

    @cached_property
    def _multipliers(self) -> Wronskians:
        return Wronskians(self.equation, self.run)

    def multiplier(self, k: int, j: int) -> acb:
        return self._multipliers.between(k, j)

    def borel_sum(self, k: int, z: Point, slack: arb) -> acb:
        ray = self.plane.ray(k, z.log.imag, slack)
        end, far = complex(z.value), STARTS[self.run] * self.equation.rounding_growth
        if abs(end) >= far * (1 - NEAREST):
            log.debug("series %d at %s: the Laplace integral", k, end)
            return z.value * self._laplace(k, z.value, ray, 1)[0]
        if any(abs(end - place) < NEAREST * abs(end) for place in self.equation.singular_points):
            raise RefusalError("z is a singular point of the equation, or within 1e-9 of one")
        bits = ctx.prec + whole_bits(self._lost_inwards(k, end, far))
        log.debug("series %d at %s: Taylor steps inwards from |z| = %g, at %d bits", k, end, far, bits)
        with ctx.workprec(bits):
            inner = self._sharper(bits)
            route, operator = inner._inward_route(k, end, far, slack), inner._operator(k)
            (jet,) = operator.carried(route, [inner._laplace(k, acb(route[0]), ray, operator.order)], z.value)
        return z.value * jet[0]

    def _operator(self, k: int) -> Operator:
        """That of u."""
        return self.equation.operator(-self.equation.powers[k] - 1).behind(self.equation.exponents[k])

    def _lost_inwards(self, k: int, end: complex, far: float) -> float:
        """The bits by which another solution outgrows this one, or cancels in a step. It refuses a way too long."""
        changes = [offset * end * (far / abs(end) - 1) for offset in self.plane.offsets[k]]
        lost = max(change.real for change in changes) / LN2 + STEP_BITS * ctx.prec
        if not affordable(INWARD_COST * self.equation.depth * max(map(abs, changes)), ctx.prec + lost):
            radius, widest = self.equation.rounding_growth, max(map(abs, self.plane.offsets[k]))
            place = "a singular point" if self.equation.growth == radius else "a zero of its forcing term"
            raise AccuracyError(
                f"this would take too long: the equation has {place} at |z| = {radius:.3g}, so the sum must be "
                f"followed inwards from beyond it, against exponents that differ by {widest:.3g}. Take |z| over "
                f"{max(STARTS) * radius:.3g}, or shift the variable to bring that point near 0"
            )
        return lost

    def _inward_route(self, k: int, end: complex, far: float, slack: arb) -> list[complex]:
        """Along the ray of z, and round the singular points on it."""
        places, heading = [0j, *self.equation.leading_zeros], end / abs(end)
        widest = max(map(abs, self.plane.offsets[k]))
        longest = STEP_BITS * ctx.prec * LN2 / widest if widest else math.inf
        # If z is a zero of the forcing term, every solution is regular there, so one step from nearby reaches it.
        clear = [abs(end - place) for place in places if abs(end - place) >= NEAREST * abs(end)]
        near = end + heading * min(longest, self.ratio * min(clear) / 2) if len(clear) < len(places) else end
        obstacles, edge = [], ON_THE_RAY if slack < 0 else -ON_THE_RAY
        for place in set(self.equation.leading_zeros):
            room = min(abs(place - other) for other in (heading * far, near, *places) if other != place)
            obstacles.append(Obstacle(place, room / 3, (place / heading).imag < edge * abs(place)))
        corners = waypoints(heading, abs(near), far, obstacles)[:0:-1]
        return [corners[0], *steps([*corners, near], None, places, self.ratio, longest)]

    def _laplace(self, k: int, z: acb, ray: Ray, length: int) -> acb_poly:
        """So many Taylor coefficients of u."""
        size = SIZE_STEP ** math.ceil(math.log(float(abs(z)), SIZE_STEP))
        stretches, more = self._contours.pop((k, ray, size), ([], self._patches(k, ray, size)))
        total, bits = acb_poly([]), ctx.prec - SPARE_BITS
        for index in count():
            if index == len(stretches):
                stretches.append(Stretch(next(more), []))
            (start, end, (series,), (jet,)), integrals = stretches[index]
            for m in range(len(integrals), length):
                factor = acb_poly([-start, -1]) ** m * (1 / arb.fac_ui(m))
                integrals.append(LaplaceIntegral(series * factor if m else series, acb(end) - start, size))
            total += acb_poly([integral(z) for integral in integrals[:length]]) * (-z * start).exp()
            if (z * end).real > bits * LN2:
                tail = jet[0] * acb(end) ** (length - 1) * (-z * end).exp() / z
                if not abs(tail.mid()) > abs(total[length - 1].mid()) * arb(2) ** -bits:
                    break
        self._contours[k, ray, size] = stretches, more  # not after an interrupt, which ends the generator
        return total

    def _patches(self, k: int, ray: Ray, size: float) -> Iterator[Patch]:
        """After the first, a step is a share of the way from 0, so exp(-z xi) has fallen by more than it cancels."""
        heading, dual = cmath.rect(1, ray.angle), self._operator(k).dual()
        radius = min(STEP_BITS * ctx.prec * LN2 / size, self.ratio * self.plane.clearance[k])
        route = waypoints(heading, radius, math.inf, self.plane.obstacles(k, ray.left))
        recurrence = self.equation.owners[k].recurrence(self.equation.powers[k])
        series = borel_series(recurrence, [acb(1)], acb(1), radius, dual.order, -math.log2(self.ratio))
        jets = jets_of([series], acb(route[0]), dual.order)
        yield Patch(0j, route[0], [series], jets)
        corners = chain(route[:1], steps(route, heading, self.plane.offsets[k], self.ratio, math.inf))
        yield from dual.patches(corners, jets)
