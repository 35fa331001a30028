"""Figure 12: the ghost of the pole in the telegraph equation, (7.5), and the approximation (7.6)."""

from hyperstokes.kit.compute import Point, Quantity, Table, acb
from hyperstokes.paper.applications import telegraph

from .parameters import Parameters

SCALED = "over the pole contribution"


def compute(p: Parameters, table: Table) -> None:
    # Three sweeps, because they cancel different numbers of digits.
    table.sweep(
        "theta",
        terms,
        Quantity("f2_term", f"The F2 term of (7.5), on side -1, {SCALED}"),
        Quantity("f1_dominant", f"The F1 term of (7.5) from the dominant saddle, {SCALED}"),
        Quantity("f1_subdominant", f"The F1 term of (7.5) from the subdominant saddle, {SCALED}"),
        Quantity("total", f"Their sum, T of (7.5), {SCALED}"),
        Quantity("approx_f1", "The first term on the right of (7.6), on side -1"),
    )
    table.sweep("theta", erfc_term, Quantity("approx_erfc", "The second term on the right of (7.6)"))
    table.sweep("theta", residual, Quantity("residual", f"v0 minus the three sums of (7.3), {SCALED}"))


def terms(p: Parameters, theta: float) -> dict[str, acb]:
    z, beta = variables(p, theta)
    pair = telegraph.ghost_pair(beta, p.N0_plus, p.N0_minus)
    f2_term, dominant, subdominant = telegraph.pole_terms(z, pair)
    return {
        "f2_term": f2_term,
        "f1_dominant": dominant,
        "f1_subdominant": subdominant,
        "total": f2_term + dominant + subdominant,
        "approx_f1": telegraph.ghost_scale() * pair.f1_term(z),
    }


def erfc_term(p: Parameters, theta: float) -> dict[str, acb]:
    z, beta = variables(p, theta)
    return {"approx_erfc": telegraph.ghost_scale() * telegraph.ghost_pair(beta, p.N0_plus, p.N0_minus).erfc_term(z)}


def residual(p: Parameters, theta: float) -> dict[str, acb]:
    return {"residual": telegraph.residual(*variables(p, theta), p.N0_plus, p.N0_minus)}


def variables(p: Parameters, theta: float) -> tuple[Point, Point]:
    return telegraph.variables(acb(p.t), Point.polar(p.abs_x, theta))
