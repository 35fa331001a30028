"""Figure 10: the two sides of (6.4), along a line that crosses the nonlinear ODE's Stokes line."""

from flint import acb, ctx

from hyperstokes.applications.ode_solution import Solution
from hyperstokes.applications.ode_transseries import LOWEST_LATE_ORDER, Expansion, multipliers
from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.surface import Point

SCALED = "of (6.4), times exp(sqrt(2) z) z^(3/2) / K02"


def compute(job: Job) -> None:
    heights = job.variable("t", "Im z")

    def expansion() -> Expansion:
        # K01 gains 0.87 bits an order, and multiplies a term of size exp(-re_z).
        order = max(LOWEST_LATE_ORDER, int((ctx.prec - 1.4 * float(job.parameters["re_z"])) / 0.85))
        return Expansion(job.parameters["N0"], job.parameters["N1"], job.parameters["N2"], multipliers(order))

    def z(t: float) -> Point:
        return Point.principal(acb(job.number("re_z").real, t))

    def left() -> Row[float]:
        terms, solution = expansion(), Solution(job.number("re_z").real)
        return lambda t: [terms.remainder(z(t), solution(t))]

    def right() -> Row[float]:
        terms = expansion()
        return lambda t: [terms.f1_term(z(t)), terms.f2_term(z(t))]

    job.sweep("t", heights, left, Quantity("remainder", f"The left side {SCALED}", error="estimated"))
    job.sweep(
        "t",
        heights,
        right,
        Quantity("f1_term", f"The sum of F1 on the right side {SCALED}", error="estimated"),
        Quantity("f2_term", f"The sum of F2, on side +1, on the right side {SCALED}", error="estimated"),
    )


if __name__ == "__main__":
    run(compute)
