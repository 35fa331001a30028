"""From the text to an equation with a small parameter."""

from collections.abc import Collection

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.nonlinear.definition import is_nonlinear
from hyperstokes.notation.reading import read_equation
from hyperstokes.notation.refusals import MissingValues, UnusedValues, shortened
from hyperstokes.notation.small_parameters import advice_on_small, small_parameter
from hyperstokes.notation.trees import Reading, parameters_in


def read_perturbed(text: str, small: str, parameters: Collection[str]) -> Reading:
    """`small` is a name as the reader spells it. The variable and the small parameter have no values."""
    if small in parameters:
        raise RefusalError(f"{small} is the small parameter, so it takes no value; a sum is asked for at z = 1/{small}")
    if isinstance(text, str) and text.replace("==", "=").replace(":=", "").count("=") > 1:
        raise RefusalError(
            f"write the equation alone, with one equals sign: its series in {small} has no free constant, so it takes "
            "no boundary condition or initial condition"
        )
    names = [*parameters, small]
    try:
        return read_equation(text, names, linear=not is_nonlinear(text, names))
    except (MissingValues, UnusedValues) as refusal:
        if refusal.reading is None or small in parameters_in(*refusal.reading.trees):
            for name in refusal.names:  # the small parameter has been named, so a missing letter is something else
                refusal.args = (str(refusal).replace(f". {advice_on_small(name)}", ""),)
            raise
        other = small_parameter(refusal.reading, parameters_in(*refusal.reading.trees))
        advice = f'; if it is {shortened(other)}, give small="{shortened(other)}"' if other else ""
        raise RefusalError(f"the small parameter {shortened(small)} does not appear{advice}").blaming("small") from None
