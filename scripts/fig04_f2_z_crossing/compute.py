"""Figure 4: F2 as z crosses its Stokes line, beside the error function of (4.4)."""

from hyperstokes.kit.compute import Pair, Point, Quantity, Table, acb, once_per_precision, pi_i

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    table.sweep(
        "theta",
        values,
        Quantity("exact", "F2 of (3.7), over the term 2 pi i exp(sigma0 z) z^N0 F1(z; N1+1; sigma1) of (4.1)"),
        Quantity("approx", "erfc(alpha0 sqrt(N0/2)) / 2, of (4.4)"),
    )


def values(p: Parameters, theta: float) -> dict[str, acb]:
    z, pair = Point.polar(p.abs_z, theta), exponentials(p)
    return {
        "exact": pair.terminant(z) / (2 * pi_i() * pair.first(z) * pair.switched_f1(z)),
        "approx": pair.first.erfc(z) / 2,
    }


@once_per_precision
def exponentials(p: Parameters) -> Pair:
    """All the points share the quadrature nodes of its F2."""
    return Pair.as_written(p.N0, p.sigma0, p.N1, p.sigma1)
