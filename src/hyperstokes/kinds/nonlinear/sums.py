"""A sector's Borel sum at any z: the Laplace integral where that is cheap, and Taylor steps from there otherwise.

The steps come inwards along the ray of z. Near a Stokes line the integral converges slowly, so they may start nearer to
the middle of the wedge and first go round to that ray, on a circle outside every singularity of the solution.
"""

from __future__ import annotations

import cmath
import logging
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.nonlinear.detours import Detour, Piece, assembled
from hyperstokes.kinds.nonlinear.hierarchy import Index, below
from hyperstokes.kinds.nonlinear.laurent import Laurent
from hyperstokes.kinds.nonlinear.multipliers import Multipliers
from hyperstokes.kinds.nonlinear.sectors import Sectors
from hyperstokes.kinds.nonlinear.stepping import Leg, exponential_series
from hyperstokes.numerics.balls import LN2, whole_bits
from hyperstokes.numerics.leja import MOST_ROOTS
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import affordable
from hyperstokes.resurgence.plane import Wedge

CHEAP_TERMS = 4  # for each bit, in the integral at z itself; past it, Taylor steps from further out are quicker
STARTING_TERMS = 3  # for each bit, in an integral from which steps start
FURTHER = 1.25  # each try at a starting point is so much further out
MOST_TRIES = 40
FIRST_TRIES = (1.02, 1.04)  # over the least modulus that can serve, so that the two runs start apart
ARC_MARGIN = 2  # an arc keeps this many times as far out as the solution's singularities seem to be
ARC_SAMPLES = 32  # at which the growth of errors along an arc is foreseen
SHARED_BITS = 128  # its precision rises in such steps, so that the z of a sweep share it
STEPPING_COST = 1600  # of following one sector while an exponent changes by 1, for each bit, in the units of `_cost`
STEPPING_OPERATIONS = 4000  # the same for the limit on work, in both runs
NARROW_WEDGE = 1.0  # in radians; a refusal names a narrower one as a cause

log = logging.getLogger(__name__)


class InwardRay(NamedTuple):
    """An arg z, as a key, and the wedge of each sector from the first to the wanted one."""

    angle: float
    wedges: tuple[tuple[Index, Wedge], ...]


class Start(NamedTuple):
    """A point from which the Taylor steps could start."""

    modulus: float
    integral_bits: int
    stepping_bits: int
    cost: float  # of the steps


class Origin(NamedTuple):
    """The one that is taken."""

    modulus: float
    angle: float
    bits: int  # of the steps, enough for the growth of their errors
    pieces: list[list[Piece]]  # for each sector of the ray


