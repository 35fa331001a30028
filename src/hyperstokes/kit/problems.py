"""For the compute.py and reference.py of a folder with a VIEW, where `p.problem` is a `Solver`."""

from collections.abc import Mapping

from flint import ctx
from mpmath import mp

from hyperstokes.notation.reading import parameter_name
from hyperstokes.notation.writing import latex_name, latex_of_number
from hyperstokes.pipeline.computing.table import Table
from hyperstokes.pipeline.parameters.problem import ProblemKeys
from hyperstokes.resurgence.expansion import ExpansionTerms
from hyperstokes.resurgence.smoothing import Crossing, Line, chosen_line, chosen_series
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.stokes_map import UNDECIDED, MapCurve, StokesMap, map_of
from hyperstokes.resurgence.truncation import Plan
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

REFERENCE_BITS = 2000  # a reference raises its own precision to overcome what cancels

__all__ = [
    "UNDECIDED",
    "Crossing",
    "ExpansionTerms",
    "Line",
    "MapCurve",
    "Plan",
    "Solver",
    "StokesMap",
    "chosen_line",
    "chosen_series",
    "map_of",
    "parameter_name",
    "record_problem",
    "reference_of",
]


def record_problem(p: ProblemKeys, table: Table) -> None:
    """Store the problem as it was understood, with its notes, for the picture's title."""
    formulas = p.problem.definition.formulas()
    given = {parameter_name(name): text for name, text in p.parameters.items()}
    family, table.least_error = p.problem.family, p.problem.zero_radius
    table.metadata["remarks"] = family.presentation.notes
    table.metadata["limit"] = latex_name(family.presentation.variable) + (
        r" \to \infty" if family.rank > 0 else r" \to 0"
    )
    table.metadata["understood_text"] = "; ".join(
        [*(formula.text for formula in formulas), *(f"{name} = {text}" for name, text in given.items())]
    )
    table.metadata["understood"] = [
        *([piece.replace(r"\frac", r"\dfrac") for piece in formula.latex] for formula in formulas),
        *([f"{latex_name(name)} = {latex_of_number(text)}"] for name, text in given.items()),
    ]


def reference_of(problem: Solver) -> ProblemReference | None:
    """The second opinion, in mpmath; None if this problem has none."""

    def parameters() -> Mapping[str, Mp]:
        with ctx.workprec(mp.prec + 16):
            return {name: mp.mpc(ball.mid()) for name, ball in problem.parameters().items()}

    with ctx.workprec(REFERENCE_BITS):
        family = problem.family
    return problem.definition.reference(parameters, family)
