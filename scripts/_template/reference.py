"""The quantities at one row of the table, in plain mpmath, for the second opinion of `snakemake verify`."""

from hyperstokes.kit.reference import Reference, Values, definitions, exponential, log_of, mp, number


def reference(p: Values, row: Values) -> Reference:
    n, log_z, log_sigma = number(p["N"]), log_of(p["abs_z"], row["theta"]), mp.log(number(p["sigma"]))
    return {
        "multiplier": lambda: definitions.f1(log_z, n + 1, log_sigma) / (2j * mp.pi * exponential(n, log_z, log_sigma))
    }
