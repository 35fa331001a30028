"""Which multipliers and levels a transseries offers, and how the multipliers follow from those to single modes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from hyperstokes.kinds.nonlinear.cuts import SAME, Step
from hyperstokes.kinds.nonlinear.hierarchy import Index, below, minus
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.adjacency import Adjacency, Levels

if TYPE_CHECKING:
    from hyperstokes.kinds.nonlinear.transseries import Transseries

HIGHEST_LEVEL = 2  # also the most exponentials that a listed sector holds
FARTHEST = 8  # of a multiplier's singulant, over the nearest one; the cost grows like its cube
STRICTLY = 1000 * SAME  # a limit less this share of it leaves out what lies exactly there


class SectorAdjacency(Adjacency):
    def __init__(self, family: Transseries) -> None:
        super().__init__(family.plane, is_finite=False)
        self.family, self.indices = family, family.indices
        self.ways, self._refusal, self._levels = cache(self._ways), cache(self._find_refusal), cache(self._find_levels)

    def is_apart(self, k: int, j: int) -> bool:
        ways = self.ways(self.indices[k], self.indices[j])
        if self.family.terminates(0):
            ways = [way for way in ways if all(any(step.lost) for step in way)]
        return not ways

    def levels(self, k: int) -> Levels:
        return self._levels(self.indices[k])

    def refusal(self, k: int, j: int) -> str:
        return "" if self.is_apart(k, j) else self._refusal(self.indices[k], self.indices[j])

    def is_needed(self, k: int, j: int) -> bool:
        steps = (step for way in self.ways(self.indices[k], self.indices[j]) for step in way if any(step.lost))
        return self.is_apart(k, j) or all(step.length < self.nearest_unexpanded(k, 1) for step in steps)

    def nearest_unexpanded(self, k: int, levels: int) -> float:
        return self.shortest(self.indices[k], levels + 1) * (1 - STRICTLY)

    def _ways(self, source: Index, target: Index) -> list[list[Step]]:
        """The Stokes constant is the sum, over these, of the product of their steps' constants.

        Across a line each sigma_i becomes sigma_i plus a constant times sigma^lost for each step that gains i. The
        constant from source to target is the coefficient of sigma^source in the new sigma^target.
        """
        family, singulant = self.family, self.family.singulant(source, target)
        if singulant.is_zero() or not (cut := family.borel_plane(source).cut_along(singulant)):
            return []
        steps = {(step.lost, step.gained): step for step in cut.steps}

        @cache
        def shared_out(left: Index, modes: tuple[int, ...]) -> list[list[Step]]:
            """Each way for these factors of sigma^target to supply what is left of sigma^source."""
            if not modes:
                return [] if any(left) else [[]]
            ways = []
            for lost in below(left):
                if lost == family.single(modes[0]):
                    ways += shared_out(minus(left, lost), modes[1:])
                elif step := steps.get((lost, modes[0])):
                    ways += ([step, *rest] for rest in shared_out(minus(left, lost), modes[1:]))
            spend(len(ways) * len(modes), "the multipliers between sectors")
            return ways

        return shared_out(source, tuple(mode for mode, count in enumerate(target) for _ in range(count)))

    def _find_refusal(self, source: Index, target: Index) -> str:
        family = self.family
        subject = f"the multiplier from sector {family.label(source)} to {family.label(target)} is not offered"
        if not self._is_a_source(source):
            return f"{subject}: supported are those from the first series and from a single exponential"
        for step in (step for way in self.ways(source, target) for step in way):
            plane = family.borel_plane(step.lost)
            if step.length > FARTHEST * plane.clearance * (1 + SAME):
                return f"{subject}: its singularity is over {FARTHEST} times as far as the nearest one, the limit"
            cut = plane.cut_along(step.singulant)
            assert cut is not None
            for index in filter(family.sectors.has_logarithm, plane.sectors_on(cut, step.length)):
                return (
                    f"{subject}: the exponents are resonant, and sector {family.label(index)} on the way to it holds "
                    "a logarithm; supported are sectors that are series in powers alone"
                )
        return ""

    def _is_a_source(self, index: Index) -> bool:
        return sum(index) < HIGHEST_LEVEL and not any(index[len(self.family.sectors.form.exponents) :])

    def _find_levels(self, index: Index) -> Levels:
        """A level needs each walk of so many steps that is shorter than the shortest with one step more."""
        if not self._is_a_source(index):
            return Levels(0, "higher levels are supported for the first series and for a single exponential")
        for level in range(1 if any(index) else 2, HIGHEST_LEVEL - sum(index) + 1):
            for source, target in self._steps(index, level, self.shortest(index, level + 1)):
                if self.family.sectors.has_logarithm(target):
                    return Levels(
                        level - 1, f"level {level} needs sector {self.family.label(target)}, which holds a logarithm"
                    )
                if target not in self.family.indices:
                    return Levels(
                        level - 1, f"level {level} needs sector {self.family.label(target)}, which is not listed"
                    )
                if refusal := self._refusal(source, target):
                    return Levels(level - 1, refusal)
        return Levels(HIGHEST_LEVEL - sum(index), f"sectors with over {HIGHEST_LEVEL} exponentials are not listed")

    def _near(self, index: Index, limit: float) -> Iterator[tuple[Index, float]]:
        plane, sectors = self.family.borel_plane(index), self.family.sectors
        for cut in plane.cuts:
            for other, distance in plane.sectors_on(cut, limit).items():
                if sectors.has_logarithm(other) or not sectors.is_absent(other):
                    yield other, distance

    def shortest(self, index: Index, steps: int) -> float:
        """The length of the shortest walk of so many steps."""
        clearance = self.family.borel_plane(index).clearance
        if steps == 1:
            return clearance
        onward = self._near(index, steps * clearance * (1 - STRICTLY))
        return min(
            (distance + self.shortest(other, steps - 1) for other, distance in onward), default=steps * clearance
        )

    def _steps(self, index: Index, steps: int, limit: float) -> Iterator[tuple[Index, Index]]:
        for other, distance in self._near(index, limit * (1 - STRICTLY)):
            yield index, other
            if steps > 1:
                yield from self._steps(other, steps - 1, limit - distance)
