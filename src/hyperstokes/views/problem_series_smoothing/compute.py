"""The multiplier that the series' own remainder shows across its nearest Stokes line, beside (3.6)."""

from hyperstokes.kit.coefficients import MeasuredCrossing, analysis_of, nearest_of, record_series
from hyperstokes.kit.compute import Quantity, Table, arb, ctx, rounded, with_progress

from .parameters import Parameters

BITS = 200
SUM_BITS = 30  # beyond the size of the exponential
VAGUE = 0.25  # a multiplier that runs from 0 to 1 is not measured with a larger error
QUANTITIES = (
    Quantity("borel_sum", "The Borel sum; on the line, the limit from smaller arg z", error="estimated"),
    Quantity("exact", "That, continued across the line, less the series, over the exponential", error="estimated"),
    Quantity("approx", "Half the erfc of (3.6)", error="estimated"),
)


def compute(p: Parameters, table: Table) -> None:
    analysis, modulus = analysis_of(p.coefficients), p.abs_z or arb(1)
    record_series(analysis, table)
    thetas, rows = [], []
    if nearest_of(analysis.singularities):
        sums = analysis_of(p.coefficients, SUM_BITS + int(1.5 * float(modulus * analysis.radius)))
        with ctx.workprec(BITS + sums.goal_bits):
            crossing = MeasuredCrossing(analysis, sums, modulus)
            if crossing(0.0)[1].rad() < VAGUE:
                thetas = list(p.theta)
                rows = [list(map(rounded, crossing(theta))) for theta in with_progress(thetas, table.name)]
        table.metadata["line"] = {
            "j": next(j for j, each in enumerate(analysis.singularities, 1) if each is crossing.found),
            "kept": crossing.kept,
            "others": crossing.others,
            "arg_z": [str(part) for part in crossing.angle.mid().man_exp()],
        }
    if not rows:
        reason = "The multiplier or the remainder has too few digits; give more terms or digits, or a smaller `abs_z`"
        table.warn("the terms do not measure the smoothing", reason)
    table.column("theta", "arg(lambda z) - pi", thetas)
    for index, quantity in enumerate(QUANTITIES):
        table.store(quantity, [row[index] for row in rows])
