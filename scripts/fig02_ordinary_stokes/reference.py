"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Reference, Values, definitions, erfc_of, exponential, log_of, mp, number


def reference(p: Values, row: Values) -> Reference:
    n, log_z, log = number(p["N0"]), log_of(p["abs_z"], row["theta"]), mp.log(number(p["sigma0"]))
    return {
        "exact": lambda: definitions.f1(log_z, n + 1, log) / (2j * mp.pi * exponential(n, log_z, log)),
        "approx": lambda: erfc_of(n, log_z, log) / 2,
    }
