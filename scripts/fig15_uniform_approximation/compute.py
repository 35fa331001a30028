"""Figure 15: F2 beside the two terms of Theorem 9.3, and the error that they leave."""

from hyperstokes.kit.compute import Pair, Point, Quantity, Table, acb, arb, guarded, once_per_precision, pi_i

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    table.sweep(
        "theta",
        values,
        Quantity("exact", "exp(-(sigma0+sigma1) z) z^(-N0-N1) F2, with F2 of (3.7) as written"),
        Quantity("approx_f1", "The term of Theorem 9.3, or (4.6), with 2F1 and F1"),
        Quantity("approx_erfc", "The term of Theorem 9.3, or (4.6), with the convolved erfc"),
        Quantity("scaled_error", "|exact - approx_f1 - approx_erfc| sqrt|N1|, over the scale (9.18)", real=True),
    )


def values(p: Parameters, theta: float) -> dict[str, acb | arb]:
    pair = exponentials(p)
    with guarded():
        z = Point.polar(p.abs_z, (pi_i() - pair.first.sigma.log).imag + theta)
    exact, f1_term, erfc_term = pair.scaled_f2(z), pair.f1_term(z), pair.erfc_term(z)
    error = abs(exact - f1_term - erfc_term) * abs(pair.n1).sqrt() / pair.error_scale(z, erfc_term)
    return {"exact": exact, "approx_f1": f1_term, "approx_erfc": erfc_term, "scaled_error": error}


@once_per_precision
def exponentials(p: Parameters) -> Pair:
    # The theorem wants the two arguments close, also when the negative axis lies between the singulants.
    return Pair.as_written(p.N0, p.sigma0, p.N1, p.sigma1.nearest_to(p.sigma0.arg))
