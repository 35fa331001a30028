"""From the parameters to the table. Values are balls, and the precision rises until they are right to 1e-15."""

from hyperstokes.kit.compute import Hyperterminant, Point, Quantity, Table, acb, f1, once_per_precision, pi_i

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    table.sweep("theta", values, Quantity("multiplier", "F1(z; N+1; sigma) over 2 pi i exp(sigma z) z^N"))


def values(p: Parameters, theta: float) -> dict[str, acb]:
    z = Point.polar(p.abs_z, theta)  # it keeps theta, so the curve goes through the Stokes line without a jump
    exponential = (p.sigma.value * z.value).exp() * z.power(p.N)
    return {"multiplier": terminant(p)(z) / (2 * pi_i() * exponential)}


@once_per_precision
def terminant(p: Parameters) -> Hyperterminant:
    """What all the points share."""
    return f1(p.N + 1, p.sigma)
