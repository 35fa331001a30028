"""A sector's Borel sum at any z: the Laplace integral where that is cheap, and Taylor steps from there otherwise."""

from __future__ import annotations

import cmath
import math
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.nonlinear.detours import Detour, Piece, assembled
from hyperstokes.kinds.nonlinear.hierarchy import Index, below
from hyperstokes.kinds.nonlinear.laurent import Laurent
from hyperstokes.kinds.nonlinear.multipliers import Multipliers
from hyperstokes.kinds.nonlinear.stepping import Leg, exponential_series
from hyperstokes.numerics.balls import LN2
from hyperstokes.numerics.leja import MOST_ROOTS
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.plane import Wedge

CHEAP_TERMS = 4  # for each bit; past it, Taylor steps from further out are quicker
EFFORTS = (3, 16)  # the most terms for each bit where the steps start; the second if the first is not enough
STEPPING_COST = 1600  # of following one sector while an exponent changes by 1, for each bit, in the units of `_cost`
FURTHER = 1.25  # each try at a starting point is so much further out
MOST_TRIES = 40
FARTHEST_PAST = 1.0  # the angle past a Stokes line up to which a Laplace integral is tried


class InwardRay(NamedTuple):
    """An arg z, as a key, and the wedge of each sector from the first to the wanted one."""

    angle: float
    wedges: tuple[tuple[Index, Wedge], ...]


class Origin(NamedTuple):
    """Where the Taylor steps start."""

    modulus: float
    bits: int  # enough for the growth of errors on the way in
    pieces: list[list[Piece]]  # for each sector of the ray


class Sums:
    """One run. Its results are at the precision at which they are asked for."""

    def __init__(self, multipliers: Multipliers, run: int) -> None:
        self.multipliers, self.family, self.laplace, self.run = (
            multipliers,
            multipliers.family,
            multipliers.laplace,
            run,
        )
        self._inward, self._around = lru_cache(maxsize=8)(self._inward_leg), lru_cache(maxsize=8)(self._arc)

    def value(self, index: Index, z: Point, start: arb, slack: arb) -> acb:
        """T as summed at arg z = start, and continued from there along the arc to z."""
        family, modulus = self.family, abs(complex(z.value))
        wedge, laplace = family.borel_plane(index).wedge(start, slack), self.laplace(index)
        past = wedge.distance(z.arg)
        converges = past < FARTHEST_PAST and modulus * math.cos(past) > family.least_modulus
        if converges and laplace.terms(modulus, z.arg, wedge, ctx.prec * LN2, CHEAP_TERMS * ctx.prec):
            return laplace.derivatives(z.value, z.arg, wedge, 1)[0]
        present = [lower for lower in below(index) if not family.sectors.is_absent(lower)]
        ray = InwardRay(
            float(start), tuple((lower, family.borel_plane(lower).wedge(start, slack)) for lower in present)
        )
        if z.arg == ray.angle:
            leg = self._inward(ray, float(z.log.real), ctx.prec)
        else:
            lost = 2 * modulus * family.borel_plane(index).farthest / LN2  # as errors grow along the arc
            leg = self._around(ray, float(z.log.real), ctx.prec + 16 * math.ceil(lost / 16), z.arg > ray.angle)
        value = leg.state_at(z.log)[index][0]
        return value * z.value ** family.sectors.series(index, 1).low / family.sectors.amplitude(index)

    def _arc(self, ray: InwardRay, log_modulus: float, bits: int, upwards: bool) -> Leg:
        inward, corner = self._inward(ray, log_modulus, bits), acb(log_modulus, ray.angle)
        with ctx.workprec(bits):
            return Leg(inward.sectors, corner, 1j if upwards else -1j, inward.state_at(corner))

    def _inward_leg(self, ray: InwardRay, log_modulus: float, bits: int) -> Leg:
        origin = self._origin(ray, math.exp(log_modulus), bits)
        with ctx.workprec(origin.bits):
            sectors, state = self.family.sharp_sectors(2 * origin.bits), {}
            z, count = Point.from_log(acb(math.log(origin.modulus), ray.angle)), sectors.form.order + 1
            for (index, _), pieces in zip(ray.wedges, origin.pieces, strict=True):
                low = sectors.series(index, 1).low
                factor = exponential_series(acb(-low), count).scaled(sectors.amplitude(index) / z.value**low)
                state[index] = (Laurent(0, assembled(self.multipliers, pieces, z, count)) * factor).between(0, count)
            return Leg(sectors, z.log, -1, state)

    def _origin(self, ray: InwardRay, modulus: float, bits: int) -> Origin:
        """The point out along the ray from which the sum is cheapest."""
        plane = self.family.borel_plane(ray.wedges[-1][0])
        steps = (step for cut in plane.cuts for step in cut.steps)
        growth = max(0, *((-complex(step.singulant) * cmath.rect(1, ray.angle)).real for step in steps))
        nearest = max(modulus, self.family.least_modulus) * (1.02 + 0.02 * self.run)
        for terms_a_bit, is_nearer in product(EFFORTS, (True, False)):
            best, least = None, math.inf
            for start in (nearest * FURTHER**k for k in range(MOST_TRIES)):
                needed = bits + 16 * math.ceil(growth * (start - modulus) / LN2 / 16)
                walk = len(ray.wedges) * plane.farthest * (start - modulus) * STEPPING_COST * needed
                if needed > 4 * bits + 512 or walk > least:
                    break
                pieces = self._pieces(ray, start, needed, min(terms_a_bit * needed, MOST_ROOTS), is_nearer)
                if pieces and (cost := walk + sum(map(_cost, pieces))) < least:
                    best, least = Origin(start, needed, pieces), cost
            if best:
                return best
        width = min(wedge.high - wedge.low for _, wedge in ray.wedges)
        raise AccuracyError(
            f"this sum would take over {MOST_ROOTS} terms, the limit: z lies between Stokes lines that are {width:.3g} "
            "radians apart. Ask for fewer digits, or take a larger |z|"
        )

    def _pieces(
        self, ray: InwardRay, modulus: float, bits: int, most: int, is_nearer: bool
    ) -> list[list[Piece]] | None:
        """A detour crosses the nearer line, on which the sectors decay fastest, or else the other."""
        found = []
        for index, wedge in ray.wedges:
            sign = 1 if (wedge.high - ray.angle <= ray.angle - wedge.low) == is_nearer else -1
            if not (pieces := Detour(self.multipliers, modulus, ray.angle, most, sign).pieces(index, wedge, bits)):
                return None
            found.append(pieces)
        return found


def _cost(pieces: list[Piece]) -> float:
    """An integral has about a node for each bit, and at each a product for each term."""
    return sum(piece.terms * piece.bits**2 for piece in pieces)
