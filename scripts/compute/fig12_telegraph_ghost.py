"""Figure 12: the ghost of the pole in the telegraph equation, (7.5), and the approximation (7.6)."""

from flint import acb

from hyperstokes.applications import telegraph
from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.special.surface import Point

SCALED = "over the pole contribution"


def compute(job: Job) -> None:
    thetas, truncations = job.variable("theta", "arg x"), (job.parameters["N0_plus"], job.parameters["N0_minus"])

    def variables(theta: float) -> tuple[Point, Point]:
        return telegraph.variables(job.number("t"), job.polar("abs_x", theta))

    def terms(theta: float) -> list[acb]:
        z, beta = variables(theta)
        pair = telegraph.ghost_pair(beta, *truncations)
        f2, dominant, subdominant = telegraph.pole_terms(z, pair)
        return [f2, dominant, subdominant, f2 + dominant + subdominant, telegraph.ghost_scale() * pair.f1_term(z)]

    def erfc_term(theta: float) -> list[acb]:
        z, beta = variables(theta)
        return [telegraph.ghost_scale() * telegraph.ghost_pair(beta, *truncations).erfc_term(z)]

    def residual(theta: float) -> list[acb]:
        return [telegraph.residual(*variables(theta), *truncations)]

    job.sweep(
        "theta",
        thetas,
        lambda: terms,
        Quantity("f2_term", f"The F2 term of (7.5), on side -1, {SCALED}"),
        Quantity("f1_dominant", f"The F1 term of (7.5) from the dominant saddle, {SCALED}"),
        Quantity("f1_subdominant", f"The F1 term of (7.5) from the subdominant saddle, {SCALED}"),
        Quantity("total", f"Their sum, T of (7.5), {SCALED}"),
        Quantity("approx_f1", "The first term on the right of (7.6), on side -1"),
    )
    job.sweep("theta", thetas, lambda: erfc_term, Quantity("approx_erfc", "The second term on the right of (7.6)"))
    job.sweep("theta", thetas, lambda: residual, Quantity("residual", f"v0 minus the three sums of (7.3), {SCALED}"))


if __name__ == "__main__":
    run(compute)
