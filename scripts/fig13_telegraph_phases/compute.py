"""Figure 13: the arguments of sigma0 z and sigma1 z in the telegraph equation, which reach pi together."""

from hyperstokes.kit.compute import Point, Quantity, Table, acb, arb
from hyperstokes.paper.applications import telegraph

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    table.sweep(
        "theta",
        values,
        Quantity("arg_sigma0_z", "arg(sigma0 z), unwrapped, for the F2 of (7.6)", real=True),
        Quantity("arg_sigma1_z", "arg(sigma1 z), unwrapped, for the F2 of (7.6)", real=True),
    )


def values(p: Parameters, theta: float) -> dict[str, arb]:
    z, beta = telegraph.variables(acb(p.t), Point.polar(p.abs_x, theta))
    sigma0, sigma1 = telegraph.singulants(beta)
    return {"arg_sigma0_z": (sigma0.log + z.log).imag, "arg_sigma1_z": (sigma1.log + z.log).imag}
