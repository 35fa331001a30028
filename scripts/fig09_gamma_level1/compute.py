"""Figure 9: the remainders of the level 1 expansions (5.2), and the two limits of the F2 that describes them."""

from hyperstokes.kit.compute import Point, Quantity, Table, acb, once_per_precision, pi_i
from hyperstokes.paper.applications.gamma_function import Level2Term, Remainders

from .parameters import Parameters

SCALED_F2 = "exp(-4 pi i z) z^(2-N) F2(z; N/2, N/2; 2 pi i, 2 pi i) / (2 pi i)^2, of (5.3), on side"


def compute(p: Parameters, table: Table) -> None:
    # Two sweeps, because the remainders cancel many digits and F2 does not.
    table.sweep(
        "theta",
        left_over,
        Quantity("gamma", "exp(-4 pi i z) R^(3), of (5.2)"),
        Quantity("reciprocal", "exp(-4 pi i z) R^(4), of (5.2)"),
    )
    table.sweep("theta", limits, Quantity("f2_plus", f"{SCALED_F2} +1"), Quantity("f2_minus", f"{SCALED_F2} -1"))


def left_over(p: Parameters, theta: float) -> dict[str, acb]:
    z = Point.polar(p.abs_z, theta)
    gamma, reciprocal = remainders(p).level1(z)
    return {"gamma": scale(z) * gamma, "reciprocal": scale(z) * reciprocal}


def limits(p: Parameters, theta: float) -> dict[str, acb]:
    z = Point.polar(p.abs_z, theta)
    return {"f2_plus": scale(z) * level2(p, 1)(z), "f2_minus": scale(z) * level2(p, -1)(z)}


def scale(z: Point) -> acb:
    return (-4 * pi_i() * z.value).exp()


@once_per_precision
def remainders(p: Parameters) -> Remainders:
    return Remainders(p.N)


@once_per_precision
def level2(p: Parameters, side: int) -> Level2Term:
    return Level2Term(p.N, side)
