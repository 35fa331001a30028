"""An equation with a small parameter as a block under `problems:` gives it, with its variable among the parameters."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property

from flint import acb

from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.points import SpecialPoints
from hyperstokes.kinds.perturbed.reading import read_perturbed
from hyperstokes.kinds.perturbed.series import coefficients
from hyperstokes.notation.refusals import MissingValues, UnusedValues, ValueOfVariable
from hyperstokes.notation.trees import USUAL_VARIABLES, Reading
from hyperstokes.notation.writing import as_text, latex_terms
from hyperstokes.resurgence.definition import Formula


def variable_in(text: str, small: str, names: Collection[str]) -> str:
    """The letter that would be the variable if it had no value."""
    try:
        return read_perturbed(text, small, [name for name in names if name not in USUAL_VARIABLES]).variable
    except ValueOfVariable as refusal:
        return refusal.name
    except (MissingValues, UnusedValues) as refusal:
        if refusal.reading is None:
            raise
        return refusal.reading.variable


def read_with_variable(text: str, small: str, names: Collection[str]) -> Reading:
    """The variable may be one of the `names`."""
    variable = variable_in(text, small, names)
    return read_perturbed(text, small, [name for name in names if name != variable])


def formula_of(reading: Reading) -> Formula:
    return Formula(as_text(reading), latex_terms(reading))


def subject_of(equation: PerturbedEquation) -> str:
    """What the series are those of."""
    unknown = equation.reading.unknown
    return f"{equation.small} {unknown}'/{unknown}" if equation.is_homogeneous else unknown


def perturbed_formulas(text: str, small: str, names: Collection[str]) -> list[Formula]:
    """The variable must be among the `names`, and is the first that is asked for."""
    if (variable := variable_in(text, small, names)) not in names:
        raise MissingValues(f"the variable {variable} has no value", [variable])
    return [formula_of(read_with_variable(text, small, names))]


class PosedEquation:
    """`values` gives the parameters, and perhaps the variable, at the precision of the moment."""

    def __init__(self, text: str, small: str, values: Callable[[], Mapping[str, acb]], leading: complex | None) -> None:
        self.equation = PerturbedEquation(read_with_variable(text, small, list(values())), small, values)
        self.equation.require_one_level()
        self.variable, self.leading, self._values = self.equation.reading.variable, leading, values
        self.has_x = self.variable in values()

    def x(self) -> acb:
        return self._values()[self.variable]

    def first_terms(self, count: int) -> list[acb]:
        """At x, to a double's precision."""
        return coefficients(self.equation, self.x, self.leading, count, 53)

    @cached_property
    def points(self) -> SpecialPoints:
        """Raises RefusalError if the equation has no Stokes graph."""
        return SpecialPoints(self.equation)
