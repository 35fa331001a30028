"""A nonlinear equation, behind the interface of `resurgence.definition`."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from flint import acb, acb_poly
from mpmath import mp

from hyperstokes.errors import RefusalError, blamed_on
from hyperstokes.kinds.nonlinear.clearing import cleared, powers_in
from hyperstokes.kinds.nonlinear.method import TransseriesMethod
from hyperstokes.kinds.nonlinear.normal_form import NormalForm, normal_form
from hyperstokes.kinds.nonlinear.transseries import Transseries
from hyperstokes.notation.numbers import ball_of
from hyperstokes.notation.reading import read_equation, read_expression
from hyperstokes.notation.refusals import MissingValues
from hyperstokes.notation.trees import (
    ONE,
    USUAL_VARIABLES,
    VARIABLE,
    Call,
    Divisor,
    Leaf,
    Parameter,
    Power,
    Product,
    Reading,
    Tree,
    Unknown,
    parameters_in,
)
from hyperstokes.notation.writing import as_text, latex_name, latex_terms
from hyperstokes.numerics.balls import fraction_ball, total
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.definition import Definition, Formula
from hyperstokes.second_opinion.formal_series import MixedPowers
from hyperstokes.second_opinion.nonlinear_reference import NonlinearReference, Outline, working_digits
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

SIMILARITY_VARIABLE = "eta"  # of boundary layers; in an equation itself, eta is more often a parameter


@dataclass(frozen=True)
class NonlinearEquation(Definition[Transseries]):
    reading: Reading
    leading: Tree | None

    def family(self, parameters: Mapping[str, acb]) -> Transseries:
        form, variable = self._normal_form(parameters), self.reading.variable
        family = Transseries(form, variable)
        if self.leading is None:
            family.presentation.notes.insert(0, f"Its divergent power series starts with {form.first_term(variable)}.")
        return family

    def _normal_form(self, parameters: Mapping[str, acb]) -> NormalForm:
        polynomial = cleared(self.reading, parameters)
        with blamed_on("leading"):
            leading = None if self.leading is None else powers_in(self.leading, parameters)
        return normal_form(polynomial, leading, self.reading.variable)

    def method(self, family: Transseries, run: int) -> TransseriesMethod:
        return TransseriesMethod(family, run)

    def sheet_of(self, x: Point, parameters: Mapping[str, acb]) -> Point:
        """sqrt(-x) is read as i sqrt(x), which it is only for arg x from -2 pi to 0."""
        if self.leading is None:
            return x
        letters: dict[Leaf, acb] = {Parameter(name): value for name, value in parameters.items()}
        typed, powers = ball_of(self.leading, letters | {VARIABLE: x.value}), powers_in(self.leading, parameters)
        for sheet in map(x.turned, (0, -1, 1)):
            if typed.overlaps(total(c * sheet.power(fraction_ball(power)) for power, c in powers.items())):
                return sheet
        return x

    def formulas(self) -> list[Formula]:
        formulas, letters = [Formula(as_text(self.reading), latex_terms(self.reading))], self.reading[1:]
        if self.leading:
            first, *others = latex_terms(self.leading, *letters)
            text = f"{self.reading.unknown} ~ {as_text(self.leading, *letters)}"
            formulas.append(Formula(text, [rf"{latex_name(self.reading.unknown)} \sim {first}", *others]))
        return formulas

    def reference(self, parameters: Callable[[], Mapping[str, Mp]], family: Transseries) -> ProblemReference | None:
        digits, singles = mp.dps, [k for k, index in enumerate(family.indices) if sum(index) == 1]
        with mp.workdps(working_digits(digits)):
            form = family.sharp_sectors(mp.prec).form
            known = max(form.known, form.first_terms.polynomial.length())
            first = [_in_mpmath(form.first_terms[r]) for r in range(known)]
            exponents = list(map(complex, family.exponents))
            outline = Outline(
                form.rank, form.power, first, form.lag, form.cancelled, exponents, [k for k in singles if exponents[k]]
            )
            try:
                return NonlinearReference(self.reading, parameters(), outline, digits)
            except MixedPowers:
                return None

    def characteristic(self, parameters: Mapping[str, acb], like: Transseries) -> acb_poly:
        form = self._normal_form(parameters)
        if form.rank != like.rank or len(form.exponents) != len(like.sectors.form.exponents):
            raise RefusalError("the rank changes here")
        return acb_poly.from_roots([acb(0), *form.exponents])


def _in_mpmath(ball: acb) -> Mp:
    return mp.mpf(ball.real.mid()) if ball.imag.is_zero() else mp.mpc(ball.real.mid(), ball.imag.mid())


def nonlinear_definition(text: str, leading: str | None, parameters: Collection[str]) -> NonlinearEquation:
    """It reads the text, and solves nothing. A parameter may appear in `leading` alone."""
    reading = read_equation(text, parameters, parameters, linear=False)
    if leading is None:
        return NonlinearEquation(read_equation(text, parameters, linear=False), None)
    if isinstance(leading, str):  # as a summary writes it, with the unknown in front
        leading = re.sub(rf"^\s*{re.escape(reading.unknown)}\s*(\(\w+\))?\s*(~|=|\\sim)", "", leading)
    with blamed_on("leading"):
        variable = reading.variable if reading.variable in text else _variable_of(leading, parameters, reading.variable)
        tree = read_expression(leading, parameters, variable, "leading")
    reading = read_equation(text, parameters, parameters_in(tree), linear=False)
    return NonlinearEquation(reading._replace(variable=variable), tree)


def _variable_of(leading: str, parameters: Collection[str], default: str) -> str:
    """For an equation that does not show its variable, as Chazy's does not."""
    try:
        read_expression(leading, parameters, what="leading")
    except MissingValues as error:
        return next((name for name in (*USUAL_VARIABLES, SIMILARITY_VARIABLE) if name in error.names), default)
    return default


def is_nonlinear(text: str, parameters: Collection[str]) -> bool:
    """As it is written, whatever may cancel."""
    try:
        reading: Reading | None = read_equation(text, parameters, parameters)
    except MissingValues as error:
        reading = error.reading
    return reading is not None and any(_degree(tree) > 1 for tree in reading.trees)


def _degree(tree: Tree) -> int:
    """In the unknown; 2 stands for anything that is not linear."""
    degrees = list(map(_degree, tree.parts))
    match tree:
        case Unknown():
            return 1
        case Product():
            return sum(degrees)
        case Divisor() | Call() | Power() if tree.parts[1:] != [ONE]:
            return 2 if any(degrees) else 0
    return max(degrees, default=0)
