"""The Stokes geometry of an integral in the wider class, and with a path the regions of equal contributions.

The map follows the marks, and not the series: those of one mark on all its sheets move together.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise, product
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np
from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.integral.critical import CriticalPoints
from hyperstokes.kinds.integral.deformation import Deformation
from hyperstokes.kinds.integral.forms import integrand_of
from hyperstokes.kinds.integral.landscape import Lift, Weight
from hyperstokes.kinds.integral.layout import end_points
from hyperstokes.kinds.integral.sampling import (
    Outline,
    ball_sample_of,
    in_one_chart,
    outline_from,
    outline_of,
    samples_of,
)
from hyperstokes.kinds.integral.whole import PathFamily, differences, whole_of
from hyperstokes.numerics.regions import Regions, innermost, outlines
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.zero_curves import Edge, Found, Grid, Roots, Test, matched
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.map_points import BallSample, InPhase
from hyperstokes.resurgence.map_samples import FORMULA_BITS, Coefficients
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.stokes_map import (
    MATTERS,
    OFF_AXES,
    ROUGH_BITS,
    UNDECIDED,
    MapCurve,
    StokesMap,
)

if TYPE_CHECKING:
    from hyperstokes.kinds.integral.definition import SaddleIntegral

FARTHEST_TURN = 2  # Stokes lines are drawn between marks whose sheets are up to so many turns apart
LONGEST_UNSEEN = 8  # points of a line between two that are looked at, where no higher-order line says where to look
UNSEEN_WITH_A_PATH = 40  # likewise, since a pole or a cut may cross the path anywhere
IN_PHASE = 1e-6  # radians; a point of a Stokes line is known far better, so arg z is turned by this to leave it
LARGE = 1e6  # |z|, at which g no longer decides whether the integral converges
NAMES = {"saddle": "saddle", "endpoint": "end point", "pole": "pole", "branch": "branch point"}
NONE, DIVERGES, UNKNOWN = "none", "diverges", "undecided"


class Contributing(NamedTuple):
    text: str  # such as "2 saddles + 1 pole"
    marks: Roots = np.array([], dtype=complex)


def _family_of(problem: Solver) -> CriticalPoints:
    family = problem.family
    assert isinstance(family, CriticalPoints)
    return family


class IntegralMap(StokesMap):
    def __init__(self, problem: Solver, name: str | Sequence[str], arg_z: float | arb) -> None:
        super().__init__(problem, name, arg_z)
        self.family = _family_of(problem)
        landscape = self.family.landscape
        origin = landscape.integrand.chart.origin
        # A mark at u = infinity is brought back, as in the landscape.
        self._origin = complex(origin) if origin is not None and any(not m.at for m in landscape.marks) else None
        if landscape.has_sheets or self.family.layout:
            self.longest_unseen = LONGEST_UNSEEN if landscape.has_sheets else UNSEEN_WITH_A_PATH

    @property
    def remarks(self) -> list[str]:
        own = ["f has sheets, so no higher-order lines are drawn."] if self.family.landscape.has_sheets else []
        return super().remarks + own

    def marks(self, family: Family) -> Roots:
        assert isinstance(family, CriticalPoints)
        x, own = np.array([mark.at for mark in family.landscape.marks]), family.landscape.integrand.chart.origin
        x += complex(family.landscape.integrand.chart.shift)
        return in_one_chart(x, None if own is None else complex(own), self._origin)  # type: ignore[no-any-return]

    @cached_property
    def _has_coincidences(self) -> bool:
        """Whether marks coincide all over the map, as an end on a branch point may; and not only on its caustics."""
        with ctx.workprec(FORMULA_BITS):
            parameters = self._parameters_at(acb(self.here + OFF_AXES * (abs(self.here) or 1)))
            every, distinct = (self._outline_of(parameters, is_merged) for is_merged in (False, True))
        return len(every.saddles + every.poles) > len(distinct.saddles + distinct.poles)

    def _outline(self, parameters: Mapping[str, acb]) -> Outline[list[acb]]:
        return self._outline_of(parameters, self._has_coincidences)

    def _outline_of(self, parameters: Mapping[str, acb], has_coincidences: bool) -> Outline[list[acb]]:
        definition, layout = cast("SaddleIntegral", self.problem.definition), self.family.layout
        integrand = integrand_of(definition.reading, parameters)
        has_ends = layout is not None and any(end.lift for end in layout.ends)
        ends = end_points(integrand, definition.corners(parameters)) if has_ends else []
        return outline_of(integrand, ends, has_coincidences)

    def _coefficients(self, parameters: Mapping[str, acb]) -> Coefficients:
        return self._outline(parameters).flat()

    def _samples(self, coefficients: list[Roots]) -> Roots:
        return samples_of(outline_from(coefficients), self._origin)

    def _ball_sample(self, parameters: Mapping[str, acb]) -> BallSample:
        return ball_sample_of(self._outline(parameters), self._origin)

    def _mark_polynomial(self, parameters: Mapping[str, acb]) -> acb_poly:
        outline = self._outline(parameters)
        return acb_poly(outline.saddles) * acb_poly(outline.poles) * acb_poly.from_roots(outline.ends)

    def _tests(self) -> Iterator[tuple[str, int, Test]]:
        if self.family.landscape.has_sheets:
            return (("stokes_line", 2, InPhase(self.heading, turns)) for turns in self._turns())
        return super()._tests()

    def _turns(self) -> list[tuple[int, ...]]:
        """One for each different change that turns make in the phase, up to its sign."""
        found: dict[float, tuple[int, ...]] = {0.0: ()}
        # A period may depend on the parameter, so the phases are compared at a value that has no symmetry.
        periods = self.sample(self.window.point(self.window.centre) + OFF_AXES * self.window.radii[0])[2:, 0]
        each = range(-FARTHEST_TURN, FARTHEST_TURN + 1)
        for turns in product(each, repeat=len(periods)):
            if sum(map(abs, turns)) <= FARTHEST_TURN:
                found.setdefault(round(abs((np.dot(turns, periods) * self.heading).imag), 9), turns)
        return list(found.values())

    def _in_phase(self, family: CriticalPoints, found: Found) -> list[tuple[int, int]]:
        """The pairs of series whose Stokes line this is, each with the larger exponential first."""
        own, offsets, pairs = set(matched(found.roots, self.marks(family)).tolist()), family.plane.offsets, []
        for k, j in product(range(len(family.lifts)), repeat=2):
            first, second, gap = family.lifts[k], family.lifts[j], offsets[k][j] * self.heading
            is_near = not (family.remoteness[first] and family.remoteness[second])
            if is_near and {first.mark, second.mark} == own and abs(gap.imag) < IN_PHASE * gap.real:
                pairs.append((k, j))
        return sorted(pairs, key=lambda pair: abs(offsets[pair[0]][pair[1]]))

    def _judged(self, problem: Solver, found: Found) -> int:
        family = _family_of(problem)
        if len(found.roots) == 3:
            marks = matched(found.roots, self.marks(family)).tolist()
            has_series = all(mark in family.leading for mark in marks)
            return self._changes_a_multiplier(problem, list(map(family.first_series, marks))) if has_series else 0
        if not (pairs := self._in_phase(family, found)):
            return UNDECIDED if set(matched(found.roots, self.marks(family))) <= family.leading.keys() else 0
        if not (active := [pair for pair in pairs if problem.seems_adjacent(*pair)]):
            return 0
        return MATTERS if self._switches(family, *active[0]) else 1

    def _switches(self, family: CriticalPoints, k: int, j: int) -> bool:
        """Whether k is present in the integral, and the weight of j differs on the two sides of the line."""
        if not isinstance(family, PathFamily) or not family.whole.converges(*self._large_z()):
            return False
        layout, below, above = family.whole.layout, arb(self.arg_z - IN_PHASE), arb(self.arg_z + IN_PHASE)

        def weights(series: int, angle: arb) -> dict[Lift, Weight]:
            mark = family.lifts[series].mark
            found = Deformation(layout, {mark: family.leading[mark]}, angle).weights()
            if found.depth < math.inf:
                raise AccuracyError("a path of ascent was cut short, so the weights may differ only by where")
            return {lift: weight for lift, weight in found.once.items() if lift.mark == mark}

        return bool(differences(weights(j, below), weights(j, above)) and (weights(k, below) or weights(k, above)))

    def _large_z(self) -> tuple[Point, arb]:
        """With the rounding of arg z, which is a double."""
        return Point.polar(arb(LARGE), arb(self.arg_z)), arb(2) ** -50

    def _series_of(self, marks: list[int]) -> tuple[int, ...]:
        has_series = all(mark in self.family.leading for mark in marks)
        return tuple(map(self.family.first_series, marks)) if has_series else ()

    def contributing(self, point: complex, is_checked: bool = False) -> Contributing:
        """For large |z|."""
        try:
            with ctx.workprec(ROUGH_BITS):
                whole, (z, slack) = whole_of(self.problem_at(point)), self._large_z()
                if not whole.converges(z, slack):
                    return Contributing(DIVERGES)
                weights = whole.deformation(z, slack, is_checked).weights()
        except (RefusalError, AccuracyError):
            return Contributing(UNKNOWN)
        if weights.depth < math.inf:
            return Contributing(UNKNOWN)
        once = [mark for mark, _ in {(lift.mark, lift.turns) for lift in weights.once}]
        endless = [lift.mark for _, loop in weights.repeated for lift in loop]
        parts = []
        for kind, name in NAMES.items():
            own = {index for index, mark in enumerate(whole.landscape.marks) if mark.kind == kind}
            if own.intersection(endless):
                parts.append(f"infinitely many {name}s")
            elif count := len([mark for mark in once if mark in own]):
                parts.append(f"1 {name}" if count == 1 else f"{count} {name}s")
        return Contributing(" + ".join(parts) or NONE, self.marks(whole.family)[sorted({*once, *endless})])

    def _walls(self, grid: Grid, lines: list[MapCurve]) -> dict[Edge, tuple[complex, float]]:
        """Where the lines that may change the contributions cross the grid's edges, with the errors."""
        walls: dict[Edge, tuple[complex, float]] = {}
        for line in (line for line in lines if line.matters or line.part == "caustic"):
            for start, stop in pairwise(line.points):
                walls |= {
                    edge: (at, abs(stop - start) / 4 + max(line.errors)) for edge, at in grid.edges_across(start, stop)
                }
            walls |= {found.edge: (found.point, found.error) for found in line.found if found.edge}
        return walls

    def _regions(self, grid: Grid, lines: list[MapCurve]) -> Iterator[MapCurve]:
        """Each outline, and then a point well inside, where the weights are checked by quadrature."""
        if not self.family.layout:
            return
        walls, step = self._walls(grid, lines), self.step
        regions = Regions(len(grid.points), walls, lambda node: self.contributing(complex(grid.points[node])).text)

        def crossing(edge: Edge) -> tuple[complex, float]:
            if edge in walls:
                return walls[edge]
            return complex(grid.points[0, 0] + step * sum(complex(*node) for node in edge) / 2), step

        beside_lines = {node for line in lines for found in line.found for node in found.edge or ()}
        beside_lines |= {node for edge in walls for node in edge}
        for region in regions.components():
            middle = innermost(region - beside_lines or region)
            point = complex(grid.points[middle])
            checked = self.contributing(point, is_checked=True)
            text = checked.text if checked.text == regions.states[middle] else UNKNOWN
            active = UNDECIDED if text == UNKNOWN else 1
            for loop in outlines(region):
                points, errors = map(list, zip(*map(crossing, loop), strict=True))
                yield MapCurve("region", points, errors, active, contributions=text)
            series = () if text == UNKNOWN else tuple(sorted(self._numbers(checked.marks, point)))
            yield MapCurve("inside", [point], [2.0**-52 * abs(point)], active, series, contributions=text)
