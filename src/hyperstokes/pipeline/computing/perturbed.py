"""What the views of an equation with a small parameter put into their tables."""

from collections.abc import Iterator, Mapping

from hyperstokes.kinds.perturbed.definition import PosedEquation, formula_of, subject_of
from hyperstokes.kinds.perturbed.graph import StokesGraph
from hyperstokes.kinds.perturbed.network import TILT
from hyperstokes.notation.writing import latex_name
from hyperstokes.pipeline.computing.table import Table
from hyperstokes.pipeline.computing.titles import record_formulas
from hyperstokes.resurgence.stokes_map import UNDECIDED, MapCurve

LINE_ERROR = 1e-6  # of the radius, for a point that was traced in doubles
POINT_ERROR = 1e-9  # likewise, for one that is known exactly; the graph takes a smaller part of it for 0
TILTED_ERROR = 30 * TILT  # likewise, if the lines are those of a smaller arg z: up to ten tilts, across the diagonal
ACTIVE = {True: 1, False: 0, None: UNDECIDED}
LINE_PARTS = {"stokes": "stokes_line", "higher-order": "higher_order_line"}


def record_equation(posed: PosedEquation, parameters: Mapping[str, str], table: Table) -> None:
    """Store the equation as it was understood, with these of its letters, for the picture's title."""
    record_formulas([formula_of(posed.equation.reading)], parameters, table)
    table.metadata["subject"] = subject_of(posed.equation)
    small = latex_name(posed.equation.small)
    table.metadata["large"] = f"(1/{small})" if posed.variable == "z" else "z"  # what a picture calls 1 / eps
    table.metadata["limit"] = rf"{small} \to 0" if posed.variable == "z" else rf"{small} = 1/z \to 0"
    table.metadata["variable"] = posed.variable


def graph_curves(graph: StokesGraph) -> Iterator[MapCurve]:
    exact = POINT_ERROR * graph.radius
    traced = (TILTED_ERROR if graph.is_tilted else LINE_ERROR) * graph.radius
    for part, places, error in (
        ("turning_point", graph.turning_points, exact),
        ("singular_point", graph.singular_points, exact),
        ("crossing", graph.crossings, traced),
        ("virtual_turning_point", graph.virtual_turning_points, traced),
    ):
        yield from (MapCurve(part, [place], [error]) for place in places)
    parts = [
        *((LINE_PARTS[line.kind], line) for line in graph.lines),
        *(("auxiliary_line", line) for line in graph.auxiliary_lines),
    ]
    for part, line in parts:
        yield MapCurve(part, line.points, [traced] * len(line.points), ACTIVE[line.active])
