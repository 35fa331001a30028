"""A problem as it was understood, for its picture's title."""

from collections.abc import Mapping, Sequence

from hyperstokes.notation.reading import parameter_name
from hyperstokes.notation.writing import latex_name, latex_of_number
from hyperstokes.pipeline.computing.table import Table
from hyperstokes.resurgence.definition import Formula


def record_formulas(formulas: Sequence[Formula], parameters: Mapping[str, str], table: Table) -> None:
    """The formulas, and then one for each parameter."""
    given = {parameter_name(name): text for name, text in parameters.items()}
    table.metadata["understood_text"] = "; ".join(
        [*(formula.text for formula in formulas), *(f"{name} = {text}" for name, text in given.items())]
    )
    table.metadata["understood"] = [
        *([piece.replace(r"\frac", r"\dfrac") for piece in formula.latex] for formula in formulas),
        *([f"{latex_name(name)} = {latex_of_number(text)}"] for name, text in given.items()),
    ]
