"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Level2, Reference, Values, definitions, log_of, mp, number


def reference(p: Values, row: Values) -> Reference:
    log1, z = mp.log(number(p["sigma1"])), number(p["z"])
    log_z = mp.log(z) - 2j * mp.pi * mp.ceil((mp.arg(z) + mp.im(log1) - 1e-13) / (2 * mp.pi) - 0.5)
    s = Level2(log_z, number(p["N0"]), log_of(p["abs_sigma0"], row["theta"]), number(p["N1"]), log1, side=1)
    return {
        "exact": lambda: s.f2() / (2j * mp.pi * s.f1()),
        "approx": lambda: -mp.erfc(definitions.gamma(s.log1 - s.log0, s.n1 / s.n0) * mp.sqrt(s.n1 / 2)) / 2,
    }
