"""The multiplier of any singularity, also one behind others, from the jump (2.7) across its Stokes line.

The difference between a sector's two sums is that of K exp(lambda z) z^mu T(z) over the sectors on the cut. At a large
|z| a few of them count. All are summed, at as many z near the line as there are sectors, and the K are solved for.

If another line is so close that no sum converges between the two, the jump is taken across both. The singulant of the
wanted sector lies on the edge of that fan, so it is no sum of others in it, and its coefficient is still K.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from flint import acb, acb_mat, arb, ctx

from hyperstokes.kinds.nonlinear.cuts import SAME, Cut
from hyperstokes.kinds.nonlinear.hierarchy import Index
from hyperstokes.kinds.nonlinear.laplace import LEAST_BITS, Laplace
from hyperstokes.numerics.balls import LN2, whole_bits
from hyperstokes.numerics.surface import TURN, Point
from hyperstokes.resurgence.plane import Wedge, stokes_line

if TYPE_CHECKING:
    from hyperstokes.kinds.nonlinear.transseries import Transseries

MARGINS = [0.95 * 0.75**k for k in range(14)]  # how far past the target the sectors are kept, over its distance
MOST_SECTORS = 40  # each adds a row and a column of sums
BITS_A_SECTOR = 4  # lost in solving for the multipliers
WIDEST_FAN = 0.8  # in radians; a wider wedge is as easy to sum in as to cross


class Summand(NamedTuple):
    sector: Index
    wedge: Wedge
    bits: int


class Layout(NamedTuple):
    cost: float
    points: list[complex]  # the z, turned so that the Stokes line is the real axis
    summands: list[Summand]  # the source below the line and above it, and then the sectors on the cut


def from_jump(family: Transseries, laplace: Callable[[Index], Laplace], source: Index, target: Index) -> acb | None:
    """None if it would take too many terms."""
    layout = min(_layouts(family, laplace, source, target), key=lambda layout: layout.cost, default=None)
    if layout is None:
        return None

    def borel_sum(summand: Summand, z: Point) -> acb:
        with ctx.workprec(summand.bits):
            return laplace(summand.sector).derivatives(z.value, z.arg, summand.wedge, 1)[0].mid()

    lower, upper, *others = layout.summands
    with ctx.workprec(max(summand.bits for summand in layout.summands)):
        sectors, rows, jumps = family.sharp_sectors(ctx.prec), [], []
        line = stokes_line(sectors.singulant(source, target))
        for point in layout.points:
            z = Point.from_log(acb(point).log() + acb(0, line))
            jumps.append([borel_sum(lower, z) - borel_sum(upper, z)])
            rows.append([sectors.exponential(source, other.sector, z) * borel_sum(other, z) for other in others])
        multipliers = acb_mat(rows).solve(acb_mat(jumps), nonstop=True, algorithm="approx")
    return multipliers[[other.sector for other in others].index(target), 0]


def _layouts(
    family: Transseries, laplace: Callable[[Index], Laplace], source: Index, target: Index
) -> Iterator[Layout]:
    """A larger |z| leaves fewer sectors, but takes more digits."""
    sectors, plane, singulant = family.sectors, family.borel_plane(source), family.singulant(source, target)
    cut, distance = plane.cut_along(singulant), abs(complex(singulant))
    assert cut is not None
    for last, margin in product(_last_lines(family, source, target, cut), MARGINS):
        switched = _switched_on(family, source, cut, last, distance * (1 + margin))
        if len(switched) > MOST_SECTORS or any(map(sectors.has_logarithm, switched)):
            continue
        present = {index: far for index, far in switched.items() if not sectors.is_absent(index)}
        bits = ctx.prec + BITS_A_SECTOR * len(present)
        modulus = max(bits * LN2 / (margin * distance), 2 * family.least_modulus)
        # From one z to the next, no exponential turns by more than two radians.
        points = [complex(modulus, (2 * k + 1 - len(present)) / max(present.values())) for k in range(len(present))]
        turns = [float(cut.line) + math.atan2(point.imag, modulus) for point in (points[0], points[-1])]
        is_downwards = last < cut.line
        lower, upper = (last if is_downwards else cut.line, arb(0)), (cut.line if is_downwards else last, plane.above)
        beyond = lower if is_downwards else upper
        summands, cost = [], 0.0
        for index, far, side in [(source, 0, lower), (source, 0, upper), *((*n, beyond) for n in present.items())]:
            power = float((sectors.power(index) - sectors.power(target)).real)
            larger = (distance - far) * modulus + power * math.log(modulus)
            needed = whole_bits(max(bits + larger / LN2, LEAST_BITS))
            wedge = family.borel_plane(index).wedge(*side)
            counts = [laplace(index).terms(modulus, turn, wedge, needed * LN2) for turn in turns]
            if not all(counts):
                break
            summands.append(Summand(index, wedge, needed))
            cost += max(filter(None, counts)) ** 2 * needed
        else:
            yield Layout(cost, points, summands)


def _last_lines(family: Transseries, source: Index, target: Index, cut: Cut) -> Iterator[arb]:
    """Where the jump may end. Downwards it is the inverse, which has the same K only if no other way leads there."""
    yield cut.line
    is_direct = all(step.length >= abs(complex(family.singulant(source, target))) for step in cut.steps)
    for other in family.borel_plane(source).cuts:
        offset = math.remainder(float(other.line - cut.line), TURN)
        if other is not cut and abs(offset) < WIDEST_FAN and (offset > 0 or is_direct):
            with ctx.workprec(family.precision):
                last = other.line + 2 * round((float(cut.line - other.line) + offset) / TURN) * arb.pi()
            yield last


def _switched_on(family: Transseries, source: Index, cut: Cut, last: arb, limit: float) -> dict[Index, float]:
    """The sectors that the lines from this cut's to the last switch on, and how fast each decays on the first."""
    if last is cut.line:
        return family.borel_plane(source).sectors_on(cut, limit)
    middle, half = float(last + cut.line) / 2, abs(float(last - cut.line)) / 2
    found: dict[Index, float] = {}
    waiting = [(source, 0.0)]
    while waiting and len(found) <= MOST_SECTORS:
        index, far = waiting.pop()
        for other in family.borel_plane(index).cuts:
            is_crossed = abs(math.remainder(float(other.line) - middle, TURN)) <= half + SAME
            for step in other.steps if is_crossed else []:
                further = far + step.length * math.cos(float(other.line - cut.line))
                if further <= limit and (onward := step.taken_from(index)) not in found:
                    found[onward] = further
                    waiting.append((onward, further))
    return found
