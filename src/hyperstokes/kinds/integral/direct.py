"""Quadrature along the path itself, for so small a |z| that exp(-z f) hardly varies between its corners.

It uses no path of ascent, so it checks a deformation: the weights depend on arg z alone, and at such a z no
contribution is exponentially smaller than another. It also gives the value where the contributions would cancel.
"""

import cmath
import math

import numpy as np
from flint import acb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.integral.deformation import Deformation, over_all_sheets
from hyperstokes.kinds.integral.descents import Bearing, Descents
from hyperstokes.kinds.integral.landscape import Mark
from hyperstokes.kinds.integral.layout import Strand
from hyperstokes.kinds.integral.local_series import tail
from hyperstokes.kinds.integral.quadrature import Descent, Pieces
from hyperstokes.kinds.integral.tracing import Trace
from hyperstokes.numerics.balls import total

GUARD_BITS = 64  # for what cancels in f, and for rounding
CHECKED_BITS = 34  # a hundred times finer than the agreement
AGREEMENT = 1e-8  # of the largest part
SMALL = 0.83  # |z| times the range of f; no simple fraction, at which a loop could sum to infinity
HIDDEN = 35  # what lies beyond an unfinished path of ascent is made this many times e smaller


def check_weights(deformation: Deformation, descents: Descents, bearing: Bearing) -> None:
    landscape, weights, base = deformation.landscape, deformation.weights(), deformation.base
    lifts = [*weights.once, *(lift for _, loop in weights.repeated for lift in loop)]
    with ctx.workprec(landscape.precision):
        rises = [abs(complex(landscape.height_of(lift) - base)) for lift in lifts if weights.depth == math.inf]
    z = acb(cmath.rect(max(SMALL / max([deformation.spread, *rises]), HIDDEN / weights.depth), deformation.angle))
    with ctx.workprec(CHECKED_BITS + GUARD_BITS):
        parts = _parts(deformation, z, CHECKED_BITS)
        groups = [(acb(1), weights.once)]
        groups += [(over_all_sheets(landscape, turns, z), loop) for turns, loop in weights.repeated]
        sums = {mark: descents.integrals(mark, z, bearing, CHECKED_BITS) for mark in {lift.mark for lift in lifts}}
        for factor, group in groups:
            for lift, weight in group.items():
                exponential = (z * (base - landscape.height_of(lift))).exp()
                parts.append(-weight * factor * exponential * sums[lift.mark][lift.part])
        if abs(total(parts)) > AGREEMENT * max(abs(part).upper() for part in parts):
            raise AccuracyError(
                f"the steepest descent paths at arg z = {deformation.angle:.6g} do not add up to the path, so its "
                "contributions cannot be decided; move z or the path's corners a little"
            )


def along_path(deformation: Deformation, z: acb, bits: int) -> acb:
    """The integral, to so many bits of the integral of its modulus."""
    with ctx.workprec(bits + GUARD_BITS):
        return total(_parts(deformation, z, bits)) * (-z * deformation.base).exp()


def _parts(deformation: Deformation, z: acb, bits: int) -> list[acb]:
    """The path between its first and last corners, and what is left at each end. f is measured from the base."""
    landscape, strand = deformation.landscape, deformation.strand
    exact, parts = {}, []
    for end in deformation.layout.ends:
        if end.lift and not landscape.marks[end.lift.mark].is_singular:
            exact[end.side] = landscape.marks[end.lift.mark].x
        elif end.lift:
            inner = slice(1, None) if end.side == 0 else slice(-1)
            strand, mark = Strand(strand.corners[inner], strand.angles[inner]), landscape.marks[end.lift.mark]
            x, angles = acb(strand.corners[end.side]), strand.angles[end.side]
            rest = tail(landscape, mark, x - mark.x, angles, z, bits)
            parts.append(-end.sign * rest * (z * (deformation.base - landscape.height(x, angles))).exp())
    parts.append(_along(deformation, strand, exact, z, bits))
    for sign, loop, turns in deformation.repeated:
        parts.append(sign * _along(deformation, loop, {}, z, bits) * over_all_sheets(landscape, turns, z))
    for end in deformation.layout.ends:
        if end.singular and not any(part.sign == -end.sign for part in deformation.repeated):
            start = landscape.start_at(strand.corners[end.side], strand.angles[end.side])
            if end.singular.order == 1:
                rest = tail(landscape, end.singular, end.singular.exact_local(start.x), start.angles, z, bits)
            else:
                trace = Trace(landscape, start, deformation.heading, start.way(-deformation.angle))
                rest = Descent(trace).integral(z, bits)
            parts.append(-end.sign * rest * (z * (deformation.base - start.height)).exp())
    return parts


def _along(deformation: Deformation, strand: Strand, exact: dict[int, acb], z: acb, bits: int) -> acb:
    """`exact` has the ends, 0 or -1, that their corners only approximate."""
    landscape, corners, base = deformation.landscape, strand.corners, deformation.base
    start, stop = (exact.get(side, acb(corners[side])) for side in (0, -1))
    line = Pieces(landscape, Mark("endpoint", start, corners[0], strand.angles[0], base, 0, 1, acb(1)), stop)
    line.measure(*strand, [complex(height - base) for height in strand.heights(landscape)])
    return line.integral(z, float(np.max(line.sizes(complex(z)))), bits, len(corners) - 1)
