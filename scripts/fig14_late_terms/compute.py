"""Figure 14: the smooth switch in the late terms of the telegraph equation's expansion."""

from hyperstokes.kit.compute import Point, Quantity, Table, acb
from hyperstokes.paper.applications import telegraph

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    table.sweep(
        "theta",
        values,
        Quantity("exact", "Q of (8.4)"),
        Quantity("approx", "1 - erfc(gamma sqrt((S - 1/2)/2)), with gamma of (9.13) at s* = (S - 1/2)/(r - S)"),
    )


def values(p: Parameters, theta: float) -> dict[str, acb]:
    beta = Point.polar(p.abs_beta, theta)
    return {"exact": telegraph.late_term_multiplier(beta, p.r, p.S), "approx": telegraph.late_term_law(beta, p.r, p.S)}
