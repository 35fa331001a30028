"""A sector's median sum on a Stokes line. The first sector's is the solution whose parameter sigma is half the jump.

It is (1 + N)^(1/2) times the sums above the line, a series over infinitely many sectors that need not converge at a
small |z|. So it is formed far out on the line, where a few of them count, and followed inwards by Taylor steps. What is
left out there grows on the way like the fastest mode of the equation, and must start so much smaller.

If the median repels its neighbours inwards, as I'/I of Bessel's does those with a part of K, then two runs that are
both too rough end on the same wrong solution. So they must agree all the way, and not only at the end.
"""

from __future__ import annotations

import cmath
import logging
import math
from functools import cache, lru_cache
from itertools import count, filterfalse, product
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.nonlinear.detours import ROOM_BITS, Detour, Piece, assembled, exponential_jet
from hyperstokes.kinds.nonlinear.hierarchy import Index
from hyperstokes.kinds.nonlinear.laplace import LEAST_BITS
from hyperstokes.kinds.nonlinear.laurent import Laurent
from hyperstokes.kinds.nonlinear.multipliers import Multipliers
from hyperstokes.kinds.nonlinear.stepping import Leg
from hyperstokes.kinds.nonlinear.sums import (
    ARC_MARGIN,
    FURTHER,
    STARTING_TERMS,
    STEPPING_OPERATIONS,
    InwardRay,
    Sums,
    with_first_term,
)
from hyperstokes.numerics.balls import LN2, log_size, whole_bits
from hyperstokes.numerics.binomial import HALF, row_of_power
from hyperstokes.numerics.leja import MOST_ROOTS
from hyperstokes.numerics.surface import TURN, Point
from hyperstokes.numerics.work import affordable
from hyperstokes.resurgence.definition import Sides
from hyperstokes.resurgence.plane import turns_above

STEPS_PAST = 2.5  # sectors are kept so many shortest steps past the fastest mode; one more saves bits, but costs a sum
MOST_STEPS = 12  # in all; the far multipliers would take minutes
ROUGHER_BITS = 24  # of the run that checks the way
SMALL_ERROR = 1e-3  # up to it, errors grow in proportion to their size, so that two runs measure them
TOO_LONG = (
    "this would take too long: the median starts from the sums of several sectors far out on the Stokes line, and "
    f"within reach of this z they need over {MOST_ROOTS} terms. Ask for fewer digits, or take a larger |z|"
)

log = logging.getLogger(__name__)


class Strayed(Exception):
    """Two runs part on the way inwards."""


class Line(NamedTuple):
    """A Stokes line, by a sector that has it and the place of its cut among that sector's."""

    sector: Index
    cut: int
    turns: int  # above the principal one


