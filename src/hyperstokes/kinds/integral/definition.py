"""An integral, with or without a path, behind the interface of `resurgence.definition`."""

import cmath
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from flint import acb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.critical import CriticalPoints
from hyperstokes.kinds.integral.doubles import within_doubles
from hyperstokes.kinds.integral.forms import NO_SHIFT, VanishingError, integrand_of
from hyperstokes.kinds.integral.integral_map import IntegralMap
from hyperstokes.kinds.integral.landscape import Landscape
from hyperstokes.kinds.integral.layout import end_points, laid_out
from hyperstokes.kinds.integral.method import SteepestDescents
from hyperstokes.kinds.integral.paths import INFINITY, Corners, corners_of, is_typed_below_the_cut, read_path
from hyperstokes.kinds.integral.whole import PathFamily
from hyperstokes.notation.reading import read_integrand
from hyperstokes.notation.trees import Reading, Tree, parameters_in
from hyperstokes.notation.writing import as_latex, as_text, latex_name, latex_terms
from hyperstokes.resurgence.definition import Definition, Formula, Method, marks_of
from hyperstokes.resurgence.heights import are_low
from hyperstokes.resurgence.solver import CHECKING_BITS, ZERO_RADIUS
from hyperstokes.second_opinion.integral_reference import Guess, IntegralReference
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

SHIFTED = 1e-8  # points that differ by less than this share of their size are moved to 0, where doubles part them


@dataclass(frozen=True)
class SaddleIntegral(Definition[CriticalPoints]):
    reading: Reading
    path: tuple[Tree, ...] = ()

    @within_doubles()
    def family(self, parameters: Mapping[str, acb]) -> CriticalPoints:
        try:
            return self._family(parameters)
        except VanishingError as refusal:
            # Unless the numbers are simple, the solver starts at this precision.
            if ctx.prec >= CHECKING_BITS and not are_low(self.reading.trees, parameters):
                refusal.args = (f"{refusal}; but a number under {ZERO_RADIUS:g} may have been taken for 0",)
            raise

    def _family(self, parameters: Mapping[str, acb]) -> CriticalPoints:
        corners = self.corners(parameters) if self.path else None
        landscape = self._landscape(parameters, corners, NO_SHIFT)
        chart, close = landscape.integrand.chart, landscape.closer_than(SHIFTED)
        if close and chart.frequency is None and chart.origin is None:
            shifted = self._landscape(parameters, corners, landscape.centre_of(close))
            landscape = landscape if shifted.crowded else shifted
        if corners:
            layout = laid_out(landscape, corners)
            if layout.starts_on_a_cut and is_typed_below_the_cut(self.path[0], parameters):
                raise RefusalError(
                    "the path starts on a logarithm's cut, or a power's, where the principal argument is +pi, but "
                    "it is typed with exp(-i pi). For the lower side, start below the cut, as in "
                    "[-inf, -1-i, 1, -1+i, -inf]; for the upper side, write exp(i pi)"
                ).blaming("path")
            return PathFamily(layout)
        return CriticalPoints(landscape)

    def _landscape(self, parameters: Mapping[str, acb], corners: Corners | None, shift: acb) -> Landscape:
        integrand = integrand_of(self.reading, parameters, shift)
        return Landscape(integrand, self.reading.variable, end_points(integrand, corners) if corners else ())

    def corners(self, parameters: Mapping[str, acb]) -> Corners:
        return corners_of(self.path, parameters)

    def method(self, family: CriticalPoints, run: int) -> Method:
        return SteepestDescents(family, run)

    def formulas(self) -> list[Formula]:
        found = [Formula(as_text(self.reading), latex_terms(self.reading))]
        if self.path:
            text = ", ".join(as_text(tree, INFINITY) for tree in self.path)
            # In braces, or a leading minus is spaced as a difference.
            pieces = [
                "{" + as_latex(tree, INFINITY).replace(latex_name(INFINITY), r"\infty ") + "}" for tree in self.path
            ]
            found.append(
                Formula(f"along {text}", [r"\mathrm{along}\ " + pieces[0], *(rf"\to {p}" for p in pieces[1:])])
            )
        return found

    def reference(self, parameters: Callable[[], Mapping[str, Mp]], family: CriticalPoints) -> ProblemReference | None:
        """None with a series at t = infinity, where the typed f and g cannot be evaluated; or if doubles, in which the
        series are put in order, cannot tell their points apart.
        """
        points, exponents, powers = marks_of(family), map(complex, family.exponents), map(complex, family.powers)
        guesses = list(map(Guess, (label.kind for label in family.presentation.labels), points, exponents, powers))
        is_crowded = family.landscape.crowded or not family.landscape.integrand.chart.shift.is_zero()
        if is_crowded or not all(cmath.isfinite(guess.point) for guess in guesses):
            return None
        f, g = self.reading.trees
        reference = IntegralReference(f, g, self.path, parameters(), guesses)
        reference.has_sums = not any(point.order == 1 and point.pole.real > 1 for point in family.landscape.singular)
        return reference

    def special_map(self, family: CriticalPoints) -> type[IntegralMap]:
        return IntegralMap


def integral_definition(f: str, g: str, path: Sequence[str] | None, parameters: Collection[str]) -> SaddleIntegral:
    corners = () if path is None else read_path(path, parameters)
    return SaddleIntegral(read_integrand(f, g, parameters, elsewhere=parameters_in(*corners)), corners)
