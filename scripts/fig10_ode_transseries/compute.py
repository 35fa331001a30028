"""Figure 10: the two sides of (6.4), along a line that crosses the nonlinear ODE's Stokes line."""

from hyperstokes.kit.compute import Point, Quantity, Table, acb, ctx, once_per_precision, rounded
from hyperstokes.paper.applications.ode_expansion import LOWEST_LATE_ORDER, TransseriesTerms, multipliers
from hyperstokes.paper.applications.ode_solution import Solution

from .parameters import Parameters

SCALED = "of (6.4), times exp(sqrt(2) z) z^(3/2) / K02"
BITS_PER_ORDER = 0.85  # K01 gains a little more with each late order
BITS_PER_RE_Z = 1.4  # it multiplies a term of size exp(-re_z), so it needs that many fewer


def compute(p: Parameters, table: Table) -> None:
    # Two sweeps, because the left side cancels many digits and the right side does not.
    table.sweep("t", left, Quantity("remainder", f"The left side {SCALED}", error="estimated"))
    table.sweep(
        "t",
        right,
        Quantity("f1_term", f"The sum of F1 on the right side {SCALED}", error="estimated"),
        Quantity("f2_term", f"The sum of F2, on side +1, on the right side {SCALED}", error="estimated"),
    )


def left(p: Parameters, t: float) -> dict[str, acb]:
    return {"remainder": expansion(p).remainder(Point.principal(acb(p.re_z, t)), solution(p)(t))}


def right(p: Parameters, t: float) -> dict[str, acb]:
    z = Point.principal(acb(p.re_z, t))
    return {"f1_term": expansion(p).f1_term(z), "f2_term": expansion(p).f2_term(z)}


@once_per_precision
def expansion(p: Parameters) -> TransseriesTerms:
    order = max(LOWEST_LATE_ORDER, int((ctx.prec - BITS_PER_RE_Z * float(p.re_z)) / BITS_PER_ORDER))
    return TransseriesTerms(p.N0, p.N1, p.N2, multipliers(order))


@once_per_precision
def solution(p: Parameters) -> Solution:
    return Solution(p.re_z)


def ode_stokes_multipliers(p: Parameters, table: Table) -> None:
    """The Stokes multipliers of (6.1), solved from its late coefficients."""
    values = multipliers()
    table.metadata["parameters"] = {"lowest_order": LOWEST_LATE_ORDER}
    table.column("name", "Which multiplier of section 6", [name.upper() for name in values._fields])
    with ctx.workprec(256):
        table.store(Quantity("value", "The multiplier of (6.4)", error="estimated"), [rounded(k) for k in values])
        table.column("digits", "The same in decimals, with its estimated error", [k.str(60) for k in values])
