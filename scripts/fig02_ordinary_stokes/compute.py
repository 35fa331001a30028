"""Figure 2: F1 across its Stokes line, beside the error function of (3.6)."""

from hyperstokes.kit.compute import Exponential, Point, Quantity, Table, acb, once_per_precision, pi_i

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    table.sweep(
        "theta",
        values,
        Quantity("exact", "exp(-sigma0 z) z^(-N0) F1(z; N0+1; sigma0) / (2 pi i), with F1 of (3.2)"),
        Quantity("approx", "erfc(alpha0 sqrt(N0/2)) / 2, of (3.6)"),
    )


def values(p: Parameters, theta: float) -> dict[str, acb]:
    z, first = Point.polar(p.abs_z, theta), exponential(p)
    return {"exact": first.terminant(z) / (2 * pi_i() * first(z)), "approx": first.erfc(z) / 2}


@once_per_precision
def exponential(p: Parameters) -> Exponential:
    return Exponential(p.N0, p.sigma0)
