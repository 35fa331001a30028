"""A linear equation, behind the interface of `resurgence.definition`."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from flint import acb, acb_poly
from mpmath import mp

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.linear.equation import Equation, UnsupportedPoint, characteristic, homogeneous
from hyperstokes.kinds.linear.equation_map import SharedExponentsMap, sharing
from hyperstokes.kinds.linear.transform import Transforms
from hyperstokes.notation.reading import read_equation
from hyperstokes.notation.substitution import in_reciprocal
from hyperstokes.notation.trees import Reading
from hyperstokes.notation.writing import as_text, latex_terms
from hyperstokes.numerics.polynomials import without_repeats
from hyperstokes.resurgence.definition import Definition, Formula
from hyperstokes.second_opinion.linear_reference import EquationReference
from hyperstokes.second_opinion.problem_reference import Mp
from hyperstokes.second_opinion.typed_equation import coefficients_of

COEFFICIENT_BITS = 4000  # the reference raises its own precision to overcome what cancels


@dataclass(frozen=True)
class LinearEquation(Definition[Equation]):
    reading: Reading

    def family(self, parameters: Mapping[str, acb]) -> Equation:
        try:
            return Equation(self.reading, parameters)
        except UnsupportedPoint as refusal:
            raise RefusalError(f"{refusal}{self._offer_of_zero(parameters)}") from None

    def _offer_of_zero(self, parameters: Mapping[str, acb]) -> str:
        """Where infinity was examined, and 0 is an irregular point that is supported."""
        text, variable = in_reciprocal(self.reading), self.reading.variable
        with suppress(RefusalError):
            is_at_infinity = characteristic(homogeneous(self.reading, parameters)[0])[0] > 0
            if is_at_infinity and Equation(read_equation(text, parameters), parameters).rank > 0:
                return f". The point 0 is irregular too. For its series, type the equation in 1/{variable}: {text}"
        return ""

    def method(self, family: Equation, run: int) -> Transforms:
        return Transforms(family, run)

    def formulas(self) -> list[Formula]:
        return [Formula(as_text(self.reading), latex_terms(self.reading))]

    def reference(self, parameters: Callable[[], Mapping[str, Mp]], family: Equation) -> EquationReference:
        with mp.workprec(COEFFICIENT_BITS):
            coefficients = coefficients_of(self.reading, parameters())
        return EquationReference(coefficients, list(map(complex, family.exponents)), list(map(complex, family.powers)))

    def characteristic(self, parameters: Mapping[str, acb], like: Equation) -> acb_poly:
        rank, polynomial = characteristic(homogeneous(self.reading, parameters)[0])
        if rank != like.rank:
            raise RefusalError("the rank changes here")
        return without_repeats(polynomial) if any(owner.multiplicity > 1 for owner in like.owners) else polynomial

    def special_map(self, family: Equation) -> type[SharedExponentsMap] | None:
        return SharedExponentsMap if len(sharing(family)) < family.order else None
