"""One numerical run for a transseries."""

from functools import cache, partial

from flint import acb, arb

from hyperstokes.kinds.nonlinear.hierarchy import Index
from hyperstokes.kinds.nonlinear.laplace import Laplace
from hyperstokes.kinds.nonlinear.median import Medians
from hyperstokes.kinds.nonlinear.multipliers import Multipliers
from hyperstokes.kinds.nonlinear.sums import Sums
from hyperstokes.kinds.nonlinear.transseries import Transseries
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.definition import Method, Sides


class TransseriesMethod(Method):
    def __init__(self, family: Transseries, run: int) -> None:
        @cache
        def laplace(index: Index) -> Laplace:
            return Laplace(
                family.borel_plane(index).tips, family.singular_radius, partial(family.sharp_coefficients, index), run
            )

        self.family, self.multipliers = family, Multipliers(family, laplace)
        self.sums = Sums(self.multipliers, run)
        self.medians: Medians = Medians(self.multipliers, run, TransseriesMethod(family, 0).medians if run else None)

    def multiplier(self, k: int, j: int) -> acb:
        return self.multipliers.between(self.family.indices[k], self.family.indices[j])

    def borel_sum(self, k: int, z: Point, slack: arb) -> acb:
        return self.sums.value(self.family.indices[k], z, z.log.imag, slack)

    def continued(self, k: int, z: Point, start: arb, slack: arb) -> acb:
        return self.sums.value(self.family.indices[k], z, start, slack)

    def median(self, k: int, z: Point, start: arb, sides: Sides) -> acb:
        index = self.family.indices[k]
        if line := self.medians.line_at(index, start, sides):
            return self.medians.median(index, z, start, line, sides.above)
        return self.continued(k, z, start, sides.below)
