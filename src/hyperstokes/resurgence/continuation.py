"""The analytic continuation of a Borel sum in arg z."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, cmp_to_key
from itertools import groupby, permutations
from typing import TYPE_CHECKING, NamedTuple, Protocol

from flint import acb, arb, fmpq

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import pi_i, total
from hyperstokes.numerics.binomial import HALF, row_of_power
from hyperstokes.numerics.surface import TURN, Point
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.definition import Sides
from hyperstokes.resurgence.family import Family

if TYPE_CHECKING:
    from hyperstokes.resurgence.solver import Solver
    from hyperstokes.resurgence.sums_at import SumsAt

TOLD_APART = 1e-9  # radians between two Stokes lines that doubles can put in order


class Continuation(Protocol):
    def weights(self, k: int, start: arb, stop: arb) -> dict[int, acb]:
        """Series k as summed at arg z = start, in terms of the listed series as summed at arg z = stop."""

    def sum(self, k: int, z: Point, start: arb, slack: arb) -> acb:
        """The Borel sum at arg z = start, on the side of a line that the slack gives, continued to z."""

    def median(self, k: int, z: Point, start: arb, sides: Sides) -> acb:
        """The median sum at arg z = start, continued to z."""

    def weights_among(self, among: set[int], k: int, start: arb, stop: arb) -> dict[int, acb]:
        """The weights for a smoothing, which needs them only between these series."""

    def sum_from(self, sums: SumsAt, start: arb) -> acb:
        """The sum for a smoothing, which shares the sums at its z."""

    def switched_on(self, sums: SumsAt, j: int, line: arb) -> acb:
        """The term of j that a smoothing divides by."""


class ByConnectionFormulae(NamedTuple):
    """(2.7) at each Stokes line on the way, which needs all the series."""

    problem: Solver

    def weights(self, k: int, start: arb, stop: arb) -> dict[int, acb]:
        problem, family = self.problem, self.problem.family
        offered = ((a, b) for a in range(problem.count) for b in problem.offered(a))
        lines = lines_between(
            family, (pair for pair in offered if family.adjacency.may_be_adjacent(*pair)), start, stop
        )
        return weights_beyond(family, problem.multiplier, k, lines, upwards=not stop < start)

    def sum(self, k: int, z: Point, start: arb, slack: arb) -> acb:
        problem, family = self.problem, self.problem.family
        weights = self.weights(k, family.plane.less(start, slack), family.plane.less(z.log.imag, slack))
        return total(weights[j] * problem.exponential(k, j, z) * problem.borel_sum(j, z, slack) for j in weights)

    def median(self, k: int, z: Point, start: arb, sides: Sides) -> acb:
        """From either side it is the same, unless z is on the cut from a finite singular point; then it is the mean."""
        problem, family = self.problem, self.problem.family
        below, above = (family.plane.less(start, slack) for slack in sides)

        @cache
        def jumps(source: int) -> dict[int, acb]:
            return {j: weight for j, weight in self.weights(source, below, above).items() if j != source}

        def from_side(slack: arb, power: fmpq) -> acb:
            weights = row_of_power(jumps, k, power)
            return total(problem.exponential(k, j, z) * weights[j] * self.sum(j, z, start, slack) for j in weights)

        value = from_side(sides.below, -HALF)
        return value if abs(z.value) > family.growth else (value + from_side(sides.above, HALF)) / 2

    def weights_among(self, among: set[int], k: int, start: arb, stop: arb) -> dict[int, acb]:
        return self.weights(k, start, stop)

    def sum_from(self, sums: SumsAt, start: arb) -> acb:
        return self.switched_on(sums, sums.k, start)

    def switched_on(self, sums: SumsAt, j: int, line: arb) -> acb:
        """It is continued from the line."""
        return total(weight * sums.term(m) for m, weight in self.weights(j, line, sums.z.log.imag).items())


class ByTheMethod(NamedTuple):
    """Where a line switches on infinitely many series, the kind continues the sum itself."""

    problem: Solver

    def weights(self, k: int, start: arb, stop: arb) -> dict[int, acb]:
        family = self.problem.family
        pairs = ((k, j) for j in range(self.problem.count) if family.adjacency.may_be_adjacent(k, j))
        if abs(stop - start) > arb.pi() or any(lines_between(family, pairs, start, stop)):
            raise RefusalError("past a Stokes line this series switches on infinitely many; give z as a plain number")
        return {k: acb(1)}

    def sum(self, k: int, z: Point, start: arb, slack: arb) -> acb:
        if (z.log.imag - start).contains(0):
            return self.problem.borel_sum(k, z, slack)
        return self.problem.twice(lambda method: method.continued(k, z, start, slack))

    def median(self, k: int, z: Point, start: arb, sides: Sides) -> acb:
        return self.problem.twice(lambda method: method.median(k, z, start, sides))

    def weights_among(self, among: set[int], k: int, start: arb, stop: arb) -> dict[int, acb]:
        family = self.problem.family
        pairs = (pair for pair in permutations(among, 2) if family.adjacency.may_be_adjacent(*pair))
        lines = lines_between(family, (pair for pair in pairs if not family.adjacency.refusal(*pair)), start, stop)
        return weights_beyond(family, self.problem.multiplier, k, lines, upwards=not stop < start)

    def sum_from(self, sums: SumsAt, start: arb) -> acb:
        return self.sum(sums.k, sums.z, start, arb(0))

    def switched_on(self, sums: SumsAt, j: int, line: arb) -> acb:
        """It is summed at z itself, since its continuation from the line can have poles."""
        return sums.rough_term(j)


def continuation_of(problem: Solver) -> Continuation:
    return ByConnectionFormulae(problem) if problem.family.adjacency.is_finite else ByTheMethod(problem)


class StokesLine(NamedTuple):
    """arg(lambda_jk z) = pi + 2 pi sheet."""

    place: int  # in the order of arg z; two lines share it only if they coincide
    k: int
    j: int
    sheet: int


def lines_between(family: Family, pairs: Iterable[tuple[int, int]], start: arb, stop: arb) -> Iterator[StokesLine]:
    """Close lines are ordered by the test that also gives a multiplier its side, so that the two always agree."""
    plane, lines = family.plane, []
    for k, j in pairs:
        first, last = sorted(plane.crossings(k, j, angle, arb(0)) for angle in (start, stop))
        spend(20 * (last - first), "crossing the Stokes lines")
        lines += [StokesLine(0, k, j, sheet) for sheet in range(first, last)]

    def order(a: StokesLine, b: StokesLine) -> int:
        gap = TURN * (a.sheet - b.sheet) - plane.singulant(a.k, a.j).arg + plane.singulant(b.k, b.j).arg
        if abs(gap) > TOLD_APART:
            return 1 if gap > 0 else -1
        return plane.turn(plane.differences[a.k][a.j], plane.differences[b.k][b.j])

    for place, (_, together) in enumerate(groupby(sorted(lines, key=cmp_to_key(order)), key=cmp_to_key(order))):
        yield from (line._replace(place=place) for line in together)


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
