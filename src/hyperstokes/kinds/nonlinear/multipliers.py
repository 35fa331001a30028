"""The multipliers between any two sectors, from the Stokes constants to single modes."""

from __future__ import annotations

import logging
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from flint import acb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.nonlinear.hierarchy import Index
from hyperstokes.kinds.nonlinear.jumps import from_jump
from hyperstokes.kinds.nonlinear.laplace import Laplace
from hyperstokes.kinds.nonlinear.late_terms import from_late_terms
from hyperstokes.numerics.balls import total
from hyperstokes.numerics.leja import MOST_ROOTS

if TYPE_CHECKING:
    from hyperstokes.kinds.nonlinear.transseries import Transseries

CHEAP_ROOTS = 3  # for each bit; past it the jump is quicker than late terms

log = logging.getLogger(__name__)


class Multipliers:
    """One run. Its results are at the precision at which they are asked for."""

    def __init__(self, family: Transseries, laplace: Callable[[Index], Laplace]) -> None:
        self.family, self.laplace = family, laplace
        self._found: dict[tuple[Index, int], tuple[int, acb]] = {}

    def between(self, source: Index, target: Index) -> acb:
        """K of (2.5)."""
        sectors, ways = self.family.sharp_sectors(ctx.prec), self.family.adjacency.ways(source, target)
        constant = total(
            math.prod((self._constant(step.lost, step.gained) for step in way), start=acb(1)) for way in ways
        )
        return constant * sectors.amplitude(target) / sectors.amplitude(source)

    def _constant(self, source: Index, mode: int) -> acb:
        if self._found.get((source, mode), (0, None))[0] < ctx.prec:
            sectors = self.family.sharp_sectors(ctx.prec)
            is_finite = sectors.is_absent(source) or (source == sectors.first and sectors.form.terminates)
            value = acb(0) if is_finite else self._to_mode(source, self.family.single(mode)) * sectors.amplitude(source)
            self._found[source, mode] = ctx.prec, value
        return self._found[source, mode][1]

    def _to_mode(self, source: Index, target: Index) -> acb:
        family, singulant = self.family, self.family.singulant(source, target)
        plane = family.borel_plane(source)
        cut = plane.cut_along(singulant)
        assert cut is not None
        is_alone = list(plane.sectors_on(cut, abs(complex(singulant)))) == [target]
        value = from_late_terms(family, source, target, cut, CHEAP_ROOTS * ctx.prec) if is_alone else None
        if value is None:
            log.debug("the multiplier from %s to %s: late terms do not serve cheaply, so from the jump", source, target)
            value = from_jump(family, self.laplace, source, target)
        if value is None and is_alone:
            log.debug("the jump does not serve either, so from as many late terms as it takes")
            value = from_late_terms(family, source, target, cut, MOST_ROOTS)
        if value is None:
            raise AccuracyError(
                f"this would take too long: the multiplier from sector {family.label(source)} to "
                f"{family.label(target)} needs over {MOST_ROOTS} terms, the limit. The exponents are too unlike in "
                "size, or too nearly resonant or in line; ask for fewer digits"
            )
        return value
