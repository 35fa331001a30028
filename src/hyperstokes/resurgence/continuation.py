"""Carrying a Borel sum round in arg z, by (2.7) at each Stokes line on the way."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import pi_i
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.family import Family

OFF_TIES = 0.3  # added before an angle is rounded down, so that an exact 0 is not on the edge of a step


class StokesLine(NamedTuple):
    """arg(lambda_jk z) = pi + 2 pi sheet."""

    place: int  # its arg z, so finely rounded that two lines share it only if they coincide
    k: int
    j: int
    sheet: int


def lines_between(family: Family, pairs: Iterable[tuple[int, int]], start: arb, stop: arb) -> Iterator[StokesLine]:
    plane, resolution = family.plane, arb(2) ** (family.precision // 2)
    for k, j in pairs:
        first, last = sorted(plane.crossings(k, j, angle, arb(0)) for angle in (start, stop))
        spend(20 * (last - first), "crossing the Stokes lines")
        for sheet in range(first, last):
            with ctx.workprec(family.precision):
                angle = (2 * sheet + 1) * arb.pi() - plane.singulant(k, j).log.imag
                place = int((angle * resolution + OFF_TIES).mid().floor().unique_fmpz() or 0)
            yield StokesLine(place, k, j, sheet)


def weights_beyond(
    family: Family, multiplier: Callable[[int, int], acb], k: int, lines: Iterable[StokesLine], upwards: bool
) -> dict[int, acb]:
    """Series k as summed before these lines, in terms of the series as summed beyond them."""

    def switched_on(weights: dict[int, acb], together: list[StokesLine]) -> dict[int, acb]:
        new: dict[int, acb] = {}
        for line in together:
            if line.k in weights and not (value := multiplier(line.k, line.j)).is_zero():
                phase = (-2 * line.sheet * pi_i() * (family.powers[line.j] - family.powers[line.k])).exp()
                new[line.j] = new.get(line.j, acb(0)) + weights[line.k] * value * phase
        return new

    weights = {k: acb(1)}
    for _, group in groupby(sorted(lines, reverse=not upwards), key=lambda line: line.place):
        together = list(group)
        # Going up, the sums become 1 + K times those beyond the line. Going down, 1 - K + K^2 - ..., which ends.
        term = switched_on(weights, together)
        while term:
            if not upwards:
                term = {j: -weight for j, weight in term.items()}
            weights = {j: weights.get(j, acb(0)) + term.get(j, acb(0)) for j in {*weights, *term}}
            term = {} if upwards else switched_on(term, together)
    return dict(sorted(weights.items()))