class Medians(Sums):
    """One run. It differs from the sums on one side only in what the Taylor steps start from."""

    def __init__(self, multipliers: Multipliers, run: int, rougher: Medians | None) -> None:
        super().__init__(multipliers, run)
        self.rougher = rougher
        self._from_afar = lru_cache(maxsize=8)(self._leg_from)

    def line_at(self, index: Index, start: arb, sides: Sides) -> Line | None:
        """The Stokes line that arg z = start is on, if there is one."""
        with ctx.workprec(self.family.precision):
            lines = [
                Line(index, place, turns)
                for place, cut in enumerate(self.family.borel_plane(index).cuts)
                if (turns := turns_above(cut.line, start, sides.below)) != turns_above(cut.line, start, sides.above)
            ]
        if len(lines) > 1:
            raise RefusalError(
                "several Stokes lines lie within the rounding of this z without being one line, so it has no one "
                'median; if they should coincide, give the parameters exactly, as text such as "1/3"'
            )
        return next(iter(lines), None)

    def median(self, index: Index, z: Point, start: arb, line: Line, above: arb) -> acb:
        """On the line, and continued from there along the arc to z."""
        if z.arg == float(start) and self._is_far(line, abs(complex(z.value)), z.arg, ctx.prec):
            return self._jet(index, line, z, 1, {})[0]
        try:
            return self.stepped(index, z, start, above)
        except Strayed:
            return acb("nan")  # which asks for more precision

    def _is_far(self, line: Line, modulus: float, angle: float, bits: int) -> bool:
        """Whether few sectors count at this z, and the line's own can be summed there."""
        cuts, z = self.family.borel_plane(line.sector).cuts, cmath.rect(modulus, angle)
        fastest = max(-(complex(step.singulant) * z).real for cut in cuts for step in cut.steps)
        return (
            bits * LN2 < fastest + STEPS_PAST * abs(z * cuts[line.cut].tip)
            and modulus > ARC_MARGIN * max(self.family.least_modulus, self.laplace(line.sector).growth)
            and bool(self._pieces_above(line.sector, line, modulus, angle, bits))
        )

    def _inward_leg(self, ray: InwardRay, log_modulus: float, bits: int) -> Leg:
        leg = self._leg(ray, log_modulus, bits)
        if self.rougher:
            rough, first = self.rougher._leg(ray, log_modulus, bits - ROUGHER_BITS), self.family.sectors.first
            for log_z in rough.corners_to(acb(log_modulus, ray.angle)):
                if log_z.real < leg.start.real and not _agree(rough.state_at(log_z)[first], leg.state_at(log_z)[first]):
                    raise Strayed
        return leg

    def _leg(self, ray: InwardRay, log_modulus: float, bits: int) -> Leg:
        """The line is the lower edge of the wedge. The leg starts at a power of FURTHER, so that nearby z share it."""
        index, wedge = ray.wedges[-1]
        plane, end = self.family.borel_plane(index), cmath.exp(complex(log_modulus, ray.angle))
        turns = [(wedge.low - float(cut.line)) / TURN for cut in plane.cuts]
        place = min(range(len(turns)), key=lambda place: abs(math.remainder(turns[place], 1)))
        line = Line(index, place, round(turns[place]))
        first = math.floor(log_modulus / math.log(FURTHER)) + 1
        for modulus in (FURTHER**power for power in count(first)):
            needed = whole_bits(bits + plane.bits_lost([cmath.rect(modulus, ray.angle), end]).anywhere)
            change = len(ray.wedges) * plane.farthest * (modulus - abs(end))
            if not affordable(STEPPING_OPERATIONS * change, needed):
                break
            if self._is_far(line, modulus, ray.angle, needed):
                return self._from_afar(ray, line, modulus, needed)
        raise AccuracyError(TOO_LONG)

    def _leg_from(self, ray: InwardRay, line: Line, modulus: float, bits: int) -> Leg:
        log.debug("the median is formed at |z| = %g, at %d bits", modulus, bits)
        with ctx.workprec(bits):
            sectors, z = self.family.sharp_sectors(2 * bits), Point.from_log(acb(math.log(modulus), ray.angle))
            state, known = {}, dict[Index, tuple[int, acb_poly]]()
            for index, _ in ray.wedges:
                jet = self._jet(index, line, z, sectors.form.order + 1, known)
                state[index] = with_first_term(sectors, index, z, jet)
            return Leg(sectors, z.log, -1, state)

    def _jet(
        self, index: Index, line: Line, z: Point, length: int, known: dict[Index, tuple[int, acb_poly]]
    ) -> acb_poly:
        """So many Taylor coefficients of the median T(z exp(tau)). `known` has sums above the line, with their bits."""
        sectors, total, principal = self.family.sharp_sectors(ctx.prec), acb_poly([]), z.turned(-line.turns)
        for other, weight in self._weights(index, line, principal).items():
            factor = exponential_jet(sectors, index, other, principal, length).scaled(acb(weight))
            if bits := _bits_for(factor[0]):
                if known.get(other, (0, None))[0] < bits:
                    known[other] = bits, self._above(other, line, z, length, bits)
                total += (factor * Laurent(0, known[other][1], length)).between(0, length)
        return total

    def _weights(self, index: Index, line: Line, z: Point) -> dict[Index, acb]:
        """The row of (1 + N)^(1/2), without the exponentials. The second run keeps one step more, as a check."""
        family, sectors = self.family, self.family.sectors
        shortest = family.borel_plane(line.sector).cuts[line.cut].steps[0]
        limit = ctx.prec * LN2 / abs(complex(z.value))
        if limit > MOST_STEPS * shortest.length:
            raise AccuracyError(
                "this would take too long: the exponents are so unlike in size that the median needs sectors with over "
                f"{MOST_STEPS} exponentials. Take a larger |z|, or side +1 or -1"
            )
        limit += self.run * shortest.length

        @cache
        def switched_on(source: Index) -> dict[Index, acb]:
            plane, left = family.borel_plane(source), limit - abs(complex(family.singulant(index, source)))
            cut, found = plane.cut_along(shortest.singulant), {}
            targets = plane.sectors_on(cut, left) if cut else {}
            for target in filter(sectors.has_logarithm, targets):
                raise RefusalError(
                    f"the median needs sector {family.label(target)}, which holds a logarithm because the exponents "
                    "are resonant; supported are sectors that are series in powers alone. Take a larger |z|, or side "
                    "+1 or -1"
                )
            for target in filterfalse(sectors.is_absent, targets):
                with ctx.workprec(max(_bits_for(sectors.exponential(index, target, z)), LEAST_BITS)):
                    found[target] = self.multipliers.between(source, target).mid()
            return found

        return row_of_power(switched_on, index, HALF)

    def _above(self, index: Index, line: Line, z: Point, length: int, bits: int) -> acb_poly:
        if not (pieces := self._pieces_above(index, line, abs(complex(z.value)), z.arg, bits)):
            raise AccuracyError(TOO_LONG)
        return assembled(self.multipliers, pieces, z, length)

    def _pieces_above(self, index: Index, line: Line, modulus: float, angle: float, bits: int) -> list[Piece] | None:
        plane = self.family.borel_plane(index)
        with ctx.workprec(self.family.precision):
            exact = self.family.borel_plane(line.sector).cuts[line.cut].line + 2 * line.turns * arb.pi()
        efforts, wedge = (min(STARTING_TERMS * bits, MOST_ROOTS), MOST_ROOTS), plane.wedge(exact, plane.above)
        detours = (Detour(self.multipliers, modulus, angle, most, sign) for most, sign in product(efforts, (1, -1)))
        return next(filter(None, (detour.pieces(index, wedge, bits) for detour in detours)), None)


def _agree(first: acb_poly, second: acb_poly) -> bool:
    difference, size = (sum(map(abs, jet.coeffs()), arb(0)) for jet in (first - second, second))
    return bool(difference <= SMALL_ERROR * size)


def _bits_for(factor: acb) -> int:
    """Of a number that is multiplied by this factor, in a sum near 1; 0 if it does not count."""
    needed = ctx.prec + min(0, ROOM_BITS + log_size(factor) / LN2)
    return whole_bits(max(needed, LEAST_BITS)) if needed > 0 else 0
