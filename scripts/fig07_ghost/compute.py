"""Figure 7: the ghost, which F2 shows where both of its Stokes phenomena happen together."""

from hyperstokes.kit.compute import Pair, Point, Quantity, Table, acb, once_per_precision, pi_i

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    exact = Quantity("exact", "exp(-(sigma0+sigma1) z) z^(-N0-N1) F2 / (2 pi i), with F2 of (3.7) as written")
    table.sweep("theta", values, exact)


def values(p: Parameters, theta: float) -> dict[str, acb]:
    z = Point.polar(p.abs_z, theta)
    return {"exact": exponentials(p).scaled_f2(z) / (2 * pi_i())}


@once_per_precision
def exponentials(p: Parameters) -> Pair:
    """All the points share the quadrature nodes of its F2."""
    return Pair.as_written(p.N0, p.sigma0, p.N1, p.sigma1)