class Sums:
    """One run. Its results are at the precision at which they are asked for."""

    def __init__(self, multipliers: Multipliers, run: int) -> None:
        self.multipliers, self.family, self.laplace = multipliers, multipliers.family, multipliers.laplace
        self.run = run
        self._inward, self._around = lru_cache(maxsize=8)(self._inward_leg), lru_cache(maxsize=8)(self._arc)

    def value(self, index: Index, z: Point, start: arb, slack: arb) -> acb:
        """T as summed at arg z = start, and continued from there along the arc to z."""
        family, modulus = self.family, abs(complex(z.value))
        wedge, laplace = family.borel_plane(index).wedge(start, slack), self.laplace(index)
        converges = modulus * math.cos(wedge.distance(z.arg)) > family.least_modulus
        if converges and laplace.terms(modulus, z.arg, wedge, ctx.prec * LN2, CHEAP_TERMS * ctx.prec):
            log.debug("sector %s at |z| = %g: the Laplace integral", index, modulus)
            return laplace.derivatives(z.value, z.arg, wedge, 1)[0]
        return self.stepped(index, z, start, slack)

    def stepped(self, index: Index, z: Point, start: arb, slack: arb) -> acb:
        """The same by Taylor steps."""
        family, modulus = self.family, abs(complex(z.value))
        present = [lower for lower in below(index) if not family.sectors.is_absent(lower)]
        ray = InwardRay(
            float(start), tuple((lower, family.borel_plane(lower).wedge(start, slack)) for lower in present)
        )
        if z.arg == ray.angle:
            leg = self._inward(ray, float(z.log.real), ctx.prec)
        else:
            lost = family.borel_plane(index).bits_lost(_arc_points(modulus, ray.angle, z.arg)).anywhere
            bits = ctx.prec + SHARED_BITS * (1 + int(lost / SHARED_BITS))
            leg = self._around(ray, float(z.log.real), bits, z.arg > ray.angle)
        value = leg.state_at(z.log)[index][0]
        return value * z.value ** family.sectors.series(index, 1).low / family.sectors.amplitude(index)

    def _arc(self, ray: InwardRay, log_modulus: float, bits: int, upwards: bool) -> Leg:
        inward, corner = self._inward(ray, log_modulus, bits), acb(log_modulus, ray.angle)
        with ctx.workprec(bits):
            return Leg(inward.sectors, corner, 1j if upwards else -1j, inward.state_at(corner))

    def _inward_leg(self, ray: InwardRay, log_modulus: float, bits: int) -> Leg:
        origin = self._origin(ray, math.exp(log_modulus), bits)
        log.debug("Taylor steps from |z| = %g and arg z = %g at %d bits, after the integrals %s", *origin)
        with ctx.workprec(origin.bits):
            sectors, state = self.family.sharp_sectors(2 * origin.bits), {}
            z, count = Point.from_log(acb(math.log(origin.modulus), origin.angle)), sectors.form.order + 1
            for (index, _), pieces in zip(ray.wedges, origin.pieces, strict=True):
                state[index] = with_first_term(sectors, index, z, assembled(self.multipliers, pieces, z, count))
            corner = acb(z.log.real, ray.angle)
            if ray.angle != z.arg:
                state = dict(Leg(sectors, z.log, 1j if ray.angle > z.arg else -1j, state).state_at(corner))
            return Leg(sectors, corner, -1, state)

    def _origin(self, ray: InwardRay, modulus: float, bits: int) -> Origin:
        """The point from which the sum at this modulus is cheapest."""
        index, wedge = ray.wedges[-1]
        width, singular = wedge.high - wedge.low, max(self.family.least_modulus, self.laplace(index).growth)
        margin = min(math.pi, width) / 2
        least_moduli = {min(max(ray.angle, wedge.low + margin), wedge.high - margin): ARC_MARGIN * singular}
        least_moduli[ray.angle] = singular
        for is_nearer in (True, False):
            best, least = None, math.inf
            for angle, nearest in least_moduli.items():
                for start in self._starts(ray, modulus, bits, nearest, angle):
                    if start.cost > least:
                        break
                    pieces = self._pieces(ray, start.modulus, angle, start.integral_bits, is_nearer)
                    if pieces and (cost := start.cost + sum(map(_cost, pieces))) < least:
                        best, least = Origin(start.modulus, angle, start.stepping_bits, pieces), cost
            if best:
                return best
        causes = []
        if width < NARROW_WEDGE:
            causes.append(f"z lies between Stokes lines that are only {width:.3g} radians apart")
        if ARC_MARGIN * singular > modulus:
            causes.append(f"the series leads only beyond about |z| = {singular:.3g}, so the sum must start from there")
        cause = ", and ".join(causes) or f"its integral needs over {MOST_ROOTS} terms, the limit"
        raise AccuracyError(f"this sum would take too long: {cause}. Ask for fewer digits, or take a larger |z|")

    def _starts(self, ray: InwardRay, modulus: float, bits: int, nearest: float, angle: float) -> Iterator[Start]:
        """Outwards at this arg z, for as long as the steps are within the limit on work."""
        plane, end = self.family.borel_plane(ray.wedges[-1][0]), cmath.rect(modulus, ray.angle)
        for start in (max(modulus, nearest) * FIRST_TRIES[self.run] * FURTHER**k for k in range(MOST_TRIES)):
            lost = plane.bits_lost([*_arc_points(start, angle, ray.angle), end])
            first, most = whole_bits(bits + lost.at_the_start), whole_bits(bits + lost.anywhere)
            change = len(ray.wedges) * plane.farthest * (start * (1 + abs(angle - ray.angle)) - modulus)
            if not affordable(STEPPING_OPERATIONS * change, most):
                return
            yield Start(start, first, most, STEPPING_COST * change * most)

    def _pieces(
        self, ray: InwardRay, modulus: float, angle: float, bits: int, is_nearer: bool
    ) -> list[list[Piece]] | None:
        """A detour crosses the nearer line, on which the sectors decay fastest, or else the other."""
        found, most = [], min(STARTING_TERMS * bits, MOST_ROOTS)
        for index, wedge in ray.wedges:
            sign = 1 if (wedge.high - angle <= angle - wedge.low) == is_nearer else -1
            if not (pieces := Detour(self.multipliers, modulus, angle, most, sign).pieces(index, wedge, bits)):
                return None
            found.append(pieces)
        return found


def with_first_term(sectors: Sectors, index: Index, z: Point, jet: acb_poly) -> acb_poly:
    """The Taylor coefficients of f_n(z exp(tau)) that a `Leg` starts from, given those of T."""
    low, count = sectors.series(index, 1).low, sectors.form.order + 1
    factor = exponential_series(acb(-low), count).scaled(sectors.amplitude(index) / z.value**low)
    return (Laurent(0, jet) * factor).between(0, count)


def _arc_points(modulus: float, first: float, last: float) -> list[complex]:
    return [cmath.rect(modulus, first + (last - first) * k / ARC_SAMPLES) for k in range(ARC_SAMPLES + 1)]


def _cost(pieces: list[Piece]) -> float:
    """An integral has about a node for each bit, and at each a product for each term."""
    return sum(piece.terms * piece.bits**2 for piece in pieces)
