"""An integral, with or without a path, behind the interface of `resurgence.definition`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from flint import acb
from mpmath import mp

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.critical import CriticalPoints
from hyperstokes.kinds.integral.forms import integrand_of
from hyperstokes.kinds.integral.integral_map import IntegralMap
from hyperstokes.kinds.integral.landscape import Landscape
from hyperstokes.kinds.integral.layout import laid_out
from hyperstokes.kinds.integral.method import SteepestDescents
from hyperstokes.kinds.integral.paths import INFINITY, Corners, corners_of, is_typed_below_the_cut, read_path
from hyperstokes.kinds.integral.saddles import Integral, polynomials
from hyperstokes.kinds.integral.thimbles import Thimbles
from hyperstokes.kinds.integral.whole import PathFamily
from hyperstokes.notation.reading import read_integrand
from hyperstokes.notation.trees import Reading, Tree, parameters_in
from hyperstokes.notation.writing import as_latex, as_text, latex_name, latex_terms
from hyperstokes.resurgence.algebra import evaluated
from hyperstokes.resurgence.definition import Definition, Formula, Method, Sample
from hyperstokes.second_opinion.integral_reference import IntegralReference
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

AnyIntegral = Integral | CriticalPoints


@dataclass(frozen=True)
class SaddleIntegral(Definition[AnyIntegral]):
    """Polynomials without a path have a family of their own, whose series come from a short recurrence."""

    reading: Reading
    path: tuple[Tree, ...] = ()

    def family(self, parameters: Mapping[str, acb]) -> AnyIntegral:
        if not self.path and self._is_polynomial(parameters):
            return Integral(self.reading, parameters)
        integrand, variable = integrand_of(self.reading, parameters), self.reading.variable
        if self.path:
            layout = laid_out(integrand, variable, self.corners(parameters))
            if layout.starts_on_a_cut and is_typed_below_the_cut(self.path[0], parameters):
                raise RefusalError(
                    "the path starts on a logarithm's cut, where the principal argument is +pi, but it is typed with "
                    "exp(-i pi). For the lower side, start below the cut, as in [-inf, -1-i, 1, -1+i, -inf]; for the "
                    "upper side, write exp(i pi)"
                )
            return PathFamily(layout)
        return CriticalPoints(Landscape(integrand, variable))

    def corners(self, parameters: Mapping[str, acb]) -> Corners:
        return corners_of(self.path, parameters)

    def _is_polynomial(self, parameters: Mapping[str, acb]) -> bool:
        try:
            return all(evaluated(tree, parameters).under.degree() == 0 for tree in self.reading.trees)
        except ValueError:
            return False

    def method(self, family: AnyIntegral, run: int) -> Method:
        return Thimbles(family, run) if isinstance(family, Integral) else SteepestDescents(family, run)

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

    def reference(self, parameters: Callable[[], Mapping[str, Mp]], family: AnyIntegral) -> ProblemReference | None:
        """None where g vanishes at a saddle, which the reference does not scale."""
        if family.presentation.notes or not isinstance(family, Integral):
            return None
        with mp.workprec(family.precision):
            f, g = ([mp.mpc(c.mid()) for c in polynomial.coeffs()] for polynomial in (family.f, family.g))
        return IntegralReference(f, g, list(map(complex, family.saddles)))

    def sample(self, parameters: Mapping[str, acb], like: AnyIntegral) -> Sample:
        if not isinstance(like, Integral):
            return super().sample(parameters, like)
        f = np.array(list(map(complex, polynomials(self.reading, parameters)[0].coeffs()))[::-1])
        saddles = np.roots(np.polyder(f))
        return Sample(saddles.tolist(), (-np.polyval(f, saddles)).tolist())

    def special_map(self, family: AnyIntegral) -> type[IntegralMap] | None:
        return IntegralMap if isinstance(family, CriticalPoints) else None


def integral_definition(f: str, g: str, path: Sequence[str] | None, parameters: Collection[str]) -> SaddleIntegral:
    corners = () if path is None else read_path(path, parameters)
    return SaddleIntegral(read_integrand(f, g, parameters, elsewhere=parameters_in(*corners)), corners)
