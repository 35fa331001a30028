"""Figure 14: the smooth switch in the late terms of the telegraph equation's expansion."""

from flint import acb

from hyperstokes.applications.telegraph import late_term_law, late_term_multiplier
from hyperstokes.pipeline.job import Job, Quantity, run


def compute(job: Job) -> None:
    def row(theta: float) -> list[acb]:
        arguments = job.polar("abs_beta", theta), job.parameters["r"], job.parameters["S"]
        return [late_term_multiplier(*arguments), late_term_law(*arguments)]

    job.sweep(
        "theta",
        job.variable("theta", "arg beta"),
        lambda: row,
        Quantity("exact", "Q of (8.4)"),
        Quantity("approx", "1 - erfc(gamma sqrt((S - 1/2)/2)), with gamma of (9.13) at s* = (S - 1/2)/(r - S)"),
    )


if __name__ == "__main__":
    run(compute)
