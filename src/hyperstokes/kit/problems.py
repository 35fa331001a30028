"""For the compute.py and reference.py of a folder with a VIEW, where `p.problem` is a `Solver`.

`Plan` truncates (3.1), and `ExpansionTerms` evaluates it. `chosen_series` is the series to show, `chosen_line` gives a
`Line` to cross, and `Crossing` the smoothing there; `bend` and `why_no_far` describe the line. `PathSmoothing` does the
same on the `stations_along` a path, `warn_of_gap` judges either, and `kit.smoothing` draws them. `map_of` gives the
`StokesMap` that finds each `MapCurve`; some may be `UNDECIDED`. `kit.maps` stores them, and
`kit.integrals` serves a problem with a path.
"""

from collections.abc import Mapping

from flint import ctx
from mpmath import mp

from hyperstokes.notation.reading import parameter_name
from hyperstokes.notation.writing import latex_name
from hyperstokes.pipeline.computing.table import Table
from hyperstokes.pipeline.computing.titles import record_formulas
from hyperstokes.pipeline.parameters.problem import ProblemKeys
from hyperstokes.resurgence.expansion import ExpansionTerms
from hyperstokes.resurgence.path_smoothing import PathSmoothing, stations_along
from hyperstokes.resurgence.smoothing import Crossing, Line, chosen_line, chosen_series, why_no_far
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.stokes_map import UNDECIDED, MapCurve, StokesMap, map_of
from hyperstokes.resurgence.switching import bend
from hyperstokes.resurgence.truncation import Plan
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

WIDE_GAP = 0.15  # of the step: the laws' own error stays under it down to orders of about 5
REFERENCE_BITS = 2000  # a reference raises its own precision to overcome what cancels

__all__ = [
    "UNDECIDED",
    "Crossing",
    "ExpansionTerms",
    "Line",
    "MapCurve",
    "PathSmoothing",
    "Plan",
    "Solver",
    "StokesMap",
    "bend",
    "chosen_line",
    "chosen_series",
    "map_of",
    "parameter_name",
    "record_problem",
    "reference_of",
    "stations_along",
    "warn_of_gap",
    "why_no_far",
]


def record_problem(p: ProblemKeys, table: Table) -> None:
    """Store the problem as it was understood, with its notes, for the picture's title."""
    record_formulas(p.problem.definition.formulas(), p.parameters, table)
    family, table.least_error = p.problem.family, p.problem.zero_radius
    table.metadata["remarks"] = family.presentation.notes
    table.metadata["limit"] = latex_name(family.presentation.variable) + (
        r" \to \infty" if family.rank > 0 else r" \to 0"
    )


def warn_of_gap(table: Table) -> None:
    """If the columns `exact` and `approx` are too far apart for the law's own error to be the cause."""
    pairs = list(zip(table.table.values("exact"), table.table.values("approx"), strict=True))
    if any(abs(exact - law) > WIDE_GAP * max(1, abs(law)) for exact, law in pairs):
        table.warn(
            "the law does not hold throughout",
            "Another term is about as large as the target, the larger ones need more levels than there are, "
            "or abs_z is small beside the coefficients; try another `target`, or a larger `abs_z`",
        )


def reference_of(problem: Solver, moved: Mapping[str, Mp] | None = None) -> ProblemReference | None:
    """The second opinion, in mpmath; None if this problem has none. Some parameters may be `moved` a little."""

    def parameters() -> Mapping[str, Mp]:
        with ctx.workprec(mp.prec + 16):
            return {name: mp.mpc(ball.mid()) for name, ball in problem.parameters().items()} | dict(moved or {})

    with ctx.workprec(REFERENCE_BITS):
        family = problem.family
    return problem.definition.reference(parameters, family)
