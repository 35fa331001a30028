"""Which kind of problem a block under `problems:` defines. Nothing else chooses between the kinds."""

from collections.abc import Collection, Mapping
from typing import Any

from hyperstokes.kinds.integral.definition import integral_definition
from hyperstokes.kinds.linear.definition import LinearEquation
from hyperstokes.kinds.nonlinear.definition import is_nonlinear, nonlinear_definition
from hyperstokes.kinds.perturbed.definition import perturbed_formulas
from hyperstokes.notation.reading import parameter_name, read_equation
from hyperstokes.resurgence.definition import Definition, Formula


def formulas_for(keys: Mapping[str, Any], parameters: Collection[str]) -> list[Formula]:
    """As they are understood. Raises MissingValues or UnusedValues for the parameters."""
    if keys.get("small") and keys["equation"]:
        return perturbed_formulas(keys["equation"], parameter_name(keys["small"]), parameters)
    return definition_for(keys, parameters).formulas()


def definition_for(keys: Mapping[str, Any], parameters: Collection[str]) -> Definition[Any]:
    """From the block's defining keys and its parameters' names. It reads the text, and solves nothing."""
    if keys["equation"]:
        if keys.get("leading") or is_nonlinear(keys["equation"], parameters):
            return nonlinear_definition(keys["equation"], keys.get("leading") or None, parameters)
        return LinearEquation(read_equation(keys["equation"], parameters))
    return integral_definition(keys["f"], keys["g"], keys.get("path") or None, parameters)
