"""The Stokes graph of an equation with a small parameter, as the table of a map."""

from hyperstokes.kit.compute import Table, ctx
from hyperstokes.kit.maps import UNDECIDED, MapCurve, Window, selected, store_map
from hyperstokes.kit.perturbed import graph_curves, posed_of, record_equation, stokes_graph

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    assert p.radius is not None, "it is settled"
    posed, centre, radius = posed_of(p.settled), complex(p.centre), float(p.radius)
    record_equation(posed, p.parameters, table)
    with ctx.workprec(64):
        given = {"value": [complex(posed.x())]} if posed.has_x else {}
        if "along" in p.settled and p.along:
            given["along"] = p.along.points
        graph = stokes_graph(posed.equation, posed.points, float(p.arg_z), centre, radius, None)
    curves = selected(list(graph_curves(graph)), p.pairs, p.triples)
    table.metadata["remarks"] = graph.notes
    if not graph.lines:
        table.warn("the graph has no lines", "None enters this window; try another `centre` or `radius`")
    if any(curve.active == UNDECIDED and curve.part != "auxiliary_line" for curve in curves):
        table.warn("some lines are undecided", "The late terms do not show whether they are active; they are in grey")
    own = [MapCurve(part, points, [2.0**-52 * abs(point) for point in points]) for part, points in given.items()]
    store_map(table, [*own, *curves], [posed.variable], Window(centre, (radius, radius)))
