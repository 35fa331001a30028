"""Figure 8: the remainders of Stirling's series (5.1) for the gamma function and its reciprocal."""

from hyperstokes.kit.compute import Point, Quantity, Table, acb, once_per_precision, pi_i
from hyperstokes.paper.applications.gamma_function import Remainders

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    table.sweep(
        "theta",
        values,
        Quantity("gamma", "exp(-2 pi i z) R^(1), of (5.1)"),
        Quantity("reciprocal", "exp(-2 pi i z) R^(2), of (5.1)"),
    )


def values(p: Parameters, theta: float) -> dict[str, acb]:
    z = Point.polar(p.abs_z, theta)
    scale, (gamma, reciprocal) = (-2 * pi_i() * z.value).exp(), remainders(p).level0(z)
    return {"gamma": scale * gamma, "reciprocal": scale * reciprocal}


@once_per_precision
def remainders(p: Parameters) -> Remainders:
    return Remainders(p.N)
